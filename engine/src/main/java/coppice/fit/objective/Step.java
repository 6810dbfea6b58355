package coppice.fit.objective;

import coppice.base.math.PortableMath;
import java.io.Serializable;
import java.util.List;

/**
 * Turns the Newton step of some rows, -G / (H + lambda), into one that does not overshoot. The
 * result has the same sign, and is still to be multiplied by eta.
 */
public interface Step extends Serializable {
  /** For a loss whose hessians are never less than its curvature on the way. */
  Step NEWTON = new Within(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  double of(double newton, double eta);

  /** The step of one output. */
  static Step ofOutput(Step step, int output) {
    return step instanceof ByOutput own ? own.steps().get(output) : step;
  }

  /** For outputs that differ in their steps. Taken as a whole, it is Newton's. */
  record ByOutput(List<Step> steps) implements Step {
    @Override
    public double of(double newton, double eta) {
      return newton;
    }
  }

  /**
   * For a loss whose curvature changes by at most a factor of e over a distance of {@code unit}, as
   * the logistic loss's does over 1. Its minimum is then at least ln(1 + the Newton step) away, in
   * that unit, so no step goes further. Steps of up to two units are left alone: they miss by too
   * little to start a swing.
   */
  static Step damped(double unit) {
    return new Within(unit, 2 * unit);
  }

  /** See {@link #damped}. */
  record Within(double unit, double free) implements Step {
    @Override
    public double of(double newton, double eta) {
      double size = Math.abs(newton);
      if (eta * size <= free) {
        return newton;
      }
      double safe = Math.max(free, unit * PortableMath.log(1 + size / unit));
      return Math.copySign(Math.min(size, safe / eta), newton);
    }
  }
}
