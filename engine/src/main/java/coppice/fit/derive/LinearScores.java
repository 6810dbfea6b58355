package coppice.fit.derive;

import coppice.fit.binning.CrossFit;
import coppice.fit.execution.Workers;
import coppice.model.Addend;
import coppice.model.Derivation;
import coppice.model.Feature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Fits the linear score: a ridge regression on all inputs, which gives the trees the slanted
 * direction that they could only climb as a staircase. A category has a coefficient for each level,
 * which is its mean label, shrunk, and net of the other inputs. See {@link CrossFit} for the parts.
 */
final class LinearScores {
  /** In rows. They are tried in this order, while the parts that are left out do better. */
  private static final double[] PENALTIES = {600, 150, 40, 10, 2, 0.2};

  /** The parts that choose the penalty have about this many rows, if there are so many. */
  private static final int JUDGING_ROWS = 600;

  /** A score, and its derivation by part. */
  record Score(Feature feature, List<Derivation> byPart) {}

  private final List<Predictor> predictors;
  private final int[] parts;
  private final Ridge ridge;

  /** By predictor, its column of numbers and its column of codes in the ridge; -1 for none. */
  private final int[] numberColumns;

  private final int[] codeColumns;

  /** {@code units} are those of the predictors' rows. */
  LinearScores(List<Predictor> predictors, long[] units) {
    this.predictors = predictors;
    parts = Arrays.stream(units).mapToInt(CrossFit::partOf).toArray();
    List<double[]> numbers = new ArrayList<>();
    List<int[]> codes = new ArrayList<>();
    numberColumns = new int[predictors.size()];
    codeColumns = new int[predictors.size()];
    for (int p = 0; p < predictors.size(); p++) {
      numberColumns[p] = numbers.size();
      codeColumns[p] = codes.size();
      if (predictors.get(p) instanceof Predictor.Numeric own) {
        numbers.add(own.centered(scale(own)));
        if (Arrays.stream(own.values()).anyMatch(Double::isNaN)) {
          codes.add(
              Arrays.stream(own.values()).mapToInt(value -> Double.isNaN(value) ? 0 : 1).toArray());
        } else {
          codeColumns[p] = -1;
        }
      } else {
        numberColumns[p] = -1;
        codes.add(((Predictor.Categorical) predictors.get(p)).codes());
      }
    }
    ridge = new Ridge(units.length, numbers, codes);
  }

  /** By its deviation alone, a rare flag would all but escape the penalty. */
  private static double scale(Predictor.Numeric column) {
    return Math.max(column.spread(), (column.range().most() - column.range().least()) / 8);
  }

  /** Empty if there is nothing to learn, as when one part has all the rows of a class. */
  Optional<Score> fit(Response response, Workers workers) {
    List<Response> others =
        IntStream.range(0, CrossFit.PARTS).mapToObj(part -> rowsOf(response, part, false)).toList();
    double[][] fits = others.stream().map(ridge::constant).toArray(double[][]::new);
    int judges = Math.min(CrossFit.PARTS, 1 + JUDGING_ROWS * CrossFit.PARTS / parts.length);
    double best = Double.POSITIVE_INFINITY;
    double chosen = PENALTIES[0];
    for (double penalty : PENALTIES) {
      double[][] next = new double[judges][];
      double[] losses = new double[judges];
      workers.forEach(
          judges,
          (part, worker) -> {
            next[part] = ridge.fit(others.get(part), penalty, fits[part]);
            losses[part] = rowsOf(response, part, true).loss(ridge.margins(next[part]));
          });
      double loss = Arrays.stream(losses).reduce(0, Double::sum);
      if (!(loss < best)) {
        break;
      }
      best = loss;
      chosen = penalty;
      System.arraycopy(next, 0, fits, 0, judges);
    }
    double penalty = chosen;
    workers.forEach(
        fits.length - judges,
        (i, worker) ->
            fits[judges + i] = ridge.fit(others.get(judges + i), penalty, fits[judges + i]));
    double[] mean = new double[fits[0].length];
    Arrays.setAll(
        mean,
        i -> Arrays.stream(fits).mapToDouble(fit -> fit[i] / fits.length).reduce(0, Double::sum));
    double[] sizes = sizes(mean);
    double total = Arrays.stream(sizes).reduce(0, Double::sum);
    if (!(total > 0 && Double.isFinite(total + mean[0]) && pointsTheRightWay(response, fits))) {
      return Optional.empty();
    }
    double[] shares = Arrays.stream(sizes).map(size -> size / total).toArray();
    return Optional.of(
        new Score(
            Feature.made(
                response.name().isEmpty()
                    ? "linear_score"
                    : "linear_score(" + response.name() + ")",
                predictors.stream().map(Predictor::input).toList(),
                derivation(mean, shares)),
            Arrays.stream(fits).map(fit -> derivation(fit, shares)).toList()));
  }

