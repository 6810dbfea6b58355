package coppice.fit.linear;

import coppice.base.math.ExactSum;
import coppice.base.math.PortableMath;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.Shard;
import coppice.fit.dataset.TermValues;
import coppice.fit.execution.TaskEnvironment;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The weighted log loss of a linear classifier, and its gradient.
 *
 * @param coefficients by output and then term, with the intercept last; one output is binomial
 * @param rounders by term and then for the intercept, those of the gradient's sums
 * @param classOf by a block's label, the position of its class in the model
 */
record LogLoss(int[] denseTerms, double[][] coefficients, double[] rounders, int[] classOf)
    implements Pass<LogLoss.Result> {
  /**
   * A run is read twice, for its margins and for the gradient, and should stay in the cache
   * meanwhile.
   */
  private static final int RUN = 512;

  /** The gradient's sums are laid out as the coefficients are. */
  record Result(ExactSum loss, FixedSums gradient) implements Serializable {}

  @Override
  public String name() {
    return "log loss";
  }

  @Override
  public long resultBytes() {
    return 16L * coefficients.length * rounders.length + 600;
  }

  @Override
  public Result empty() {
    return new Result(new ExactSum(), new FixedSums(coefficients.length * rounders.length));
  }

  @Override
  public Result merge(Result a, Result b) {
    a.loss.add(b.loss);
    return new Result(a.loss, a.gradient.add(b.gradient));
  }

  @Override
  public Result run(Shard shard, TaskEnvironment environment) {
    return overBlocks(
        shard.training().size(),
        environment,
        (result, b) -> {
          Block block = shard.training().get(b);
          double[][] margins = new double[coefficients.length][RUN];
          for (int from = 0; from < block.rows(); from += RUN) {
            add(block, from, Math.min(block.rows(), from + RUN), margins, result);
          }
        });
  }

  private void add(Block block, int from, int to, double[][] margins, Result result) {
    for (int k = 0; k < margins.length; k++) {
      Arrays.fill(margins[k], coefficients[k][rounders.length - 1]);
      Margins.add(block.termValues(), denseTerms, coefficients[k], from, to, margins[k]);
    }
    for (int row = from; row < to; row++) {
      int label = classOf[(int) block.labels()[row]];
      double weight = block.weight(row);
      result.loss.add(
          weight
              * (margins.length == 1
                  ? binomial(margins[0], row - from, label, weight)
                  : multinomial(margins, row - from, label, weight)));
    }
    result.gradient.expect(to - from);
    for (int k = 0; k < margins.length; k++) {
      addGradient(block.termValues(), from, to, margins[k], k * rounders.length, result.gradient);
    }
  }

  /** Returns the row's loss, and replaces its margin by the weighted derivative. */
  private static double binomial(double[] margins, int i, int label, double weight) {
    double against = label == 1 ? -margins[i] : margins[i];
    double small = PortableMath.exp(-Math.abs(against));
    double wrong = (against > 0 ? 1 : small) / (1 + small);
    margins[i] = weight * (label == 1 ? -wrong : wrong);
    return Math.max(against, 0) + PortableMath.log(1 + small);
  }

  private static double multinomial(double[][] margins, int i, int label, double weight) {
    double largest = margins[0][i];
    for (double[] output : margins) {
      largest = Math.max(largest, output[i]);
    }
    double own = margins[label][i] - largest;
    double sum = 0;
    for (double[] output : margins) {
      output[i] = PortableMath.exp(output[i] - largest);
      sum += output[i];
    }
    for (int k = 0; k < margins.length; k++) {
      margins[k][i] = weight * (margins[k][i] / sum - (k == label ? 1 : 0));
    }
    return PortableMath.log(sum) - own;
  }

  private void addGradient(
      TermValues rows, int from, int to, double[] derivatives, int first, FixedSums sums) {
    for (int column = 0; column < denseTerms.length; column++) {
      sums.addProducts(
          first + denseTerms[column],
          derivatives,
          rows.dense()[column],
          from,
          to,
          rounders[denseTerms[column]]);
    }
    for (int row = from; row < to; row++) {
      double derivative = derivatives[row - from];
      sums.add(first + rounders.length - 1, derivative, rounders[rounders.length - 1]);
      for (int entry = rows.hasSparse() ? rows.starts()[row] : 0;
          rows.hasSparse() && entry < rows.starts()[row + 1];
          entry++) {
        sums.add(
            first + rows.terms()[entry],
            derivative * rows.values()[entry],
            rounders[rows.terms()[entry]]);
      }
    }
  }
}
