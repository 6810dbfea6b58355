package coppice.fit.objective;

import java.util.function.Supplier;

/**
 * The residuals at a leaf, and how far they bear a step out.
 *
 * <p>A tree searches so many sets of rows that sooner or later it gathers several gross outliers in
 * a small leaf, and the 0.9 quantile of ten rows is nearly their largest. So a step ends at a
 * fence, which the middle rows set and no few can move.
 *
 * @param around those of the lowest node on its path that has {@link #ENOUGH_ROWS}, or else of the
 *     root
 */
public record Leaf(Residuals own, Supplier<Residuals> around) {
  public static final int ENOUGH_ROWS = 40;

  private static final double STANDARD_ERRORS = 5;
  private static final double LAST_ROWS = 5;
  private static final double TUKEY = 2.5;

  /** A leaf of too few rows goes at most this many times the usual residual around it. */
  private static final double USUAL_RESIDUALS = 10;

  /** A step toward the quantile at {@code level}, cut short at the fence. */
  double fenced(double step, double level) {
    double size = Math.min(Math.abs(step), fence(Math.signum(step), level));
    if (size > 0 && own.rows() < ENOUGH_ROWS) {
      Residuals near = around.get();
      size =
          Math.min(size, USUAL_RESIDUALS * Math.max(Math.abs(near.quantile(0.5)), near.spread()));
    }
    return Math.signum(step) * size;
  }

  /**
   * Tukey's fence in one direction, for the rows that are surely short of the quantile. Those end
   * five standard errors before its level, or at half of it, and before the last five rows. So a
   * large leaf is hardly held back, and a small one goes by its nearer half.
   */
  private double fence(double sign, double level) {
    double ahead = sign > 0 ? level : 1 - level;
    double rows = (double) own.rows();
    double doubt = STANDARD_ERRORS * Math.sqrt(level * (1 - level) / rows);
    double sure = Math.min(Math.max(ahead - doubt, ahead / 2), 1 - LAST_ROWS / rows);
    if (sure <= 0) {
      return 0;
    }
    double edge = sign * own.quantile(sign > 0 ? sure : 1 - sure);
    double middle = sign * own.quantile(sign > 0 ? sure / 2 : 1 - sure / 2);
    return Math.max(0, edge + TUKEY * (edge - middle));
  }
}
