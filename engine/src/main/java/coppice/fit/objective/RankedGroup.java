package coppice.fit.objective;

import coppice.base.math.ArgSort;
import coppice.base.math.PortableMath;
import coppice.fit.dataset.Block;
import java.util.stream.IntStream;

/** The rows of one query group, from the highest score down; tied rows keep the block's order. */
public final class RankedGroup {
  private static final double[] DISCOUNTS =
      IntStream.range(0, 1024).mapToDouble(RankedGroup::computeDiscount).toArray();

  /** By rank: the row in the block, its label and its score. */
  public final int[] rows;

  public final double[] labels;
  public final double[] scores;

  public RankedGroup(Block block, double[] margins, int start, int end) {
    rows = ArgSort.descending(margins, start, end);
    labels = new double[rows.length];
    scores = new double[rows.length];
    for (int rank = 0; rank < rows.length; rank++) {
      labels[rank] = block.labels()[rows[rank]];
      scores[rank] = margins[rows[rank]];
    }
  }

  public int size() {
    return rows.length;
  }

  /** The rank after the last one whose score equals that at {@code rank}. */
  public int tieEnd(int rank) {
    int end = rank + 1;
    while (end < scores.length && scores[end] == scores[rank]) {
      end++;
    }
    return end;
  }

  /** Each rank's gain in NDCG. */
  public double[] gains(boolean exponential) {
    double[] gains = labels.clone();
    for (int rank = 0; exponential && rank < gains.length; rank++) {
      double label = labels[rank];
      gains[rank] =
          (label == ((int) label & 31) ? (double) (1L << (int) label) : StrictMath.pow(2, label))
              - 1;
    }
    return gains;
  }

  /** The discounted gain of the best order's first {@code top} rows. */
  public static double idealGain(double[] gains, int top) {
    int[] best = ArgSort.descending(gains, 0, gains.length);
    double sum = 0;
    for (int rank = 0; rank < Math.min(top, best.length); rank++) {
      sum += gains[best[rank]] * discount(rank);
    }
    return sum;
  }

  public static double discount(int rank) {
    return rank < DISCOUNTS.length ? DISCOUNTS[rank] : computeDiscount(rank);
  }

  private static double computeDiscount(int rank) {
    return 1 / PortableMath.log2(rank + 2.0);
  }
}
