package coppice.fit.objective;

import java.util.Arrays;

/**
 * Finds the constant margins at which the gradients sum to 0, where no formula gives them. Each try
 * is a job. It takes the descent's own steps, and with one output halves the known range in place
 * of a step that would leave it.
 */
final class ConstantSearch {
  private static final int MOST_TRIES = 50;

  /** The gradients' sum is as good as 0 below this share of the sum of their sizes. */
  private static final double TOLERANCE = 1e-6;

  private ConstantSearch() {}

  /** For a constant that is known without offsets: with them, it is where the search begins. */
  static double[] withOffsets(TrainingRows rows, Descent descent, double... constant) {
    if (!rows.totals().hasOffsets()) {
      return constant;
    }
    double[] guess = new double[constant.length];
    Arrays.setAll(guess, k -> constant[k] - rows.totals().meanOffset(k));
    return from(rows, descent, guess);
  }

  /** For a user's loss, which may well have its minimum near that of the target's. */
  static double[] ofOwn(TrainingRows rows, Descent descent) {
    return from(
        rows,
        descent,
        rows.totals().hasOffsets()
            ? new double[rows.target().outputs()]
            : rows.target().loss().bestConstant(rows));
  }

  /** Gives the {@code guess} back if the loss of one output keeps falling without end. */
  static double[] from(TrainingRows rows, Descent descent, double... guess) {
    double[] margins = guess.clone();
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    // A step at most doubles the way gone so far, so a poor hessian cannot send the search far out.
    double radius = Arrays.stream(guess).map(Math::abs).reduce(1, Math::max);
    ClassWeights weights = ClassWeights.of(rows);
    for (int tries = 0; tries < MOST_TRIES; tries++) {
      double[] sums = sums(rows, new Objective(descent, weights, margins.clone()));
      boolean settled = true;
      for (int k = 0; k < margins.length; k++) {
        double gradient = sums[3 * k];
        if (!(Math.abs(gradient) > TOLERANCE * sums[3 * k + 2] && sums[3 * k + 1] > 0)) {
          continue;
        }
        settled = false;
        if (margins.length == 1) {
          low = gradient < 0 ? margins[0] : low;
          high = gradient > 0 ? margins[0] : high;
        }
        double most = radius + Math.abs(margins[k] - guess[k]);
        double next =
            margins[k]
                + Math.max(
                    -most, Math.min(most, descent.step().of(-gradient / sums[3 * k + 1], 1)));
        margins[k] =
            (next <= low || next >= high) && high - low < Double.MAX_VALUE
                ? (low + high) / 2
                : next;
      }
      if (settled) {
        return margins;
      }
    }
    return margins.length == 1 && high - low > Double.MAX_VALUE ? guess : margins;
  }

  /**
   * For each output in turn: the gradients' sum, the hessians', and that of the gradients' sizes.
   */
  static double[] sums(TrainingRows rows, Objective objective) {
    double[] start = objective.start();
    return rows.sums(
        3 * start.length,
        (block, sums) -> {
          double[][] margins = new double[start.length][block.rows()];
          for (int k = 0; k < start.length; k++) {
            for (int row = 0; row < block.rows(); row++) {
              margins[k][row] = start[k] + block.offset(row, k);
            }
          }
          float[][] pairs = new float[start.length][2 * block.rows()];
          objective.compute(block, margins, new Objective.Round(0), pairs);
          for (int k = 0; k < start.length; k++) {
            for (int row = 0; row < block.rows(); row++) {
              sums[3 * k].add(pairs[k][2 * row]);
              sums[3 * k + 1].add(pairs[k][2 * row + 1]);
              sums[3 * k + 2].add(Math.abs(pairs[k][2 * row]));
            }
          }
        });
  }
}
