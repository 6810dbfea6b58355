package coppice.fit.derive;

import coppice.base.math.Cuts;
import coppice.model.Derivation;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Link;
import coppice.read.value.Numbers;
import coppice.table.Column;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Chooses sums, differences, products and ratios of two numbers.
 *
 * <p>It first fits an additive model, with a line and a step function of each input. That shows
 * which numbers are the most useful, and leaves residuals that no input explains alone. Then it
 * takes the candidate whose own step function explains most of those, adds that to the model, and
 * so on while the gain is beyond chance.
 */
final class ArithmeticScreen {
  private static final int MOST_NUMBERS = 12;
  private static final int MOST_FEATURES = 16;
  private static final int MOST_STEPS = 24;
  private static final int SWEEPS = 3;

  /** Trees combine a number of fewer values with others by themselves. */
  private static final int LEAST_VALUES = 5;

  /** The rows by which each step is pulled to 0. */
  private static final double DAMPING_ROWS = 10;

  /**
   * A gain must be so many standard deviations above that of noise. Held-out rows judge the rest.
   */
  private static final double LEAST_DEVIATIONS = 1;

  /** The bin of each row, of which 0 is for missing values. */
  private record Binned(char[] bins, int count) {}

  private record Candidate(Feature feature, Binned values) {}

  private final List<Column> inputs;
  private final List<Fit> fits;
  private final int steps;

  /** The model of one response. */
  private static final class Fit {
    final Response response;
    final double[] margins;
    final double[] gradients;
    final double[] hessians;
    double damping;

    /** What a step gains by chance. */
    double noise;

    Fit(Response response) {
      this.response = response;
      margins = new double[response.size()];
      gradients = new double[response.size()];
      hessians = new double[response.size()];
      Arrays.fill(margins, response.start());
      update();
    }

    private void update() {
      response.derive(margins, gradients, hessians);
      double squares = 0;
      double curvature = 0;
      for (int row = 0; row < margins.length; row++) {
        squares += gradients[row] * gradients[row];
        curvature += hessians[row];
      }
      damping = DAMPING_ROWS * curvature / margins.length;
      noise = squares / curvature;
    }

    /** By bin, the sums of the gradients and of the hessians. */
    private double[] sums(Binned column) {
      double[] sums = new double[2 * column.count];
      char[] bins = column.bins;
      for (int row = 0; row < bins.length; row++) {
        sums[2 * bins[row]] += gradients[row];
        sums[2 * bins[row] + 1] += hessians[row];
      }
      return sums;
    }

    /** What a step function of a column would gain, in units of chance. */
    double gain(Binned column) {
      double[] sums = sums(column);
      double gain = 0;
      for (int at = 0; at < sums.length; at += 2) {
        gain += sums[at] * sums[at] / (sums[at + 1] + damping);
      }
      return gain / noise;
    }

    /** Adds that function. Under a link, a step of more than 1 may overshoot. */
    void add(Binned column) {
      double[] sums = sums(column);
      double most = response.link() == Link.IDENTITY ? Double.POSITIVE_INFINITY : 1;
      double[] values = new double[column.count];
      Arrays.setAll(
          values,
          bin -> Math.max(-most, Math.min(most, sums[2 * bin] / (sums[2 * bin + 1] + damping))));
      for (int row = 0; row < margins.length; row++) {
        margins[row] -= values[column.bins[row]];
      }
      update();
    }

    /**
     * Adds a multiple of some values, and returns its gain. Steps alone would leave much of a long
     * tail.
     */
    double addSlope(double[] values) {
      double gradient = 0;
      double hessian = damping;
      for (int row = 0; row < values.length; row++) {
        gradient += gradients[row] * values[row];
        hessian += hessians[row] * values[row] * values[row];
      }
      double most = response.link() == Link.IDENTITY ? Double.POSITIVE_INFINITY : 0.25;
      double slope = Math.max(-most, Math.min(most, gradient / hessian));
      double gain = slope * gradient / noise;
      for (int row = 0; row < values.length; row++) {
        margins[row] -= slope * values[row];
      }
      update();
      return gain;
    }
  }

  ArithmeticScreen(List<Column> inputs, List<Response> responses) {
    this.inputs = inputs;
    fits = responses.stream().filter(own -> Double.isFinite(own.start())).map(Fit::new).toList();
    steps = (int) Math.max(5, Math.min(MOST_STEPS, Math.sqrt(responses.get(0).size()) / 3));
  }

  /** {@code allowed} says whether two inputs may be the factors of a feature. */
  List<Feature> choose(List<Predictor> predictors, Predicate<List<Integer>> allowed) {
    List<Predictor.Numeric> useful = fitAdditive(predictors);
    List<Candidate> candidates = new ArrayList<>();
    for (Predictor.Numeric a : useful) {
      for (Predictor.Numeric b : useful) {
        if (a.input() < b.input() && allowed.test(List.of(a.input(), b.input()))) {
          candidates.addAll(candidates(a, b));
        }
      }
    }
    double chance = (double) steps * fits.size();
    List<Feature> chosen = new ArrayList<>();
    while (chosen.size() < MOST_FEATURES && !candidates.isEmpty()) {
      double[] gains = candidates.stream().mapToDouble(own -> gain(own.values)).toArray();
      int best =
          IntStream.range(0, gains.length)
              .reduce((a, b) -> gains[b] > gains[a] ? b : a)
              .orElseThrow();
      if (!(gains[best] > chance + LEAST_DEVIATIONS * Math.sqrt(2 * chance))) {
        break;
      }
      Candidate taken = candidates.remove(best);
      chosen.add(taken.feature);
      fits.forEach(fit -> fit.add(taken.values));
    }
    return chosen;
  }

