package coppice.data;

import static java.util.Objects.requireNonNull;

import coppice.base.ValueBuckets;
import coppice.base.ValueBuckets.Bucket;
import coppice.seam.Shared;
import coppice.seam.Site;
import coppice.seam.Task;
import coppice.table.RowSource;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A further pass, which looks inside heavy buckets and counts the candidate levels exactly. */
record RefineTask(Shared<Plan> plan, RowMass mass) implements Task<RowSource, RefineTask.Result> {

  /**
   * What the pass looks at.
   *
   * @param ranges by feature, ascending
   * @param maxima the ranges' greatest values
   * @param candidates by feature, the levels to count
   */
  record Plan(
      RowScan.Rules rules,
      Range[][] ranges,
      double[][] maxima,
      Map<Integer, Set<String>> candidates)
      implements Serializable {
    static Plan of(
        RowScan.Rules rules,
        Map<Integer, List<Range>> ranges,
        Map<Integer, Set<String>> candidates) {
      Range[][] byFeature = new Range[rules.header.features().size()][];
      double[][] maxima = new double[byFeature.length][];
      Arrays.fill(byFeature, new Range[0]);
      Arrays.fill(maxima, new double[0]);
      ranges.forEach(
          (feature, list) -> {
            byFeature[feature] = list.toArray(Range[]::new);
            maxima[feature] = list.stream().mapToDouble(range -> range.bucket().max()).toArray();
          });
      return new Plan(rules, byFeature, maxima, candidates);
    }
  }

  /** A heavy bucket, and the number of buckets to cut it into. */
  record Range(Bucket bucket, int capacity) implements Serializable {}

  /** By feature, as in the plan; null where a partition saw nothing. */
  static final class Result implements Serializable {
    private static final long serialVersionUID = 1L;

    final Map<Integer, @Nullable ValueBuckets[]> sketches = new HashMap<>();
    final Map<Integer, LevelCounts> levels = new HashMap<>();
    long fingerprint;
  }

  @Override
  public String name() {
    return "refine sketch";
  }

  @Override
  public Result run(RowSource source, Site site) {
    Plan todo = plan.get();
    Result result = new Result();
    ValueBuckets[][] sketches = new ValueBuckets[todo.ranges().length][];
    long[] excess = {0};
    FeatureValues.Sink sink =
        new FeatureValues.Sink() {
          @Override
          public void number(int feature, double value) {
            Range[] ranges = todo.ranges()[feature];
            int found = Arrays.binarySearch(todo.maxima()[feature], value);
            int at = found >= 0 ? found : -found - 1;
            if (at == ranges.length || value < ranges[at].bucket().min()) {
              return;
            }
            if (sketches[feature] == null) {
              sketches[feature] = new ValueBuckets[ranges.length];
              result.sketches.put(feature, sketches[feature]);
            }
            if (sketches[feature][at] == null) {
              sketches[feature][at] = new ValueBuckets(ranges[at].capacity());
            }
            sketches[feature][at].add(value, 1, excess[0]);
          }

          @Override
          public void level(int feature, String level) {
            if (todo.candidates().getOrDefault(feature, Set.of()).contains(level)) {
              result.levels.computeIfAbsent(feature, f -> new LevelCounts()).add(level, 1);
            }
          }
        };
    long[] entries = new long[sketches.length];
    RowScan.forEach(
        source,
        todo.rules(),
        row -> {
          result.fingerprint += todo.rules().hash.of(row);
          if (!row.isValidation()) {
            excess[0] = mass.excess(row.weight());
            todo.rules().values.visit(row, entries, sink);
          }
        });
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
    b.sketches.forEach(
        (feature, theirs) -> {
          @Nullable ValueBuckets[] mine = a.sketches.putIfAbsent(feature, theirs);
          for (int r = 0; mine != null && r < mine.length; r++) {
            mine[r] = Profile.join(mine[r], theirs[r], ValueBuckets::add);
          }
        });
    return a;
  }

  @Override
  public long resultBytes() {
    return 32L
            * Arrays.stream(plan.get().ranges())
                .flatMap(Arrays::stream)
                .mapToLong(range -> Math.min(range.capacity(), range.bucket().first()))
                .sum()
        + 32L * plan.get().candidates().values().stream().mapToLong(Set::size).sum();
  }
}
