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
 * @param cuts by stratum, ascending
 */
public record FoldRule(long seed, Strata strata, double[][] cuts) implements Serializable {
  /** Folds are even to a row in a stratum of up to this many, and else to a thousandth of it. */
  private static final int BUCKETS = 1 << 11;

  /** Sorts the rows by their labels into sets of which each fold gets an equal part. */
  public interface Strata extends Serializable {
    int count();

    int of(double label);
  }

  /** A stratum for each class; one for all rows if there are none. */
  public record Classes(int classes) implements Strata {
    @Override
    public int count() {
      return Math.max(1, classes);
    }

    @Override
    public int of(double label) {
      return classes <= 1 ? 0 : (int) label;
    }
  }

  /** Two folds, of which the first has about this share. */
  public static FoldRule ofShare(long seed, double share) {
    return new FoldRule(seed, new Classes(0), new double[][] {{share}});
  }

  public static FoldRule stratified(Partitions<Shard> shards, long seed, int folds, Strata strata) {
    ValueBuckets[] positions = shards.run(new Sketch(seed, strata));
    double[][] cuts = new double[positions.length][];
    Arrays.setAll(
        cuts,
        s ->
            Arrays.stream(Quantiles.evenCuts(positions[s].sorted(), folds))
                .map(cut -> cut - 1)
                .toArray());
    return new FoldRule(seed, strata, cuts);
  }

  /**
   * Each stratum starts at another fold, so that those of very few rows do not all miss the same.
   */
  public int foldOf(double label, long key) {
    int stratum = strata.of(label);
    return (Quantiles.partOf(Hash.uniform(Hash.of(seed, key)), cuts[stratum]) + stratum)
        % (cuts[stratum].length + 1);
  }

  /**
   * The sketches hold 1 + the position, rounded down, since their buckets are even between 1 and 2.
   */
  private record Sketch(long seed, Strata strata) implements Task<Shard, ValueBuckets[]> {
    @Override
    public String name() {
      return "folds";
    }

    @Override
    public ValueBuckets[] run(Shard shard, TaskEnvironment environment) {
      ValueBuckets[] positions = new ValueBuckets[strata.count()];
      Arrays.setAll(positions, s -> new ValueBuckets(BUCKETS));
      for (Block block : shard.training()) {
        long[] keys = block.groups().length > 0 ? block.groups() : block.keys();
        for (int row = 0; row < keys.length; row++) {
          positions[strata.of(block.labels()[row])].add(
              1 + Hash.uniform(Hash.of(seed, keys[row]) & -(1L << 12)), 1, 0);
        }
      }
      return positions;
    }

    @Override
    public ValueBuckets[] merge(ValueBuckets[] a, ValueBuckets[] b) {
      for (int s = 0; s < a.length; s++) {
        a[s].add(b[s]);
      }
      return a;
    }

    @Override
    public long resultBytes() {
      return ValueBuckets.bytes(BUCKETS) * strata.count();
    }
  }
}
