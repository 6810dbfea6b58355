package coppice.dataset;

import coppice.binning.Quantiles;
import coppice.execution.Partitions;
import coppice.execution.Task;
import coppice.execution.TaskEnvironment;
import coppice.math.Hash;
import coppice.math.ValueBuckets;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Deals rows, or whole groups, into folds. Each has a position in [0, 1) that the seed and its key
 * decide, and the cuts part the positions.
 *
 * @param cuts by stratum, ascending. With several strata, a row's is its class.
 */
public record FoldRule(long seed, double[][] cuts) implements Serializable {
  /** Folds are even to a row in a stratum of up to this many, and else to a thousandth of it. */
  private static final int BUCKETS = 1 << 11;

  /** Two folds, of which the first has about this share. */
  public static FoldRule ofShare(long seed, double share) {
    return new FoldRule(seed, new double[][] {{share}});
  }

  /**
   * Folds that each have an equal part of every one of so many classes; of all rows if there are
   * none.
   */
  public static FoldRule stratified(Partitions<Shard> shards, long seed, int folds, int classes) {
    ValueBuckets[] positions = shards.run(new Sketch(seed, Math.max(1, classes)));
    double[][] cuts = new double[positions.length][];
    Arrays.setAll(
        cuts,
        s ->
            Arrays.stream(Quantiles.evenCuts(positions[s].sorted(), folds))
                .map(cut -> cut - 1)
                .toArray());
    return new FoldRule(seed, cuts);
  }

  /**
   * Each stratum starts at another fold, so that those of very few rows do not all miss the same.
   */
  public int foldOf(double label, long key) {
    int stratum = stratum(label, cuts.length);
    return (Quantiles.partOf(Hash.uniform(Hash.of(seed, key)), cuts[stratum]) + stratum)
        % (cuts[stratum].length + 1);
  }

  private static int stratum(double label, int strata) {
    return strata == 1 ? 0 : (int) label;
  }

  /**
   * The sketches hold 1 + the position, rounded down, since their buckets are even between 1 and 2.
   */
  private record Sketch(long seed, int strata) implements Task<Shard, ValueBuckets[]> {
    @Override
    public String name() {
      return "folds";
    }

    @Override
    public ValueBuckets[] run(Shard shard, TaskEnvironment environment) {
      ValueBuckets[] positions = new ValueBuckets[strata];
      Arrays.setAll(positions, s -> new ValueBuckets(BUCKETS));
      for (Block block : shard.training()) {
        long[] keys = block.groups().length > 0 ? block.groups() : block.keys();
        for (int row = 0; row < keys.length; row++) {
          positions[stratum(block.labels()[row], strata)].add(
              1 + Hash.uniform(Hash.of(seed, keys[row]) & -(1L << 12)), 1, 0);
        }
      }
      return positions;
    }

    @Override
    public ValueBuckets[] merge(ValueBuckets[] a, ValueBuckets[] b) {
      for (int s = 0; s < strata; s++) {
        a[s].add(b[s]);
      }
      return a;
    }

    @Override
    public long resultBytes() {
      return 32L * BUCKETS * strata;
    }
  }
}
