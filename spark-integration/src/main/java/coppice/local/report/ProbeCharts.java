package coppice.local.report;

import coppice.base.message.Names;
import coppice.fit.evaluation.Evaluator;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Importance;
import coppice.model.Link;
import coppice.model.Model;
import coppice.read.decode.RowDecoder;
import coppice.read.decode.UsedFeatures;
import coppice.read.value.Numbers;
import coppice.score.Scorer;
import coppice.table.Row;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What happens to the scores of the sampled rows when one input is changed. */
final class ProbeCharts {
  /** The inputs with the most gain are shuffled, since each costs a scoring of the sample. */
  private static final int MOST_SHUFFLED = 24;

  private static final int MOST_LISTED = 12;
  private static final int SHUFFLES = 2;
  private static final int MOST_CURVES = 6;
  private static final int CURVE_ROWS = 200;
  private static final int CURVE_POINTS = 24;
  private static final int MOST_CATEGORIES = 8;

  private final Scorer scorer;
  private final Model model;
  private final List<Feature> inputs;

  /** In the order of their hashes, which is a random one. */
  private final List<SampledRow> sample;

  /** The inputs that the model reads, from the most important down. */
  private final List<Integer> ranked;

  private final Row scratch;

  ProbeCharts(Scorer scorer, List<SampledRow> sample) {
    this.scorer = scorer;
    this.sample = sample;
    model = scorer.model();
    inputs = model.schema().inputs();
    UsedFeatures used = new UsedFeatures(model);
    List<Double> gains = List.copyOf(model.importances(Importance.TOTAL_GAIN).values());
    ranked =
        IntStream.range(0, sample.isEmpty() ? 0 : inputs.size())
            .filter(f -> used.slot(f) >= 0)
            .boxed()
            .sorted(Comparator.comparingDouble(f -> -gains.get(f)))
            .toList();
    scratch = new Row(inputs.size());
  }

  /** Nothing for a ranker, whose metrics need whole queries. */
  List<Html> permutationImportance(List<Scorer> models) {
    if (ranked.isEmpty() || model.objective().contains("rank")) {
      return List.of();
    }
    Evaluator evaluator = new Evaluator(model, Map.of());
    Map.Entry<String, Double> before = loss(evaluator, models, ranked.get(0), 0);
    Map<Integer, Double> rises = new LinkedHashMap<>();
    for (int f : ranked.subList(0, Math.min(MOST_SHUFFLED, ranked.size()))) {
      rises.put(
          f,
          IntStream.rangeClosed(1, SHUFFLES)
              .mapToDouble(
                  shift -> loss(evaluator, models, f, shift).getValue() - before.getValue())
              .average()
              .orElseThrow());
    }
    List<Map.Entry<Integer, Double>> listed =
        rises.entrySet().stream()
            .filter(own -> Double.isFinite(own.getValue()))
            .sorted(Map.Entry.<Integer, Double>comparingByValue().reversed())
            .limit(MOST_LISTED)
            .toList();
    return listed.isEmpty()
        ? List.of()
        : List.of(
            Html.card(
                "Permutation importance",
                "How much the "
                    + before.getKey()
                    + (model.schema().labels().isEmpty()
                        ? ""
                        : " for " + Names.quote(model.schema().labels().get(0)))
                    + " of "
                    + Numbers.count(sample.size(), "row")
                    + " rises from "
                    + Html.brief(before.getValue())
                    + " when a column is shuffled.",
                Plot.bars(
                    "rise",
                    listed.stream().map(own -> inputs.get(own.getKey()).name()).toList(),
                    listed.stream().mapToDouble(Map.Entry::getValue).toArray(),
                    520)));
  }

  /** The loss when each row has one input from the row so many places after it. */
  private Map.Entry<String, Double> loss(
      Evaluator evaluator, List<Scorer> models, int input, int shift) {
    double[][] margins = new double[model.outputs()][sample.size()];
    double[] ofRow = new double[margins.length];
    for (int r = 0; r < sample.size(); r++) {
      SampledRow row = sample.get(r);
      models
          .get(row.judge())
          .margins(
              row.into(scratch, input, value(sample.get((r + shift) % sample.size()), input)),
              ofRow);
      for (int k = 0; k < ofRow.length; k++) {
        margins[k][r] = ofRow[k];
      }
    }
    return evaluator.firstMetric(
        sample.stream().mapToDouble(SampledRow::label).toArray(),
        sample.stream().mapToDouble(SampledRow::weight).toArray(),
        margins);
  }

