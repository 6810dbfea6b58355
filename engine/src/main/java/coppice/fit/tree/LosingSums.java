package coppice.fit.tree;

/**
 * Rules out thresholds with two integer comparisons each, where their gains would take divisions.
 *
 * <p>A threshold is known by the gradient sum and the hessian sum on its left. With a = H_left +
 * lambda and b = H_right + lambda, its children's scores are at most
 *
 * <pre>G^2 / (a + b) + (G_left - G a / (a + b))^2 (a + b) / ab</pre>
 *
 * <p>So the left sums that cannot beat a given merit fill an ellipse around the line from no rows
 * to all rows. The hessian sums are cut into up to 64 bands, and each band keeps the range of
 * gradient sums that is inside the ellipse at both its edges, and so everywhere between them. A
 * threshold inside its band's range loses; one outside may lose too. One table serves all the
 * features of a node, and stays true as the best merit grows.
 */
final class LosingSums {
  private static final int BAND_BITS = 6;

  /** The bins that {@link #skip} takes at a time. */
  static final int STEP = 8;

  /** By band, the least and the greatest gradient sum that loses. */
  private final long[] bounds = new long[2 << BAND_BITS];

  /** By the edge of a band, the ellipse's centre, and its radius for a slack of 1. */
  private final double[] centres = new double[(1 << BAND_BITS) + 1];

  private final double[] radii = new double[centres.length];
  private int edges;

  /** A hessian sum's band is the sum shifted right by this. */
  private int shift;

  /** Where {@link #skipPacked} has got to. */
  long reached;

  /** Takes up another node. One table is reused for node after node. */
  void start(BestSplit bestSplit) {
    long total = bestSplit.totalHessian;
    shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(total) - BAND_BITS);
    edges = (int) (total >> shift) + 2;
    long least = bestSplit.leastHessian;
    for (int edge = 0; edge < edges; edge++) {
      // Outside these limits a child is too light, so any bounds will do there.
      long hessian = Math.max(least, Math.min(total - least, (long) edge << shift));
      double a = (double) hessian + bestSplit.lambda;
      double b = (double) (total - hessian) + bestSplit.lambda;
      centres[edge] = bestSplit.slope * a;
      radii[edge] = Math.sqrt(a * b);
    }
  }

  /**
   * Works the table out for the {@link BestSplit#slack} of the node's present best split. For
   * packed sums, its bounds fit an int.
   */
  void fill(double slack, boolean packed) {
    long most = packed ? Integer.MAX_VALUE : Long.MAX_VALUE;
    double root = Math.sqrt(Math.max(0, slack));
    long low = 0;
    long high = 0;
    for (int edge = 0; edge < edges; edge++) {
      double radius = root * radii[edge] - 2;
      long nextLow = Math.max(-most, Math.min(most, (long) (centres[edge] - radius)));
      long nextHigh = Math.max(-most, Math.min(most, (long) (centres[edge] + radius)));
      if (edge > 0) {
        bounds[2 * edge - 2] = Math.max(low, nextLow);
        bounds[2 * edge - 1] = Math.min(high, nextHigh);
      }
      low = nextLow;
      high = nextHigh;
    }
  }

  /**
   * Passes over the steps of bins after which every threshold loses.
   *
   * @param from the index in the histogram of the first bin's gradient sum, and {@code end} that
   *     after the last bin
   * @param left the gradient sum and the hessian sum before that bin, which are moved along
   * @return the index of the first bin that was not passed over
   */
  int skip(long[] histogram, int from, int end, long[] left) {
    long gradient = left[0];
    long hessian = left[1];
    int at = from;
    for (; at <= end - 2 * STEP; at += 2 * STEP) {
      long after =
          hessian
              + histogram[at + 1]
              + histogram[at + 3]
              + histogram[at + 5]
              + histogram[at + 7]
              + histogram[at + 9]
              + histogram[at + 11]
              + histogram[at + 13]
              + histogram[at + 15];
      int first = 2 * (int) (hessian >>> shift);
      int last = 2 * (int) (after >>> shift);
      long low = Math.max(bounds[first], bounds[last]);
      long high = Math.min(bounds[first + 1], bounds[last + 1]);
      long a = gradient + histogram[at];
      long b = a + histogram[at + 2];
      long c = b + histogram[at + 4];
      long d = c + histogram[at + 6];
      if (a < low || a > high || b < low || b > high || c < low || c > high || d < low
          || d > high) {
        break;
      }
      a = d + histogram[at + 8];
      b = a + histogram[at + 10];
      c = b + histogram[at + 12];
      d = c + histogram[at + 14];
      if (a < low || a > high || b < low || b > high || c < low || c > high || d < low
          || d > high) {
        break;
      }
      gradient = d;
      hessian = after;
    }
    left[0] = gradient;
    left[1] = hessian;
    return at;
  }

  /**
   * As {@link #skip}, for packed sums, which order as their gradients do. They are left in {@link
   * #reached}.
   */
  int skipPacked(long[] histogram, int from, int end, long left) {
    int at = from;
    long before = left;

    for (; at <= end - STEP; at += STEP) {
      long a = before + histogram[at];
      long b = a + histogram[at + 1];
      long c = b + histogram[at + 2];
      long d = c + histogram[at + 3];
      long e = d + histogram[at + 4];
      long f = e + histogram[at + 5];
      long g = f + histogram[at + 6];
      long h = g + histogram[at + 7];
      int first = 2 * ((int) a >>> shift);
      int last = 2 * ((int) h >>> shift);
      long low = (long) Math.max((int) bounds[first], (int) bounds[last]) << 32;
      long high = (long) Math.min((int) bounds[first + 1], (int) bounds[last + 1]) << 32;
      // The bounds lie about the node's own line, so a difference can overflow only to fail.
      long under =
          (a - low) | (b - low) | (c - low) | (d - low) | (e - low) | (f - low) | (g - low)
              | (h - low);
      long over =
          (high - a)
              | (high - b)
              | (high - c)
              | (high - d)
              | (high - e)
              | (high - f)
              | (high - g)
              | (high - h);
      if ((under | over) < 0) {
        break;
      }
      before = h;
    }
    reached = before;
    return at;
  }
}
