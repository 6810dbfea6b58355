package coppice.model;

import coppice.base.annotation.Internal;
import coppice.base.math.PortableMath;
import java.util.Arrays;

/** The map from margins, which are sums of trees, to predictions. */
public enum Link {
  /** The margin itself. */
  IDENTITY,
  /** 1 / (1 + e^-margin). */
  LOGISTIC,
  /** e^margin. */
  EXP,
  /** 1 for a positive margin, else 0. */
  STEP,
  /** e^margin, scaled so that the outputs sum to 1. */
  SOFTMAX,
  /** The margins in ascending order, so that predicted quantiles never cross. */
  SORTED,
  /** ln(1 + e^margin). */
  SOFTPLUS,
  /** The margin times its magnitude. */
  SIGNED_SQUARE,
  /**
   * Of two outputs, the first margin as a mean, and e^margin of the second as its standard
   * deviation.
   */
  NORMAL;

  /** Replaces one row's margins, {@code count} values from {@code from} on, by its predictions. */
  @Internal
  public void apply(double[] values, int from, int count) {
    if (this == SOFTMAX) {
      softmax(values, from, from + count);
    } else if (this == SORTED) {
      Arrays.sort(values, from, from + count);
    } else if (this == NORMAL) {
      values[from + 1] = PortableMath.exp(values[from + 1]);
    } else {
      for (int k = from; k < from + count; k++) {
        values[k] = apply(values[k]);
      }
    }
  }

  /** The prediction of a model with one output. */
  @Internal
  public double apply(double margin) {
    return switch (this) {
      case IDENTITY, SORTED, NORMAL -> margin;
      case LOGISTIC -> PortableMath.sigmoid(margin);
      case EXP -> PortableMath.exp(margin);
      case STEP -> margin > 0 ? 1 : 0;
      case SOFTMAX -> 1;
      case SOFTPLUS -> Math.max(margin, 0) + StrictMath.log1p(PortableMath.exp(-Math.abs(margin)));
      case SIGNED_SQUARE -> margin * Math.abs(margin);
    };
  }

  private static void softmax(double[] values, int from, int to) {
    double largest = values[from];
    for (int k = from + 1; k < to; k++) {
      largest = Math.max(largest, values[k]);
    }
    double sum = 0;
    for (int k = from; k < to; k++) {
      values[k] = PortableMath.exp(values[k] - largest);
      sum += values[k];
    }
    for (int k = from; k < to; k++) {
      values[k] /= sum;
    }
  }
}