  private Object value(SampledRow row, int input) {
    return row.value(input, inputs.get(input).type() == FeatureType.TEXT);
  }

  List<Html> partialDependence() {
    RowDecoder decoder = new RowDecoder(model.schema());
    return ranked.stream()
        .filter(f -> !decoder.isFreeText(f))
        .limit(MOST_CURVES)
        .map(f -> inputs.get(f).isCategorical() ? ofCategories(f) : ofNumbers(f, decoder))
        .toList();
  }

  /** By output, the mean prediction if every row had this value. */
  private double[] meanAt(int input, Object value) {
    List<SampledRow> rows = sample.subList(0, Math.min(CURVE_ROWS, sample.size()));
    double total = rows.stream().mapToDouble(SampledRow::weight).sum();
    double[] means = new double[model.outputs()];
    double[] predictions = new double[means.length];
    for (SampledRow row : rows) {
      scorer.predict(row.into(scratch, input, value), predictions);
      Arrays.setAll(means, k -> means[k] + predictions[k] * row.weight() / total);
    }
    return means;
  }

  private Html ofNumbers(int input, RowDecoder decoder) {
    Feature feature = inputs.get(input);
    double[] sorted =
        sample.stream()
            .map(row -> value(row, input))
            .mapToDouble(value -> decoder.object(input, value))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double[] grid =
        IntStream.range(0, sorted.length == 0 ? 0 : CURVE_POINTS)
            .mapToDouble(i -> sorted[(2 * i + 1) * sorted.length / (2 * CURVE_POINTS)])
            .distinct()
            .toArray();
    List<double[]> means = Arrays.stream(grid).mapToObj(value -> meanAt(input, value)).toList();
    int outputs = Math.min(Observations.MOST_CLASSES, model.outputs());
    Plot plot =
        new Plot(
            Axis.of(feature.name(), Arrays.stream(grid), feature.type() == FeatureType.TIME),
            Axis.of(
                "mean prediction",
                means.stream().flatMapToDouble(own -> Arrays.stream(own, 0, outputs)),
                false),
            360);
    Map<String, String> keys = new LinkedHashMap<>();
    for (int k = 0; k < outputs; k++) {
      int output = k;
      List<double[]> points =
          IntStream.range(0, grid.length)
              .mapToObj(i -> new double[] {grid[i], means.get(i)[output]})
              .toList();
      plot.line("c" + k, points).dots("c" + k, points);
      keys.put(outputName(k), "c" + k);
    }
    return Html.card(
        feature.name(),
        "The mean prediction if every row had this value.",
        plot.svg(),
        Html.legend(outputs > 1 ? keys : Map.of()));
  }

  /** Of several outputs, the one that the categories move most. */
  private Html ofCategories(int input) {
    Feature feature = inputs.get(input);
    List<String> names = feature.categories().stream().limit(MOST_CATEGORIES).toList();
    List<double[]> means =
        names.stream()
            .map(
                name ->
                    meanAt(
                        input,
                        feature.type() == FeatureType.TEXT ? name : (Object) Numbers.parse(name)))
            .toList();
    int output =
        IntStream.range(0, model.outputs())
            .boxed()
            .max(
                Comparator.comparingDouble(
                    k ->
                        means.stream()
                            .mapToDouble(own -> Math.abs(own[k] - means.get(0)[k]))
                            .sum()))
            .orElseThrow();
    return Html.card(
        feature.name(),
        "The mean prediction"
            + (model.outputs() > 1 ? " of " + Names.quote(outputName(output)) : "")
            + " if every row had this category.",
        Plot.bars(
            "mean prediction",
            names,
            means.stream().mapToDouble(own -> own[output]).toArray(),
            360));
  }

  private String outputName(int output) {
    List<String> classes = model.schema().classes();
    return classes.size() == model.outputs()
        ? classes.get(output)
        : !model.schema().labels().isEmpty()
            ? model.schema().labels().get(output)
            : model.link() == Link.NORMAL
                ? List.of("mean", "deviation").get(output)
                : "output " + output;
  }
}
