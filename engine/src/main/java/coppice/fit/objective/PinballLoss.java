package coppice.fit.objective;

import coppice.fit.dataset.LabelRange;
import coppice.fit.derive.Kind;
import coppice.model.Link;
import java.util.stream.IntStream;

/**
 * The losses that are least at a quantile. They have no curvature, so a tree is grown on the
 * residuals' signs, and each leaf then takes its rows' quantile, as far as {@link Leaf#fenced}
 * allows.
 */
abstract class PinballLoss extends Loss {
  private static final long serialVersionUID = 1L;

  /** A hessian is about 1 over this, so the usual min_child_weight asks for this many rows. */
  static final double LEAF_ROWS = 10;

  /**
   * The share of a row's derivatives that follows the size of its residual. Signs alone could not
   * part rows that are all too low, however unequally.
   */
  private static final double BY_SIZE = 0.3;

  /** To gblinear, a residual under this share of the labels' spread weighs as one of that size. */
  private static final double LEAST_RESIDUAL = 0.01;

  PinballLoss(String name, Link link, String metric) {
    super(name, Kind.REGRESSION, link, LabelRange.ANY, metric);
  }

  /** By output, the share of the labels that it is to lie above. */
  abstract double[] levels(Target target);

  @Override
  public final boolean needsFullLeaves() {
    return true;
  }

  @Override
  final double[] bestConstant(TrainingRows rows) {
    double[] levels = levels(rows.target());
    return IntStream.range(0, levels.length)
        .mapToDouble(k -> rows.residuals(k).quantile(levels[k]))
        .toArray();
  }

  @Override
  final Descent descent(TrainingRows rows, double[] start) {
    double[] levels = levels(rows.target());
    double spread = rows.residuals(0).spread();
    Derivatives derivatives =
        (block, margins, round, pairs) -> {
          for (int k = 0; k < levels.length; k++) {
            for (int row = 0; row < block.rows(); row++) {
              double residual = block.labels()[row] - margins[k][row];
              double size = BY_SIZE * Math.abs(residual) / (spread + Math.abs(residual));
              pairs[k][2 * row] =
                  (float) (slope(residual, levels[k], spread) * (1 - BY_SIZE + size));
              pairs[k][2 * row + 1] = (float) ((1 - size) / LEAF_ROWS);
            }
          }
        };
    return new Descent(derivatives, Step.NEWTON)
        .withGainUnit(spread * spread)
        .withLeaves(
            (output, leaf, lambda, alpha) ->
                leaf.fenced(
                    value(leaf.own(), levels[output], lambda, alpha / (2 * spread)),
                    levels[output]));
  }

  /** With the hessian of a parabola that lies above the loss, so that no step can raise it. */
  @Override
  final Descent linearDescent(TrainingRows rows, double[] start) {
    double[] levels = levels(rows.target());
    double spread = rows.residuals(0).spread();
    Derivatives derivatives =
        (block, margins, round, pairs) -> {
          for (int k = 0; k < levels.length; k++) {
            for (int row = 0; row < block.rows(); row++) {
              double residual = block.labels()[row] - margins[k][row];
              pairs[k][2 * row] = (float) slope(residual, levels[k], spread);
              pairs[k][2 * row + 1] =
                  (float) (1 / Math.max(Math.abs(residual) / spread, LEAST_RESIDUAL));
            }
          }
        };
    return new Descent(derivatives, Step.NEWTON);
  }

  /** In the labels' unit, as squared error's is, so that gamma and alpha keep their meaning. */
  private static double slope(double residual, double level, double spread) {
    return 2 * spread * (residual > 0 ? -level : residual < 0 ? 1 - level : 0);
  }

  /**
   * Lambda shrinks the quantile as it does a mean, and {@code l1} moves its level by a weight of
   * rows.
   */
  private static double value(Residuals leaf, double level, double lambda, double l1) {
    double shift = l1 / leaf.weight();
    double up = shift < level ? leaf.quantile(level - shift) : 0;
    double down = shift < 1 - level ? leaf.quantile(level + shift) : 0;
    return (up > 0 ? up : Math.min(0, down)) * leaf.weight() / (leaf.weight() + lambda);
  }
}
