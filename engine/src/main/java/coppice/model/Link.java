package coppice.model;

import coppice.base.PortableMath;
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
  SORTED;

  /** Replaces the first {@code count} values, which are one row's margins, by its predictions. */
  public void apply(double[] values, int count) {
    if (this == SOFTMAX) {
      softmax(values, count);
    } else if (this == SORTED) {
      Arrays.sort(values, 0, count);
    } else {
      for (int k = 0; k < count; k++) {
        values[k] = apply(values[k]);
      }
    }
  }

  /** The prediction of a model with one output. */
  public double apply(double margin) {
    return switch (this) {
      case IDENTITY, SORTED -> margin;
      case LOGISTIC -> PortableMath.sigmoid(margin);
      case EXP -> PortableMath.exp(margin);
      case STEP -> margin > 0 ? 1 : 0;
      case SOFTMAX -> 1;
    };
  }

  private static void softmax(double[] values, int count) {
    double largest = values[0];
    for (int k = 1; k < count; k++) {
      largest = Math.max(largest, values[k]);
    }
    double sum = 0;
    for (int k = 0; k < count; k++) {
      values[k] = PortableMath.exp(values[k] - largest);
      sum += values[k];
    }
    for (int k = 0; k < count; k++) {
      values[k] /= sum;
    }
  }
}
