package coppice.fit.objective;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How one fit goes down its loss.
 *
 * @param step a leaf's value from its sums
 * @param leaves if given, it sets each leaf anew from its rows once the tree has grown
 * @param gainUnit how much smaller or larger gains are than for labels of about 1
 * @param largestGradient a bound on the gradient of a row of weight 1, and on twice its hessian
 * @param scales for a vector tree
 */
record Descent(
    Derivatives derivatives,
    Step step,
    @Nullable LeafRule leaves,
    double gainUnit,
    double largestGradient,
    Scales scales)
    implements Serializable {

  Descent(Derivatives derivatives, Step step) {
    this(derivatives, step, null, 1, Double.POSITIVE_INFINITY, Scales.EQUAL);
  }

  Descent withLeaves(LeafRule rule) {
    return new Descent(derivatives, step, rule, gainUnit, largestGradient, scales);
  }

  Descent withGainUnit(double unit) {
    return new Descent(derivatives, step, leaves, unit, largestGradient, scales);
  }

  Descent withLargestGradient(double bound) {
    return new Descent(derivatives, step, leaves, gainUnit, bound, scales);
  }

  Descent withScales(Scales others) {
    return new Descent(derivatives, step, leaves, gainUnit, largestGradient, others);
  }
}
