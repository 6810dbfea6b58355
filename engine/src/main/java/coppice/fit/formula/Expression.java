package coppice.fit.formula;

import coppice.base.math.PortableMath;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Arithmetic on a row's label, margin and weight, with its first two derivatives by the margin. It
 * is a list of steps, each of which reads earlier ones. Its results are the same bits on any JVM.
 *
 * <p>A product with a factor of 0 is 0, even if the other is infinite or undefined. So the term of
 * the class that a row does not have drops out, as its author means it to.
 */
public record Expression(List<Step> steps, int result) implements Serializable {
  /** All else that a text may hold is made of these. */
  enum Operation {
    CONSTANT,
    LABEL,
    MARGIN,
    WEIGHT,
    SUM,
    PRODUCT,
    POWER,
    EXP,
    LOG,
    SIGMOID,
    SOFTPLUS,
    LESS,
    IF
  }

  /**
   * The operands are positions of earlier steps, or 0 if unused. An exponent is free of the margin.
   */
  public record Step(Operation operation, int a, int b, int c, double constant)
      implements Serializable {}

  /** The most rows that are evaluated at once. */
  public static final int RUN = 256;

  /** Throws {@link BadInputException} if the text is no such arithmetic. */
  public static Expression parse(String text) {
    return new ExpressionParser(text).parse();
  }

  public boolean usesWeight() {
    return steps.stream().anyMatch(step -> step.operation == Operation.WEIGHT);
  }

  /** Room for one thread to evaluate it in. */
  public Run newRun() {
    return new Run(this);
  }

  /** By step and then row, the values and their two derivatives. */
  public static final class Run {
    private final Expression expression;
    private final double[][] values;
    private final double[][] slopes;
    private final double[][] curvatures;
    private final boolean usesWeight;

    private Run(Expression expression) {
      this.expression = expression;
      usesWeight = expression.usesWeight();
      values = new double[expression.steps.size()][RUN];
      slopes = new double[values.length][RUN];
      curvatures = new double[values.length][RUN];
    }

    /** These three are for a unit of weight, and go by a row's place in the last run. */
    public double[] values() {
      return values[expression.result];
    }

    public double[] slopes() {
      return slopes[expression.result];
    }

    public double[] curvatures() {
      return curvatures[expression.result];
    }

    /** Evaluates so many rows from {@code first} on. {@code weights} is empty if all are 1. */
    public void evaluate(
        double[] labels, double[] margins, double[] weights, int first, int count) {
      for (int s = 0; s < values.length; s++) {
        Step step = expression.steps.get(s);
        switch (step.operation) {
          case CONSTANT -> Arrays.fill(values[s], step.constant);
          case LABEL -> System.arraycopy(labels, first, values[s], 0, count);
          case MARGIN -> {
            System.arraycopy(margins, first, values[s], 0, count);
            Arrays.fill(slopes[s], 1);
          }
          case WEIGHT ->
              Arrays.setAll(
                  values[s], i -> weights.length == 0 || i >= count ? 1 : weights[first + i]);
          case SUM -> add(s, step, count);
          case PRODUCT -> multiply(s, step, count);
          case LESS -> Arrays.setAll(values[s], i -> values[step.a][i] < values[step.b][i] ? 1 : 0);
          case IF -> choose(s, step, count);
          default -> compose(s, step, count);
        }
      }
      for (int i = 0; usesWeight && i < count && weights.length > 0; i++) {
        double share = weights[first + i] == 0 ? 0 : 1 / weights[first + i];
        values()[i] = times(values()[i], share);
        slopes()[i] = times(slopes()[i], share);
        curvatures()[i] = times(curvatures()[i], share);
      }
    }

    private void add(int s, Step step, int count) {
      for (double[][] order : List.of(values, slopes, curvatures)) {
        double[] a = order[step.a];
        double[] b = order[step.b];
        double[] sum = order[s];
        for (int i = 0; i < count; i++) {
          sum[i] = a[i] + b[i];
        }
      }
    }

    private void multiply(int s, Step step, int count) {
      double[] a = values[step.a];
      double[] b = values[step.b];
      double[] da = slopes[step.a];
      double[] db = slopes[step.b];
      for (int i = 0; i < count; i++) {
        values[s][i] = times(a[i], b[i]);
        slopes[s][i] = times(da[i], b[i]) + times(a[i], db[i]);
        curvatures[s][i] =
            times(curvatures[step.a][i], b[i])
                + 2 * times(da[i], db[i])
                + times(a[i], curvatures[step.b][i]);
      }
    }

    private void choose(int s, Step step, int count) {
      for (int i = 0; i < count; i++) {
        int from = values[step.a][i] != 0 ? step.b : step.c;
        values[s][i] = values[from][i];
        slopes[s][i] = slopes[from][i];
        curvatures[s][i] = curvatures[from][i];
      }
    }

    /** A function of one step, by the chain rule. */
    private void compose(int s, Step step, int count) {
      for (int i = 0; i < count; i++) {
        double x = values[step.a][i];
        double value;
        double slope;
        double curvature;
        switch (step.operation) {
          case EXP -> {
            value = PortableMath.exp(x);
            slope = value;
            curvature = value;
          }
          case LOG -> {
            value = PortableMath.log(x);
            slope = 1 / x;
            curvature = 0;
          }
          case POWER -> {
            double exponent = values[step.b][i];
            value = power(x, exponent);
            slope = times(exponent, power(x, exponent - 1));
            curvature = times(exponent * (exponent - 1), power(x, exponent - 2));
          }
          default -> {
            // From the smaller tail, which keeps its bits.
            double odds = PortableMath.exp(-Math.abs(x));
            double large = 1 / (1 + odds);
            double small = odds * large;
            double sigmoid = x < 0 ? small : large;
            boolean soft = step.operation == Operation.SOFTPLUS;
            value =
                soft
                    ? Math.max(x, 0)
                        + (odds < 1e-5 ? odds - odds * odds / 2 : -PortableMath.log(large))
                    : sigmoid;
            slope = soft ? sigmoid : small * large;
            curvature = soft ? small * large : slope * (x < 0 ? large - small : small - large);
          }
        }
        double inner = slopes[step.a][i];
        values[s][i] = value;
        slopes[s][i] = times(slope, inner);
        // The square of a logarithm's argument may overflow where its own slope does not.
        double bend =
            step.operation == Operation.LOG
                ? -slopes[s][i] * slopes[s][i]
                : times(curvature, inner * inner);
        curvatures[s][i] = bend + times(slope, curvatures[step.a][i]);
      }
    }

    private static double times(double a, double b) {
      double product = a * b;
      return Double.isNaN(product) && (a == 0 || b == 0) ? 0 : product;
    }

    /** A whole exponent takes a negative base. */
    private static double power(double x, double exponent) {
      if (exponent != (int) exponent) {
        return PortableMath.exp(exponent * PortableMath.log(x));
      }
      double product = 1;
      for (long rest = Math.abs((long) exponent); rest > 0; rest >>= 1, x *= x) {
        product *= (rest & 1) == 1 ? x : 1;
      }
      return exponent < 0 ? 1 / product : product;
    }
  }
}