  /** Returns the numbers that gain most in it. */
  private List<Predictor.Numeric> fitAdditive(List<Predictor> predictors) {
    List<Binned> columns = predictors.stream().map(this::binned).toList();
    double[] gains = new double[columns.size()];
    List<Integer> order = IntStream.range(0, gains.length).boxed().toList();
    double[] alone =
        columns.stream().mapToDouble(own -> gain(own) - own.count * fits.size()).toArray();
    order = order.stream().sorted(Comparator.comparingDouble(p -> -alone[p])).toList();
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int p : order) {
        if (predictors.get(p) instanceof Predictor.Numeric own
            && columns.get(p).count > LEAST_VALUES) {
          double[] values = own.centered(own.spread());
          gains[p] += fits.stream().mapToDouble(fit -> fit.addSlope(values)).reduce(0, Double::sum);
        }
        gains[p] += gain(columns.get(p));
        fits.forEach(fit -> fit.add(columns.get(p)));
      }
    }
    return order.stream()
        .filter(
            p ->
                predictors.get(p) instanceof Predictor.Numeric
                    && columns.get(p).count > LEAST_VALUES)
        .sorted(Comparator.comparingDouble(p -> -gains[p]))
        .limit(MOST_NUMBERS)
        .map(p -> (Predictor.Numeric) predictors.get(p))
        .toList();
  }

  private double gain(Binned column) {
    return fits.stream().mapToDouble(fit -> fit.gain(column)).reduce(0, Double::sum);
  }

  /** Of two times only the difference means anything, and of a time and a number nothing. */
  private List<Candidate> candidates(Predictor.Numeric a, Predictor.Numeric b) {
    if (isTime(a) || isTime(b)) {
      return isTime(a) && isTime(b) ? List.of(sum(a, -1, b)) : List.of();
    }
    List<Candidate> all = new ArrayList<>();
    all.add(candidate(a, " * ", b, new Derivation(Derivation.Kind.PRODUCT, "")));
    Derivation ratio = new Derivation(Derivation.Kind.RATIO, "");
    all.add(zeros(b) <= zeros(a) ? candidate(a, " / ", b, ratio) : candidate(b, " / ", a, ratio));
    double scale = a.spread() / b.spread();
    if (scale > 0.1 && scale < 10) {
      all.addAll(List.of(sum(a, -1, b), sum(a, 1, b)));
    }
    if ((scale < 0.8 || scale > 1.25) && Double.isFinite(scale)) {
      double rounded = new BigDecimal(scale).round(new MathContext(2)).doubleValue();
      all.addAll(List.of(sum(a, -rounded, b), sum(a, rounded, b)));
    }
    return all;
  }

  private boolean isTime(Predictor predictor) {
    return inputs.get(predictor.input()).type() == FeatureType.TIME;
  }

  private static long zeros(Predictor.Numeric column) {
    return Arrays.stream(column.values()).filter(value -> value == 0).count();
  }

  private Candidate sum(Predictor.Numeric a, double scale, Predictor.Numeric b) {
    String sign =
        (scale < 0 ? " - " : " + ")
            + (Math.abs(scale) == 1 ? "" : Numbers.text(Math.abs(scale)) + " * ");
    return candidate(a, sign, b, new Derivation(Derivation.Kind.SUM, "", scale, List.of()));
  }

  private Candidate candidate(
      Predictor.Numeric a, String sign, Predictor.Numeric b, Derivation derivation) {
    double[] values = new double[a.values().length];
    for (int row = 0; row < values.length; row++) {
      values[row] = derivation.of(a.values()[row], b.values()[row]);
    }
    String name = inputs.get(a.input()).name() + sign + inputs.get(b.input()).name();
    return new Candidate(
        Feature.made(name, List.of(a.input(), b.input()), derivation), binned(values, steps));
  }

  /** An input gets finer steps than a candidate, so that none gains by what they would leave. */
  private Binned binned(Predictor predictor) {
    if (predictor instanceof Predictor.Categorical own) {
      char[] bins = new char[own.codes().length];
      for (int row = 0; row < bins.length; row++) {
        bins[row] = (char) own.codes()[row];
      }
      return new Binned(bins, own.levels().size() + 1);
    }
    return binned(((Predictor.Numeric) predictor).values(), 2 * steps);
  }

  /** The cuts are quantiles of a few of the values. */
  private static Binned binned(double[] values, int steps) {
    int looked = Math.min(values.length, 16 * steps);
    double[] some = new double[looked];
    int count = 0;
    for (int i = 0; i < looked; i++) {
      some[count] = values[(int) ((long) i * values.length / looked)] + 0.0;
      count += Double.isNaN(some[count]) ? 0 : 1;
    }
    Arrays.sort(some, 0, count);
    double[] cuts = new double[steps];
    int found = 0;
    for (int step = 1; step < steps && count > 0; step++) {
      cuts[found] = some[step * count / steps];
      found += cuts[found] > (found == 0 ? some[0] : cuts[found - 1]) ? 1 : 0;
    }
    int[] ranks = new int[values.length];
    Cuts.of(Arrays.copyOf(cuts, found)).bins(values, 0, values.length, ranks);
    char[] bins = new char[values.length];
    for (int row = 0; row < bins.length; row++) {
      bins[row] = (char) ranks[row];
    }
    return new Binned(bins, found + 2);
  }
}
