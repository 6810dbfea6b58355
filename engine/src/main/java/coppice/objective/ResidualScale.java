package coppice.objective;

import java.io.Serializable;

/**
 * The size of one output's residuals in a round, for the losses with a kink: absolute error and the
 * quantiles.
 *
 * <p>XGBoost rounds the kink off within the squared mean root of the residuals, and takes Newton
 * steps. A few gross outliers make that mean far larger than the usual residual, and the loss is
 * then in effect the squared error. Such a round goes LightGBM's way: the tree is grown on the
 * residuals' signs, and each leaf takes the quantile of its rows' residuals.
 *
 * <p>The usual residual is that before any tree. The present one would not do: once most labels are
 * fitted almost exactly, as a mass of zeros soon is, all the others would pass for outliers, and
 * signs learn them far too slowly.
 *
 * @param bySign whether the round goes that way
 */
public record ResidualScale(double size, boolean bySign) implements Serializable {
  /** With normal residuals the ratio below is 0.6, and with exponential ones 0.57. */
  private static final double MOST_RATIO = 2;

  /**
   * XGBoost's scale, unless outliers have inflated it.
   *
   * @param smooth XGBoost's scale
   * @param usual the size that three in four of the first residuals other than 0 stay below
   * @param mayRefit false if the leaves must keep the values that the tree was grown with
   */
  public static ResidualScale of(double smooth, double usual, boolean mayRefit) {
    return smooth <= MOST_RATIO * usual
        ? new ResidualScale(smooth, false)
        : new ResidualScale(usual, mayRefit);
  }
}
