package coppice.fit.tree;

import coppice.fit.histogram.Quantizer;
import coppice.model.Split;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The best split of one node so far, to which the searches of its features offer theirs. Of equal
 * splits the first stays.
 *
 * <p>Splits are compared by merit, which is the gain less any charge that {@link CategorySearch}
 * makes. All sums here are the integers of the tree's {@link Quantizer}.
 */
final class BestSplit {
  /** The losing sums are worked out again once the merit has grown by this factor. */
  private static final double STALE = 1.25;

  /** Working the losing sums out costs about what they save on this many features. */
  private static final int LEAST_FEATURES = 4;

  final NodeQuery node;
  final long totalGradient;
  final long totalHessian;

  /** The least integer hessian sum of a child. */
  final long leastHessian;

  /** The size of 1 in an integer sum. */
  final double gradientUnit;

  final double hessianUnit;
  final Regularizer regularizer;
  final double parentScore;

  /** Lambda in the units of a hessian sum. */
  final double lambda;

  /** The gradient sum that goes with a unit of hessian sum, if a split is to gain nothing. */
  final double slope;

  private final LosingSums losing;

  /** The merit that the losing sums were worked out for; 0 if they belong to another node. */
  private double losingMerit;

  /** The features that are still to be searched, the present one included. */
  int featuresLeft;

  private double merit;

  private double gain;
  private Sums left = Sums.NONE;
  private @Nullable Supplier<Split> split;

  BestSplit(
      NodeQuery node,
      Regularizer regularizer,
      long totalGradient,
      long totalHessian,
      LosingSums losing) {
    this.losing = losing;
    this.node = node;
    this.regularizer = regularizer;
    this.merit = regularizer.leastGain();
    this.totalGradient = totalGradient;
    this.totalHessian = totalHessian;
    Quantizer quantizer = node.tree().quantizer();
    gradientUnit = 1 / quantizer.gradientScale();
    hessianUnit = 1 / quantizer.hessianScale();
    leastHessian =
        Math.max(1, (long) Math.ceil(regularizer.minChildWeight() * quantizer.hessianScale()));
    lambda = regularizer.lambda() / hessianUnit;
    slope = (double) totalGradient / ((double) totalHessian + 2 * lambda);
    parentScore = score(totalGradient, totalHessian);
  }

  /** Whether the node is heavy enough for two children. */
  boolean canHaveChildren() {
    return totalHessian / 2 >= leastHessian;
  }

  boolean exists() {
    return split != null;
  }

  /** The merit that a split must exceed. */
  double merit() {
    return merit;
  }

  /**
   * The gain of sending these sums left, or 0 if a child is too light or small, the gain is below
   * gamma or the children's values go against the {@code direction}.
   */
  double gain(long gradient, long hessian, int direction) {
    long rightGradient = totalGradient - gradient;
    long rightHessian = totalHessian - hessian;
    if (hessian < leastHessian
        || rightHessian < leastHessian
        || !hasRows(hessian)
        || !hasRows(rightHessian)) {
      return 0;
    }
    if (direction != 0
        && direction * (value(rightGradient, rightHessian) - value(gradient, hessian)) < 0) {
      return 0;
    }
    double found = score(gradient, hessian) + score(rightGradient, rightHessian) - parentScore;
    return found < regularizer.gamma() ? 0 : found;
  }

  private boolean hasRows(long hessian) {
    return regularizer.minChildRows() <= 1
        || node.tree().quantizer().rowsOf(hessian) >= regularizer.minChildRows();
  }

  /** False only if {@link #gain} cannot exceed the gain that has this {@link #slack}. */
  boolean mayExceed(long gradient, long hessian, double slack) {
    double left = (double) hessian + lambda;
    double right = (double) (totalHessian - hessian) + lambda;
    double excess = (double) gradient - slope * left;
    return excess * excess >= slack * left * right;
  }

  /**
   * False only if no split can beat the best, of those with one side whose gradient sum is within
   * these limits and whose hessian sum is at most this. It sets the largest excess that {@link
   * #mayExceed} can meet against the least product.
   */
  boolean mayExceedWithin(long leastGradient, long mostGradient, long mostHessian) {
    long hessian = Math.min(mostHessian, totalHessian - leastHessian);
    if (hessian < leastHessian) {
      return false;
    }
    double light = (double) leastHessian + lambda;
    double heavy = (double) hessian + lambda;
    double excess =
        Math.max(
            (double) mostGradient - Math.min(slope * light, slope * heavy),
            Math.max(slope * light, slope * heavy) - (double) leastGradient);
    return excess * excess * (1 + 1e-9)
        >= slack(merit) * light * ((double) (totalHessian - leastHessian) + lambda);
  }

  /**
   * Turns a wanted gain into the bound that {@link #mayExceed} takes. With a and b as in {@link
   * LosingSums}, a split can gain that much only if (G_left - slope * a)^2 is at least slack * a *
   * b. The result errs low, so that rounding never rules a winner out.
   */
  double slack(double wanted) {
    double needed = (parentScore + wanted) * hessianUnit / (gradientUnit * gradientUnit);
    double unsplit = slope * (double) totalGradient;
    return (needed - 1e-12 * Math.abs(needed) - unsplit * (1 + 1e-12))
        / ((double) totalHessian + 2 * lambda);
  }

  /** What {@link #slack} grows by, at the least, with each unit of gain. */
  double slackPerGain() {
    return (1 - 1e-11)
        * hessianUnit
        / (gradientUnit * gradientUnit)
        / ((double) totalHessian + 2 * lambda);
  }

  /**
   * Sums that lose against the best split so far, though perhaps not all that do. Null while there
   * is no such split, or if too few features are left to repay the table.
   */
  @Nullable LosingSums losing(boolean packed) {
    if (exists() && merit > STALE * losingMerit && featuresLeft >= LEAST_FEATURES) {
      if (losingMerit == 0) {
        losing.start(this);
      }
      losing.fill(slack(merit), packed);
      losingMerit = merit;
    }
    return losingMerit > 0 ? losing : null;
  }

  private double value(long gradient, long hessian) {
    return regularizer.value(
        (double) gradient * gradientUnit,
        (double) hessian * hessianUnit,
        node.lower(),
        node.upper());
  }

  private double score(long gradient, long hessian) {
    return regularizer.score(
        (double) gradient * gradientUnit,
        (double) hessian * hessianUnit,
        node.lower(),
        node.upper());
  }

  /** Takes a split whose merit exceeds {@link #merit()}. It is built only if it wins. */
  void replace(
      double newMerit, double newGain, long gradient, long hessian, Supplier<Split> newSplit) {
    merit = newMerit;
    gain = newGain;
    left = new Sums(gradient, hessian);
    split = newSplit;
  }

  Candidate candidate() {
    return new Candidate(
        new Sums(totalGradient, totalHessian),
        split == null ? null : split.get(),
        left,
        gain,
        merit);
  }
}