  /**
   * Whether the rows that each fit left out rise with its score. By chance they may fall, and trees
   * would learn that as readily.
   */
  private boolean pointsTheRightWay(Response response, double[][] fits) {
    double[] gradients = new double[parts.length];
    response.derive(ridge.margins(ridge.constant(response)), gradients, new double[parts.length]);
    double slope = 0;
    for (int part = 0; part < fits.length; part++) {
      double[] margins = ridge.margins(fits[part]);
      double mean = Arrays.stream(margins).reduce(0, Double::sum) / margins.length;
      for (int row = 0; row < margins.length; row++) {
        slope += parts[row] == part ? gradients[row] * (margins[row] - mean) : 0;
      }
    }
    return slope < 0;
  }

  /** The response with weight only in one part, or only outside it. */
  private Response rowsOf(Response response, int part, boolean inside) {
    double[] weights = new double[parts.length];
    Arrays.setAll(weights, row -> (parts[row] == part) == inside ? response.weights()[row] : 0);
    return response.withWeights(weights);
  }

  /** By predictor, the sum of the squares of what it adds. */
  private double[] sizes(double[] coefficients) {
    double[] sizes = new double[predictors.size()];
    for (int p = 0; p < sizes.length; p++) {
      Addend addend = addend(p, coefficients, 0);
      double[] terms =
          predictors.get(p) instanceof Predictor.Categorical own
              ? Arrays.stream(own.codes())
                  .mapToDouble(
                      code -> code == 0 ? addend.missing() : addend.of(own.levels().get(code - 1)))
                  .toArray()
              : Arrays.stream(((Predictor.Numeric) predictors.get(p)).values())
                  .map(addend::of)
                  .toArray();
      sizes[p] = Arrays.stream(terms).reduce(0, (sum, term) -> sum + term * term);
    }
    return sizes;
  }

  private Derivation derivation(double[] coefficients, double[] shares) {
    return new Derivation(
        Derivation.Kind.LINEAR,
        "",
        0,
        IntStream.range(0, shares.length)
            .mapToObj(p -> addend(p, coefficients, shares[p]))
            .toList());
  }

  /** Levels are centered on all the rows, so that the parts' scores agree without an intercept. */
  private Addend addend(int p, double[] coefficients, double share) {
    int start = codeColumns[p] < 0 ? 0 : ridge.start(codeColumns[p]);
    if (predictors.get(p) instanceof Predictor.Numeric own) {
      double missing = codeColumns[p] < 0 ? 0 : coefficients[start] - coefficients[start + 1];
      return new Addend(
          share,
          missing,
          coefficients[1 + numberColumns[p]] / scale(own),
          own.center(),
          own.range().least(),
          own.range().most(),
          Map.of());
    }
    Predictor.Categorical own = (Predictor.Categorical) predictors.get(p);
    double mean =
        Arrays.stream(own.codes())
                .mapToDouble(code -> coefficients[start + code])
                .reduce(0, Double::sum)
            / parts.length;
    Map<String, Double> levels = new HashMap<>();
    own.levels()
        .forEach(level -> levels.put(level, coefficients[start + 1 + levels.size()] - mean));
    return new Addend(share, coefficients[start] - mean, 0, 0, 0, 0, levels);
  }
}
