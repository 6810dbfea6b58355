package coppice.fit.linear;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Minimises a smooth convex function plus an L1 penalty within bounds, by projected L-BFGS. The
 * penalty is smooth inside an orthant, so a step treats the orthant as one more box.
 */
public final class Minimizer {
  private static final int MEMORY = 10;
  private static final int MOST_HALVINGS = 30;
  private static final double SUFFICIENT_FALL = 1e-4;
  private static final double LEAST_SLOPE = 1e-10;

  /** The smooth part. */
  public interface Function {
    /** Returns the value, and fills the gradient. */
    double at(double[] x, double[] gradient);
  }

  /** A step, and the change in the gradient along it. */
  private record Pair(double[] step, double[] change) {}

  private final Function function;
  private final double[] penalties;
  private final double[] lower;
  private final double[] upper;
  private final Deque<Pair> pairs = new ArrayDeque<>();
  private final List<Double> values = new ArrayList<>();
  private double[] x;
  private double[] gradient;
  private boolean stalled;

  /** The variables should be scaled so that the curvature of each is about 1. */
  Minimizer(Function function, double[] penalties, double[] lower, double[] upper, double[] start) {
    this.function = function;
    this.penalties = penalties;
    this.lower = lower;
    this.upper = upper;
    x =
        IntStream.range(0, start.length)
            .mapToDouble(i -> Math.max(lower[i], Math.min(upper[i], start[i])))
            .toArray();
    gradient = new double[x.length];
    values.add(total(x, gradient));
  }

  /** The lowest point of a function with no penalty and no upper bounds, in up to so many steps. */
  public static double[] solve(
      Function function, double[] lower, double[] start, int steps, double tolerance) {
    double[] upper = new double[start.length];
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    Minimizer minimizer = new Minimizer(function, new double[start.length], lower, upper, start);
    for (int step = 0; step < steps && !minimizer.hasConverged(tolerance); step++) {
      minimizer.step();
    }
    return minimizer.position();
  }

  double[] position() {
    return x;
  }

  double value() {
    return values.get(values.size() - 1);
  }

  /** Whether the slope, or the fall over the last steps, is at most this share of the value. */
  boolean hasConverged(double tolerance) {
    double steepest = Arrays.stream(slopes()).map(Math::abs).max().orElse(0);
    return stalled
        || steepest <= Math.max(LEAST_SLOPE, tolerance * value())
        || (values.size() > MEMORY
            && values.get(values.size() - 1 - MEMORY) - value() <= tolerance * value());
  }

  /** Takes a step, unless rounding hides every further fall. */
  void step() {
    double[] slopes = slopes();
    if (!search(direction(slopes), slopes)) {
      boolean steepestFailed = pairs.isEmpty();
      pairs.clear();
      stalled = steepestFailed || !search(direction(slopes), slopes);
    }
  }

  private double total(double[] point, double[] pointGradient) {
    double total = function.at(point, pointGradient);
    for (int i = 0; i < point.length; i++) {
      total += penalties[i] * Math.abs(point[i]);
    }
    return total;
  }

  /** Each variable's slope on the side to which it can go down, or 0. */
  private double[] slopes() {
    double[] slopes = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      double upward = gradient[i] + (x[i] >= 0 ? penalties[i] : -penalties[i]);
      double downward = gradient[i] + (x[i] > 0 ? penalties[i] : -penalties[i]);
      slopes[i] =
          upward < 0 && x[i] < upper[i] ? upward : downward > 0 && x[i] > lower[i] ? downward : 0;
    }
    return slopes;
  }

  private boolean isAtEdge(int i) {
    return x[i] == lower[i] || x[i] == upper[i] || (x[i] == 0 && penalties[i] > 0);
  }

  /** The two-loop recursion, among the variables that are free to move. */
  private double[] direction(double[] slopes) {
    int[] free = IntStream.range(0, x.length).filter(i -> slopes[i] != 0 || !isAtEdge(i)).toArray();
    List<Pair> usable =
        pairs.stream()
            .filter(
                pair ->
                    dot(pair.step, pair.change, free) > 1e-10 * dot(pair.change, pair.change, free))
            .toList();
    double[] direction = Arrays.stream(slopes).map(slope -> -slope).toArray();
    double[] shares = new double[usable.size()];
    for (int p = usable.size() - 1; p >= 0; p--) {
      Pair pair = usable.get(p);
      shares[p] = dot(pair.step, direction, free) / dot(pair.step, pair.change, free);
      addTo(direction, -shares[p], pair.change, free);
    }
    if (!usable.isEmpty()) {
      Pair last = usable.get(usable.size() - 1);
      addTo(
          direction,
          dot(last.step, last.change, free) / dot(last.change, last.change, free) - 1,
          direction,
          free);
    }
    for (int p = 0; p < usable.size(); p++) {
      Pair pair = usable.get(p);
      addTo(
          direction,
          shares[p] - dot(pair.change, direction, free) / dot(pair.step, pair.change, free),
          pair.step,
          free);
    }
    for (int i : free) {
      direction[i] = isAtEdge(i) && direction[i] * slopes[i] > 0 ? 0 : direction[i];
    }
    return direction;
  }

  /** Halves the step until the value falls enough, and returns whether it did. */
  private boolean search(double[] direction, double[] slopes) {
    double[] next = new double[x.length];
    double[] nextGradient = new double[x.length];
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      double expected = 0;
      for (int i = 0; i < x.length; i++) {
        double moved = x[i] + Math.scalb(direction[i], -halvings);
        next[i] =
            Math.max(
                lower[i], Math.min(upper[i], penalties[i] > 0 && moved * x[i] < 0 ? 0 : moved));
        expected += slopes[i] * (next[i] - x[i]);
      }
      if (Math.abs(expected) < Math.ulp(value())) {
        return false;
      }
      double value = expected < 0 ? total(next, nextGradient) : Double.NaN;
      if (value < value() + SUFFICIENT_FALL * expected) {
        remember(next, nextGradient, value);
        return true;
      }
    }
    return false;
  }

  private void remember(double[] next, double[] nextGradient, double value) {
    double[] step = new double[x.length];
    double[] change = new double[x.length];
    Arrays.setAll(step, i -> next[i] - x[i]);
    Arrays.setAll(change, i -> nextGradient[i] - gradient[i]);
    pairs.add(new Pair(step, change));
    if (pairs.size() > MEMORY) {
      pairs.remove();
    }
    x = next;
    gradient = nextGradient;
    values.add(value);
  }

  private static double dot(double[] a, double[] b, int[] among) {
    double sum = 0;
    for (int i : among) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static void addTo(double[] target, double factor, double[] addend, int[] among) {
    for (int i : among) {
      target[i] += factor * addend[i];
    }
  }
}
