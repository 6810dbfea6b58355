package coppice.fit.objective;

import coppice.error.BadInputException;
import coppice.fit.dataset.Block;
import coppice.read.value.Numbers;
import coppice.training.CustomObjective;
import java.util.Optional;

/** A user's loss, with a check on each number that it gives. */
record CustomLoss(CustomObjective custom) implements OwnLoss, Derivatives {
  @Override
  public Objective objective(TrainingRows rows, Optional<double[]> start) {
    Descent descent = new Descent(this, Step.NEWTON);
    return new Objective(
        descent, ClassWeights.of(rows), start.orElseGet(() -> ConstantSearch.ofOwn(rows, descent)));
  }

  /** Every row is to be checked. */
  @Override
  public boolean goesByRow() {
    return false;
  }

  @Override
  public void compute(Block block, double[][] margins, Objective.Round round, float[][] pairs) {
    int outputs = margins.length;
    double[] margin = new double[outputs];
    double[] gradients = new double[outputs];
    double[] hessians = new double[outputs];
    for (int row = 0; row < block.rows(); row++) {
      for (int k = 0; k < outputs; k++) {
        margin[k] = margins[k][row];
        gradients[k] = Double.NaN;
        hessians[k] = Double.NaN;
      }
      custom.derivatives(block.labels()[row], margin, gradients, hessians);
      for (int k = 0; k < outputs; k++) {
        if (!Double.isFinite(gradients[k]) || !Double.isFinite(hessians[k]) || hessians[k] < 0) {
          throw new BadInputException(
              "the custom objective gave the gradient "
                  + Numbers.text(gradients[k])
                  + " and the hessian "
                  + Numbers.text(hessians[k])
                  + " for the label "
                  + Numbers.text(block.labels()[row])
                  + " at the margin "
                  + Numbers.text(margins[k][row])
                  + " in round "
                  + (round.number() + 1)
                  + "; both must be finite, and the hessian >= 0");
        }
        pairs[k][2 * row] = (float) gradients[k];
        pairs[k][2 * row + 1] = (float) hessians[k];
      }
    }
  }
}
