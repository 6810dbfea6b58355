package coppice.fit.binning;

import static java.util.Objects.requireNonNull;

import coppice.fit.execution.Shared;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.table.RowSource;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** A further pass, which looks inside heavy buckets and counts the candidate levels exactly. */
record RefineTask(Shared<Plan> plan, RowMass mass) implements Task<RowSource, RefineTask.Result> {

  /**
   * What the pass looks at.
   *
   * @param finer by feature
   * @param candidates by feature, the levels to count
   */
  record Plan(RowScan.Rules rules, FinerBuckets[] finer, Map<Integer, Set<String>> candidates)
      implements Serializable {}

  /** By feature, as in the plan; absent where a partition saw nothing. */
  static final class Result implements Serializable {
    private static final long serialVersionUID = 1L;

    final Map<Integer, long[]> counts = new HashMap<>();
    final Map<Integer, LevelCounts> levels = new HashMap<>();
    long fingerprint;
  }

  @Override
  public String name() {
    return "refine sketch";
  }

  @Override
  public Result run(RowSource source, TaskEnvironment environment) {
    Plan todo = plan.get();
    Result result = new Result();
    ValueBuffers.Target target =
        new ValueBuffers.Target() {
          @Override
          public void numbers(int feature, double[] values, long[] excesses, int count) {
            FinerBuckets finer = todo.finer()[feature];
            if (finer.cells() > 0) {
              long[] counts = result.counts.computeIfAbsent(feature, f -> finer.newCounts());
              finer.count(values, excesses, count, counts);
            }
          }

          @Override
          public void level(int feature, String level) {
            if (todo.candidates().getOrDefault(feature, Set.of()).contains(level)) {
              result.levels.computeIfAbsent(feature, f -> new LevelCounts()).add(level, 1);
            }
          }
        };
    ValueBuffers bursts =
        new ValueBuffers(todo.rules().values, new long[todo.finer().length], true, target);
    RowScan.forEach(
        source,
        todo.rules(),
        row -> {
          long hash = todo.rules().hash.of(row);
          result.fingerprint += hash;
          if (todo.rules().profiles(row, hash)) {
            bursts.excess = mass.excess(row.weight());
            bursts.add(row);
          }
        });
    bursts.flush();
    return result;
  }

  @Override
  public Result merge(Result a, Result b) {
    a.fingerprint += b.fingerprint;
    b.levels.forEach(
        (feature, theirs) ->
            a.levels.put(
                feature,
                requireNonNull(Profile.join(a.levels.get(feature), theirs, LevelCounts::add))));
    b.counts.forEach((feature, theirs) -> a.counts.merge(feature, theirs, FinerBuckets::add));
    return a;
  }

  @Override
  public long resultBytes() {
    return 32L * Arrays.stream(plan.get().finer()).mapToLong(FinerBuckets::cells).sum()
        + 32L * plan.get().candidates().values().stream().mapToLong(Set::size).sum();
  }
}
