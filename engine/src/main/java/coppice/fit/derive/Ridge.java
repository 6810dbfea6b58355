package coppice.fit.derive;

import java.util.Arrays;
import java.util.List;

/**
 * A linear model with an L2 penalty, fitted by Newton's method with conjugate gradients. Those need
 * only products with the columns, so thousands of levels cost no more than their rows.
 *
 * <p>The coefficients are the intercept, one for each column of numbers, and then those of each
 * column of codes, one for each code.
 */
final class Ridge {
  private static final int MOST_STEPS = 8;
  private static final int MOST_DIRECTIONS = 40;

  /** A step is found once its residual's square has fallen to this share. */
  private static final double STEP_PRECISION = 1e-2;

  /** The fit ends with a step that gains less than this share of all before it. */
  private static final double PRECISION = 1e-2;

  private final double[][] numbers;
  private final int[][] codes;

  /** By column of codes its first coefficient, and then the number of coefficients. */
  private final int[] starts;

  private final int rows;

  Ridge(int rows, List<double[]> numbers, List<int[]> codes) {
    this.rows = rows;
    this.numbers = numbers.toArray(double[][]::new);
    this.codes = codes.toArray(int[][]::new);
    starts = new int[codes.size() + 1];
    starts[0] = 1 + numbers.size();
    for (int c = 0; c < codes.size(); c++) {
      starts[c + 1] = starts[c] + Arrays.stream(codes.get(c)).max().orElse(0) + 1;
    }
  }

  /** Where the coefficients of a column of codes start. */
  int start(int column) {
    return starts[column];
  }

  /** The coefficients of the best constant. */
  double[] constant(Response response) {
    double[] coefficients = new double[starts[codes.length]];
    coefficients[0] = response.start();
    return coefficients;
  }

  /** Each coefficient is pulled to 0 as if by {@code penalty} more rows of the usual kind. */
  double[] fit(Response response, double penalty, double[] from) {
    double[] gradients = new double[rows];
    double[] hessians = new double[rows];
    response.derive(margins(constant(response)), gradients, hessians);
    double lambda = penalty * Arrays.stream(hessians).reduce(0, Double::sum) / rows;
    double[] now = from;
    double[] margins = margins(now);
    double first = response.loss(margins) + penalty(now, lambda);
    double loss = first;
    for (int step = 0; step < MOST_STEPS; step++) {
      response.derive(margins, gradients, hessians);
      double[] move = newtonStep(now, gradients, hessians, lambda);
      double before = loss;
      for (double length = 1; length > 0.01 && loss == before; length /= 2) {
        double[] next = plus(now, length, move);
        double[] moved = margins(next);
        double reached = response.loss(moved) + penalty(next, lambda);
        if (reached < loss) {
          now = next;
          margins = moved;
          loss = reached;
        }
      }
      if (!(before - loss > PRECISION * (first - loss))) {
        break;
      }
    }
    return now;
  }

  private static double penalty(double[] coefficients, double lambda) {
    return lambda * (dot(coefficients, coefficients) - coefficients[0] * coefficients[0]) / 2;
  }

  private double[] newtonStep(double[] now, double[] gradients, double[] hessians, double lambda) {
    double[] move = new double[now.length];
    double[] residual = plus(move, -1, penalized(sums(gradients), lambda, now));
    double[] ones = new double[now.length];
    Arrays.fill(ones, 1);
    // The numbers have a variance of about 1, so the intercept's curvature serves for theirs.
    double[] diagonal = sums(hessians);
    Arrays.fill(diagonal, 1, starts[0], diagonal[0]);
    diagonal = penalized(diagonal, lambda, ones);
    double[] direction = over(residual, diagonal);
    double size = dot(residual, direction);
    double enough = STEP_PRECISION * size;
    for (int i = 0; i < MOST_DIRECTIONS && size > enough; i++) {
      double[] along = margins(direction);
      for (int row = 0; row < rows; row++) {
        along[row] *= hessians[row];
      }
      double[] curvature = penalized(sums(along), lambda, direction);
      double length = size / dot(direction, curvature);
      move = plus(move, length, direction);
      residual = plus(residual, -length, curvature);
      double[] scaled = over(residual, diagonal);
      double next = dot(residual, scaled);
      direction = plus(scaled, next / size, direction);
      size = next;
    }
    return move;
  }

  /** By row. */
  double[] margins(double[] coefficients) {
    double[] margins = new double[rows];
    Arrays.fill(margins, coefficients[0]);
    for (int n = 0; n < numbers.length; n++) {
      addTo(margins, coefficients[1 + n], numbers[n]);
    }
    for (int c = 0; c < codes.length; c++) {
      int[] column = codes[c];
      for (int row = 0, start = starts[c]; row < rows; row++) {
        margins[row] += coefficients[start + column[row]];
      }
    }
    return margins;
  }

  /** By coefficient, the sum of its column times a value of each row. */
  private double[] sums(double[] byRow) {
    double[] sums = new double[starts[codes.length]];
    for (double value : byRow) {
      sums[0] += value;
    }
    for (int n = 0; n < numbers.length; n++) {
      sums[1 + n] = dot(numbers[n], byRow);
    }
    for (int c = 0; c < codes.length; c++) {
      int[] column = codes[c];
      for (int row = 0, start = starts[c]; row < rows; row++) {
        sums[start + column[row]] += byRow[row];
      }
    }
    return sums;
  }

  /** The intercept has no penalty. */
  private static double[] penalized(double[] sums, double lambda, double[] coefficients) {
    double[] result = plus(sums, lambda, coefficients);
    result[0] = sums[0];
    return result;
  }

  private static double[] plus(double[] a, double factor, double[] b) {
    double[] result = a.clone();
    addTo(result, factor, b);
    return result;
  }

  private static void addTo(double[] a, double factor, double[] b) {
    for (int i = 0; i < a.length; i++) {
      a[i] += factor * b[i];
    }
  }

  private static double[] over(double[] a, double[] b) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] / b[i];
    }
    return result;
  }

  /** In four sums, which do not wait for each other. */
  private static double dot(double[] a, double[] b) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      first += a[i] * b[i];
    }
    return first + second + third + fourth;
  }
}
