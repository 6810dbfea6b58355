package coppice.fit.sample;

import coppice.fit.histogram.NodeRows;
import coppice.fit.shardstate.RankCounts;
import coppice.fit.shardstate.TreeState;
import java.io.Serializable;

/**
 * Decides which rows grow a round's trees. A uniform draw takes the rows whose {@link Lots lot} is
 * at most the share.
 *
 * <p>A draw by gradient is priority sampling (Duffield, Lund and Thorup, 2007). A row's rank is its
 * priority over its lot, and the rows whose rank reaches a threshold are drawn. That gives each the
 * chance {@code min(1, priority / threshold)}, by which its gradients are divided, so sums stay
 * unbiased. The threshold depends on the highest ranks alone. So it can be found among the rows
 * that pass any lower one, wherever those are brought.
 *
 * @param thresholds by output; empty for a uniform draw
 */
public record RowDraw(Lots lots, double share, float[] thresholds) implements Serializable {
  /** The part of a row's hessian in its priority, as in XGBoost's sampling by gradient. */
  private static final double HESSIAN_SHARE = 0.1;

  /** The priority of a gradient of 1 and a hessian of 1/2, rounded up. */
  private static final double UNIT_PRIORITY = 1.02;

  /** More than the rounding of a few floats. */
  private static final double SLACK = 1e-5;

  public static RowDraw uniform(Lots lots, double share) {
    return new RowDraw(lots, share, new float[0]);
  }

  public static RowDraw byGradient(Lots lots, float[] thresholds) {
    return new RowDraw(lots, 1, thresholds);
  }

  boolean isUniform() {
    return thresholds.length == 0;
  }

  /**
   * A bound on the lots that can be drawn, for each unit of a row's weight if the draw is by
   * gradient.
   *
   * @param largestGradient of a row of weight 1, whose hessian is at most half of that
   */
  double highestLot(double largestGradient) {
    float least = Float.MAX_VALUE;
    for (float threshold : thresholds) {
      least = Math.min(least, threshold);
    }
    return (1 + SLACK) * (isUniform() ? share : UNIT_PRIORITY * largestGradient / least);
  }

  private static double squaredPriority(float[] pairs, int row) {
    double gradient = pairs[2 * row];
    double hessian = pairs[2 * row + 1];
    return gradient * gradient + HESSIAN_SHARE * hessian * hessian;
  }

  private static double priority(float[] pairs, int row) {
    return Math.sqrt(squaredPriority(pairs, row));
  }

  /**
   * Sets the mark of each of the first rows that this draw by gradient takes, and of a few that it
   * barely misses, which spares the square roots and divisions.
   */
  void markLikely(
      int output, float[] pairs, float[] rowLots, int rows, int[] marks, int firstMark) {
    // A rank that overflows reaches even an infinite threshold.
    double threshold = Math.min(Float.MAX_VALUE, thresholds[output]) * (1 - SLACK);
    for (int row = 0; row < rows; row++) {
      double least = threshold * rowLots[row];
      long size = Double.doubleToRawLongBits(squaredPriority(pairs, row)) & Long.MAX_VALUE;
      marks[firstMark + row] |= (int) (~(size - Double.doubleToRawLongBits(least * least)) >>> 63);
    }
  }

  private static float rank(float[] pairs, float[] rowLots, int row) {
    return (float) priority(pairs, row) / rowLots[row];
  }

  static void countRanks(float[] pairs, float[] rowLots, int rows, RankCounts counts) {
    for (int row = 0; row < rows; row++) {
      counts.add(rank(pairs, rowLots, row));
    }
  }

  /**
   * 1 if the row is drawn, or else 0, with no branch on that. A row whose gradient is not a number
   * is drawn, so that the fit learns of it.
   */
  private int takes(int output, float[] pairs, float[] rowLots, int row) {
    return isUniform()
        ? atLeast((float) share, rowLots[row])
        : atLeast(rank(pairs, rowLots, row), thresholds[output]);
  }

  /**
   * The chance that some output takes a row, or 0 if none does. A uniform draw scales nothing, so
   * there it is 1.
   */
  double chanceIfTaken(float[][] pairs, float[] rowLots, int row) {
    if (isUniform()) {
      return takes(0, pairs[0], rowLots, row);
    }
    int taken = 0;
    double chance = 0;
    for (int k = 0; k < thresholds.length; k++) {
      taken |= takes(k, pairs[k], rowLots, row);
      chance = Math.max(chance, priority(pairs[k], row) / thresholds[k]);
    }
    return taken == 0 ? 0 : chance < 1 ? chance : 1;
  }

  /** Floats that are not negative are in the order of their bits, with NaN last. */
  private static int atLeast(float value, float bound) {
    int difference =
        (Float.floatToRawIntBits(value) & Integer.MAX_VALUE) - Float.floatToRawIntBits(bound);
    return ~difference >>> 31;
  }

  /** Puts the drawn rows of block b at the root, and divides their pairs by their chances. */
  void selectRows(int output, TreeState trees, int b, float[] rowLots, int[] scratch) {
    float[] pairs = trees.pairs[b][output];
    float[] chances = trees.chances[b][output];
    NodeRows rows = trees.rows[b][output];
    rows.reset(row -> takes(output, pairs, rowLots, row), scratch);
    int[] ids = rows.ids();
    float[][] channels = trees.pairsOfTree(b, output);
    for (int i = 0; i < rows.end(0) && !isUniform(); i++) {
      int row = ids[i];
      float chance = Math.min(1, (float) priority(pairs, row) / thresholds[output]);
      for (float[] own : channels) {
        own[2 * row] /= chance;
        own[2 * row + 1] /= chance;
      }
      if (chances.length > 0) {
        chances[row] = chance;
      }
    }
  }
}
