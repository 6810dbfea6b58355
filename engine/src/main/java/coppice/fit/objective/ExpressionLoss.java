package coppice.fit.objective;

import coppice.base.math.PortableMath;
import coppice.error.BadInputException;
import coppice.fit.dataset.Block;
import coppice.fit.formula.Expression;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;
import coppice.read.value.Numbers;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;

/**
 * The parameter loss. Such a loss may be straight or concave in places, where Newton's step would
 * be infinite or uphill, so the hessians have a floor.
 */
public record ExpressionLoss(Expression expression) implements OwnLoss {
  /** A residual counts as at least this share of the labels' spread. */
  private static final double LEAST_RESIDUAL = 0.1;

  /** So many spreads from the best constant, a loss must have stopped falling. */
  private static final double FAR = 30;

  public static Optional<ExpressionLoss> of(Parameters parameters) {
    return Optional.of(parameters.get(ParameterTable.LOSS))
        .filter(text -> !text.isEmpty())
        .map(text -> new ExpressionLoss(Expression.parse(text)));
  }

  @Override
  public void check(Target target) {
    Loss loss = target.loss();
    if (target.outputs() > 1 || loss.onlyOrders() || loss.hasCensoredLabels()) {
      throw new BadInputException(
          "loss is for a number or two classes, with one margin for each row, which does not suit "
              + loss.name()
              + " here");
    }
  }

  @Override
  public boolean growsOnASample() {
    return !expression.usesWeight();
  }

  @Override
  public Objective objective(TrainingRows rows, Optional<double[]> start) {
    double unit = marginUnit(rows);
    Descent descent = descent(rows, unit);
    double[] margins = start.orElseGet(() -> bestConstant(rows, descent, unit));
    ClassWeights weights = ClassWeights.of(rows);
    double[] sums = ConstantSearch.sums(rows, new Objective(descent, weights, margins));
    double gain = sums[2] / sums[1] * sums[2] / rows.totals().weight();
    return new Objective(descent.withGainUnit(gain > 0 ? gain : 1), weights, margins);
  }

  private static double[] bestConstant(TrainingRows rows, Descent descent, double unit) {
    double[] best = ConstantSearch.ofOwn(rows, descent);

    DoublePredicate falls =
        way ->
            way
                    * ConstantSearch.sums(
                        rows,
                        new Objective(
                            descent, ClassWeights.of(rows), new double[] {best[0] + way}))[0]
                < 0;
    if (DoubleStream.of(unit, -unit).anyMatch(way -> falls.test(way) && falls.test(FAR * way))) {
      throw new BadInputException(
          "loss keeps falling as the margin leaves the labels, so it has no minimum; is a sign wrong?");
    }
    return best;
  }

  /**
   * As the built-in loss's, in the ratio of their usual hessians, so a factor on the loss changes
   * nothing.
   */
  @Override
  public double hessianUnit(TrainingRows rows) {
    Descent descent = descent(rows, marginUnit(rows));
    double[] start = ConstantSearch.ofOwn(rows, descent);
    Loss loss = rows.target().loss();
    double unit =
        usualHessian(rows, descent, start)
            * (isInLabelsUnit(loss)
                ? rows.totals().usualWeight()
                : loss.hessianUnit(rows) / usualHessian(rows, loss.descent(rows, start), start));
    return unit > 0 && Double.isFinite(unit) ? unit : rows.totals().usualWeight();
  }

  /**
   * The geometric mean of those above 0, which a few rows at a cusp of the loss do not carry away.
   */
  private static double usualHessian(TrainingRows rows, Descent descent, double[] start) {
    Derivatives own = descent.derivatives();
    Derivatives logarithms =
        (block, margins, round, pairs) -> {
          own.compute(block, margins, round, pairs);
          for (int at = 0; at < 2 * block.rows(); at += 2) {
            float hessian = pairs[0][at + 1];
            pairs[0][at] = hessian > 0 ? (float) PortableMath.log(hessian) : 0;
            pairs[0][at + 1] = hessian > 0 ? 1 : 0;
          }
        };
    double[] sums =
        ConstantSearch.sums(
            rows,
            new Objective(new Descent(logarithms, Step.NEWTON), ClassWeights.of(rows), start));
    return PortableMath.exp(sums[0] / sums[1]);
  }

  private static boolean isInLabelsUnit(Loss loss) {
    return loss.kind() == Loss.Kind.REGRESSION && loss.link() == Link.IDENTITY;
  }

  /** The labels' spread, which takes a job to find; under a link, 1. */
  private static double marginUnit(TrainingRows rows) {
    return isInLabelsUnit(rows.target().loss()) ? rows.residuals(0).spread() : 1;
  }

  private Descent descent(TrainingRows rows, double unit) {
    return isInLabelsUnit(rows.target().loss())
        ? new Descent(new Floored(expression, LEAST_RESIDUAL * unit), Step.NEWTON)
        : new Descent(new Floored(expression, 0), Step.damped(1));
  }

  /**
   * Where the margin is in the labels' unit, a hessian is at least that of the parabola with the
   * row's slope and its vertex at the label: exact for a square, and reweighted least squares for a
   * straight loss. Under a link, one that is not positive is replaced by one that keeps the row's
   * step within 2.
   *
   * @param leastResidual 0 under a link
   */
  private record Floored(Expression expression, double leastResidual) implements Derivatives {
    @Override
    public void compute(Block block, double[][] margins, Objective.Round round, float[][] pairs) {
      Expression.Run run = expression.newRun();
      for (int first = 0; first < block.rows(); first += Expression.RUN) {
        int count = Math.min(Expression.RUN, block.rows() - first);
        run.evaluate(block.labels(), margins[0], block.weights(), first, count);
        double[] slopes = run.slopes();
        double[] curvatures = run.curvatures();
        for (int i = 0, row = first; i < count; i++, row++) {
          double size = Math.abs(slopes[i]);
          if (!Double.isFinite(size + run.values()[i])) {
            throw new BadInputException(
                "loss or its slope is not finite for the label "
                    + Numbers.text(block.labels()[row])
                    + " at the margin "
                    + Numbers.text(margins[0][row]));
          }
          double curvature = Math.abs(curvatures[i]) <= Float.MAX_VALUE ? curvatures[i] : 0;
          double residual =
              Math.max(Math.abs(margins[0][row] - block.labels()[row]), leastResidual);
          pairs[0][2 * row] = (float) slopes[i];
          pairs[0][2 * row + 1] =
              (float)
                  (leastResidual > 0
                      ? Math.max(curvature, size / residual)
                      : curvature > 0 ? curvature : Math.max(-curvature, size / 2));
        }
      }
    }
  }
}
