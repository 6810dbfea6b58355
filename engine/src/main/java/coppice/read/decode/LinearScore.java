package coppice.read.decode;

import coppice.model.Addend;
import coppice.model.Feature;
import java.util.List;

/** Computes a derived linear score from a decoded row, and shares the credit for it out. */
public final class LinearScore {
  /** See {@link #credit}. */
  private static final double DAMPING = 0.1;

  /** By factor. */
  private final int[] inputs;

  private final int[] slots;
  private final Addend[] addends;

  /** By factor, what each position of a category adds; empty for a number. */
  private final double[][] byPosition;

  public LinearScore(Feature score, List<Feature> features, UsedFeatures used) {
    inputs = score.factors().stream().mapToInt(f -> f).toArray();
    slots = score.factors().stream().mapToInt(used::slot).toArray();
    addends = score.derivation().addends().toArray(Addend[]::new);
    byPosition = new double[inputs.length][];
    for (int i = 0; i < inputs.length; i++) {
      byPosition[i] =
          features.get(inputs[i]).categories().stream().mapToDouble(addends[i]::of).toArray();
    }
  }

  double of(double[] decoded) {
    double sum = 0;
    for (int i = 0; i < slots.length; i++) {
      sum += term(i, decoded);
    }
    return sum;
  }

  private double term(int factor, double[] decoded) {
    double value = decoded[slots[factor]];
    return byPosition[factor].length == 0 || Double.isNaN(value)
        ? addends[factor].of(value)
        : byPosition[factor][(int) value];
  }

  /**
   * Adds the score's contribution to those of its inputs, which start at {@code out[at]}.
   *
   * <p>An input whose term is t, of a score S, gets about t / S of it, which is exact where the
   * model is linear in the score. That would explode where the terms cancel, so the part is in
   * proportion to t (S + DAMPING t).
   */
  public void credit(double contribution, double[] decoded, double[] out, int at) {
    double sum = of(decoded);
    double total = 0;
    for (int i = 0; i < slots.length; i++) {
      total += claim(term(i, decoded), sum);
    }
    for (int i = 0; i < slots.length; i++) {
      out[at + inputs[i]] +=
          contribution * (total > 0 ? claim(term(i, decoded), sum) / total : 1.0 / slots.length);
    }
  }

  private static double claim(double term, double sum) {
    return term * (sum + DAMPING * term);
  }
}
