package coppice.shardstate;

import coppice.math.PortableMath;
import coppice.math.ValueBuckets.Bucket;
import java.util.List;

/**
 * Tells a leaf that has found a group of large residuals from one that has gathered stray outliers.
 *
 * <p>A tree searches a great many sets of rows, and an outlier's sign never changes, so sooner or
 * later some leaf holds five outliers among nine rows. A leaf's tail therefore counts only if it is
 * far fuller than the whole tree's. If k of its m rows lie beyond a value, and a share p of all n
 * rows, then m rows drawn blindly hold so many with a chance below exp(-m D), where D is the
 * relative entropy of k/m to p (Chernoff's bound). That must be under n to the power of -{@link
 * #SEARCHED}.
 *
 * <p>With 30 large residuals in 1,000 rows, m D must reach 27.6. A leaf with five of them in nine
 * rows has 11.5, and one with eight in eight has 28.1.
 *
 * <p>A bucket's second sum is its number of rows. Only upper tails are judged; a caller mirrors the
 * buckets for the lower ones.
 */
final class ResidualTails {
  /**
   * The search is taken to try n to this power of sets of rows. At 3, trees of depth 6 on 60
   * features still gather outliers; each step higher needs larger groups.
   */
  private static final double SEARCHED = 4;

  private final List<Bucket> all;
  private final long rows;

  /** Takes the residuals of all the leaves, in ascending order. */
  ResidualTails(List<Bucket> all) {
    this.all = all;
    this.rows = rows(all);
  }

  /**
   * The largest value that more of a leaf's ascending residuals reach than chance allows, or 0 if
   * no positive one does.
   */
  double reach(List<Bucket> leaf) {
    double needed = SEARCHED * PortableMath.log((double) rows);
    double ownRows = (double) rows(leaf);
    long ownBeyond = 0;
    long allBeyond = 0;
    int next = all.size() - 1;
    for (int b = leaf.size() - 1; b >= 0 && leaf.get(b).min() > 0; b--) {
      double value = leaf.get(b).min();
      ownBeyond += leaf.get(b).second();
      for (; next >= 0 && all.get(next).max() >= value; next--) {
        allBeyond += all.get(next).second();
      }
      double share = (double) ownBeyond / ownRows;
      double expected = (double) allBeyond / (double) rows;
      if (share > expected && ownRows * relativeEntropy(share, expected) >= needed) {
        return value;
      }
    }
    return 0;
  }

  /** Of two coins' chances, of which the first is the greater. */
  private static double relativeEntropy(double share, double expected) {
    double heads = share * PortableMath.log(share / expected);
    return share == 1
        ? heads
        : heads + (1 - share) * PortableMath.log((1 - share) / (1 - expected));
  }

  static long rows(List<Bucket> buckets) {
    return buckets.stream().mapToLong(Bucket::second).sum();
  }
}
