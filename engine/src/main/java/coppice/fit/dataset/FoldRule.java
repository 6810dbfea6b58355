package coppice.fit.dataset;

import coppice.base.math.Hash;
import coppice.base.math.ValueBuckets;
import coppice.fit.binning.FoldColumn;
import coppice.fit.binning.Quantiles;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Deals rows, or whole queries, into parts. Each has a position, and the cuts part the positions.
 *
 * @param cuts by stratum, ascending
 */
public record FoldRule(Basis basis, long seed, Strata strata, double[][] cuts)
    implements Serializable {
  /** Parts are even to a row in a stratum of up to this many, and else to a thousandth of it. */
  private static final int BUCKETS = 1 << 11;

  /** What gives a row its position. */
  public enum Basis {
    /** A number in [0, 1) that the seed and its key decide. */
    ROWS,
    /** Likewise, by its value in a column. */
    VALUES,
    /** Its time. */
    TIMES;

    /** What folds go by at first. A column that was only found has yet to show that it matters. */
    public static Basis of(@Nullable FoldColumn column) {
      return column == null || column.role() == FoldColumn.Role.FOUND
          ? ROWS
          : column.byTime() ? TIMES : VALUES;
    }

    private double position(long seed, long key, double place) {
      return this == TIMES
          ? place
          : Hash.uniform(Hash.of(seed, this == ROWS ? key : Double.doubleToLongBits(place)));
    }

    /** A sketch's buckets are even between 1 and 2, so random positions are moved there. */
    private double shift() {
      return this == TIMES ? 0 : 1;
    }
  }

  /** Sorts the rows by their labels into sets of which each part gets an equal share. */
  public interface Strata extends Serializable {
    Strata NONE = new Classes(0);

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

  /** Two random parts, of which the first has about this share. */
  public static FoldRule ofShare(Basis basis, long seed, double share) {
    return new FoldRule(basis, seed, Strata.NONE, new double[][] {{share}});
  }

  /** Two parts, of which the first has about this share of the rows, the earliest. */
  public static FoldRule ofEarliest(Partitions<Shard> shards, Fold among, double share) {
    List<ValueBuckets.Bucket> times =
        shards.run(new Sketch(among, Basis.TIMES, 0, Strata.NONE))[0].sorted();
    return new FoldRule(
        Basis.TIMES, 0, Strata.NONE, new double[][] {{Quantiles.cutAt(times, share)}});
  }

  /**
   * So many parts of about equal size, of the rows that a fold trains on; fewer if a column has too
   * few values. Only rows are stratified.
   */
  public static FoldRule of(
      Partitions<Shard> shards, Fold among, Basis basis, long seed, int parts, Strata wanted) {
    Strata strata = basis == Basis.ROWS ? wanted : Strata.NONE;
    double[][] cuts =
        Arrays.stream(shards.run(new Sketch(among, basis, seed, strata)))
            .map(ValueBuckets::sorted)
            .map(
                own ->
                    Quantiles.evenCuts(
                        own,
                        basis == Basis.ROWS ? parts : Math.max(1, Math.min(parts, own.size()))))
            .map(own -> Arrays.stream(own).map(cut -> cut - basis.shift()).toArray())
            .toArray(double[][]::new);
    return new FoldRule(basis, seed, strata, cuts);
  }

  public int parts() {
    return cuts[0].length + 1;
  }

  /** The fold that holds one part out. By time it trains on the earlier ones, and else on all. */
  public Fold fold(int part) {
    return new Part(this, part);
  }

  /**
   * Each stratum starts at another part, so that those of very few rows do not all miss the same.
   */
  private int partOf(double label, long key, double place) {
    int stratum = strata.of(label);
    return (Quantiles.partOf(basis.position(seed, key, place), cuts[stratum]) + stratum) % parts();
  }

  private record Part(FoldRule rule, int part) implements Fold {
    @Override
    public Side sideOf(double label, long key, double place) {
      int own = rule.partOf(label, key, place);
      return own == part
          ? Side.HELD_OUT
          : own > part && rule.basis == Basis.TIMES ? Side.NEITHER : Side.TRAINING;
    }
  }

  private record Sketch(Fold among, Basis basis, long seed, Strata strata)
      implements Task<Shard, ValueBuckets[]> {
    @Override
    public String name() {
      return "folds";
    }

    private int buckets() {
      return basis == Basis.ROWS ? BUCKETS : 8 * BUCKETS;
    }

    @Override
    public ValueBuckets[] run(Shard shard, TaskEnvironment environment) {
      ValueBuckets[] positions = new ValueBuckets[strata.count()];
      Arrays.setAll(positions, s -> new ValueBuckets(buckets()));
      for (Block block : shard.training()) {
        long[] keys = block.foldKeys();
        double[] places = block.foldPlaces();
        for (int row = 0; row < keys.length; row++) {
          if (among.sideOf(block.labels()[row], keys[row], places[row]) != Fold.Side.TRAINING) {
            continue;
          }
          double position = basis.position(seed, keys[row], places[row]);
          // Rounded down, since a cut may not lie above the row that it comes from.
          positions[strata.of(block.labels()[row])].add(
              basis == Basis.TIMES ? position : 1 + Math.floor(position * 0x1p52) * 0x1p-52, 1, 0);
        }
      }
      return positions;
    }

    @Override
    public ValueBuckets[] merge(ValueBuckets[] a, ValueBuckets[] b) {
      return ValueBuckets.merge(a, b);
    }

    @Override
    public long resultBytes() {
      return ValueBuckets.bytes(buckets()) * strata.count();
    }
  }
}
