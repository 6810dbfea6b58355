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
record RefineTask(Shared<Plan> plan) implements Task<RowSource, RefineTask.Result> {

  /**
   * What the pass looks at.
   *
   * @param ranges by feature, ascending
   * @param candidates by feature, the levels to count
   */
  record Plan(
      RowScan.Rules rules, Map<Integer, List<Range>> ranges, Map<Integer, Set<String>> candidates)
      implements Serializable {}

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
    int width = todo.rules().header().features().size();
    Result result = new Result();
    double[][] maxima = new double[width][0];
    Range[][] ranges = new Range[width][];
    ValueBuckets[][] sketches = new ValueBuckets[width][];
    todo.ranges()
        .forEach(
            (feature, list) -> {
              maxima[feature] = list.stream().mapToDouble(range -> range.bucket().max()).toArray();
              ranges[feature] = list.toArray(Range[]::new);
              sketches[feature] = new ValueBuckets[list.size()];
            });
    FeatureValues.Sink sink =
        new FeatureValues.Sink() {
          @Override
          public void number(int feature, double value) {
            int found = Arrays.binarySearch(maxima[feature], value);
            int at = found >= 0 ? found : -found - 1;
            if (at < maxima[feature].length && value >= ranges[feature][at].bucket().min()) {
              if (sketches[feature][at] == null) {
                sketches[feature][at] = new ValueBuckets(ranges[feature][at].capacity());
                result.sketches.put(feature, sketches[feature]);
              }
              sketches[feature][at].add(value, 1, 0);
            }
          }

          @Override
          public void level(int feature, String level) {
            if (todo.candidates().getOrDefault(feature, Set.of()).contains(level)) {
              result.levels.computeIfAbsent(feature, f -> new LevelCounts()).add(level, 1);
            }
          }
        };
    FeatureValues values = new FeatureValues(todo.rules());
    RowHash hash = new RowHash(todo.rules());
    long[] entries = new long[width];
    RowScan.forEach(
        source,
        todo.rules(),
        row -> {
          result.fingerprint += hash.of(row);
          if (!row.isValidation()) {
            values.visit(row, entries, sink);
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
            * plan.get().ranges().values().stream()
                .flatMap(List::stream)
                .mapToLong(Range::capacity)
                .sum()
        + 32L * plan.get().candidates().values().stream().mapToLong(Set::size).sum();
  }
}
