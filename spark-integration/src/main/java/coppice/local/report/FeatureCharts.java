package coppice.local.report;

import coppice.base.math.ArgSort;
import coppice.base.math.Hash;
import coppice.base.message.Names;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Importance;
import coppice.model.Model;
import coppice.read.decode.Interactions;
import coppice.read.decode.RowDecoder;
import coppice.read.decode.UsedFeatures;
import coppice.score.Scorer;
import coppice.table.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a model makes of its features: their importances, and their contributions to the sampled
 * rows.
 */
final class FeatureCharts {
  private static final int MOST_LISTED = 12;
  private static final int MOST_EFFECTS = 6;

  /** Enough to hold those that contribute most, and a bound on the memory for a wide model. */
  private static final int MOST_CANDIDATES = 200;

  /** One feature in the sampled rows: its decoded values, and its contributions by output. */
  private record Effect(Feature feature, double[] values, double[][] contributions) {
    double size(int output) {
      return Arrays.stream(contributions[output]).map(Math::abs).average().orElse(0);
    }
  }

  private final Model model;
  private final double[] importances;
  private final int[] byImportance;

  /** The output that the features move most, and their effects on it from the largest down. */
  private final int output;

  private final List<Effect> effects;

  FeatureCharts(Scorer scorer, List<SampledRow> sample) {
    model = scorer.model();
    List<Feature> features = model.schema().credited();
    importances =
        model.importances(Importance.TOTAL_GAIN).values().stream()
            .mapToDouble(Double::doubleValue)
            .toArray();
    byImportance =
        ArgSort.of(0, importances.length, (a, b) -> Double.compare(importances[b], importances[a]));
    UsedFeatures used = new UsedFeatures(model);
    RowDecoder decoder = new RowDecoder(model.schema());
    Interactions interactions = new Interactions(model.schema().features(), used, decoder);
    int[] chosen =
        Arrays.stream(byImportance).filter(f -> used.slot(f) >= 0).limit(MOST_CANDIDATES).toArray();
    int outputs = Math.min(Observations.MOST_CLASSES, model.outputs());
    List<Effect> all =
        Arrays.stream(chosen)
            .mapToObj(
                f ->
                    new Effect(
                        features.get(f),
                        new double[sample.size()],
                        new double[outputs][sample.size()]))
            .toList();
    double[] contributions = new double[scorer.contributionCount()];
    for (int r = 0; r < sample.size(); r++) {
      Row row = sample.get(r).toRow();
      scorer.contributions(row, contributions);
      double[] decoded =
          IntStream.range(0, used.count())
              .mapToDouble(slot -> decoder.absent(used.feature(slot)))
              .toArray();
      IntStream.range(0, row.size())
          .filter(entry -> used.slot(row.feature(entry)) >= 0)
          .forEach(entry -> decoded[used.slot(row.feature(entry))] = decoder.entry(row, entry));
      interactions.derive(decoded);
      for (int c = 0; c < chosen.length; c++) {
        all.get(c).values[r] = decoded[used.slot(chosen[c])];
        for (int k = 0; k < outputs; k++) {
          all.get(c).contributions[k][r] = contributions[k * (features.size() + 1) + chosen[c]];
        }
      }
    }
    int largest =
        IntStream.range(0, outputs)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    k -> all.stream().mapToDouble(effect -> effect.size(k)).sum()))
            .orElse(0);
    output = largest;
    effects =
        all.stream()
            .filter(effect -> effect.size(largest) > 0)
            .sorted(Comparator.comparingDouble(effect -> -effect.size(largest)))
            .limit(MOST_LISTED)
            .toList();
  }

  List<Html> overview() {
    int[] listed =
        Arrays.stream(byImportance).filter(f -> importances[f] > 0).limit(MOST_LISTED).toArray();
    double total = Arrays.stream(importances).sum();
    Html bars =
        Html.card(
            "Importance",
            model.isLinear()
                ? "Each feature's share of the coefficients' sizes, which depend on its units."
                : "Each feature's share of the gain of all splits.",
            Plot.bars(
                "percent",
                Arrays.stream(listed)
                    .mapToObj(f -> model.schema().features().get(f).name())
                    .toList(),
                Arrays.stream(listed).mapToDouble(f -> 100 * importances[f] / total).toArray(),
                520));
    return Stream.concat(
            Stream.of(bars).filter(card -> listed.length > 0),
            Stream.of(swarm()).filter(card -> !effects.isEmpty()))
        .toList();
  }

  private String margin() {
    List<String> classes = model.schema().classes();
    return !model.schema().labels().isEmpty()
        ? "the margin of " + Names.quote(model.schema().labels().get(output))
        : classes.isEmpty()
            ? "the margin"
            : "the margin of " + Names.quote(classes.get(model.outputs() == 1 ? 1 : output));
  }

  private Html swarm() {
    Plot plot =
        Plot.ofRows(
            Axis.of(
                "contribution",
                effects.stream()
                    .flatMapToDouble(effect -> Arrays.stream(effect.contributions[output])),
                false),
            effects.stream().map(effect -> effect.feature.name()).toList(),
            520);
    for (int e = 0; e < effects.size(); e++) {
      Effect effect = effects.get(e);
      double[] sorted =
          Arrays.stream(effect.values)
              .filter(value -> !Double.isNaN(value))
              .sorted()
              .distinct()
              .toArray();
      Map<String, List<double[]>> byColour = new TreeMap<>();
      for (int r = 0; r < effect.values.length; r++) {
        String colour =
            effect.feature.isCategorical() || Double.isNaN(effect.values[r])
                ? "none"
                : "v"
                    + Math.round(
                        4.0
                            * Arrays.binarySearch(sorted, effect.values[r])
                            / Math.max(1, sorted.length - 1));
        byColour
            .computeIfAbsent(colour, key -> new ArrayList<>())
            .add(
                new double[] {
                  effect.contributions[output][r], -e + 0.6 * (Hash.uniform(Hash.of(e, r)) - 0.5)
                });
      }
      byColour.forEach(plot::dots);
    }
    Map<String, String> keys = new LinkedHashMap<>();
    keys.put("low value", "v0");
    keys.put("high value", "v4");
    keys.put("category or missing", "none");
    return Html.card(
        "Contributions",
        "How far each feature moves " + margin() + ", with a dot for each sampled row.",
        plot.guide(0, 0.5, 0, -effects.size()).svg(),
        Html.legend(keys));
  }

  List<Html> effects() {
    return effects.stream()
        .filter(effect -> !effect.feature.isHashed())
        .limit(MOST_EFFECTS)
        .map(effect -> effect.feature.isCategorical() ? ofCategories(effect) : ofNumbers(effect))
        .toList();
  }

  private Html ofNumbers(Effect effect) {
    double[] contributions = effect.contributions[output];
    Axis values =
        Axis.of(
            effect.feature.name(),
            Arrays.stream(effect.values),
            effect.feature.type() == FeatureType.TIME);
    OptionalDouble missing =
        IntStream.range(0, contributions.length)
            .filter(r -> Double.isNaN(effect.values[r]))
            .mapToDouble(r -> contributions[r])
            .average();
    Plot plot =
        new Plot(
                values,
                Axis.of(
                    "contribution",
                    DoubleStream.concat(DoubleStream.of(0), Arrays.stream(contributions)),
                    false),
                360)
            .guide(values.low(), 0, values.high(), 0)
            .dots(
                "c0",
                IntStream.range(0, contributions.length)
                    .mapToObj(r -> new double[] {effect.values[r], contributions[r]})
                    .toList());
    return Html.card(
        effect.feature.name(),
        missing.isPresent()
            ? "A missing value contributes " + Html.brief(missing.getAsDouble()) + " on average."
            : "Its contribution, by its value.",
        plot.svg());
  }

  private Html ofCategories(Effect effect) {
    Map<Integer, List<Double>> byCategory =
        IntStream.range(0, effect.values.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    r -> Double.isNaN(effect.values[r]) ? -1 : (int) effect.values[r],
                    TreeMap::new,
                    Collectors.mapping(r -> effect.contributions[output][r], Collectors.toList())));
    ToDoubleFunction<Map.Entry<Integer, List<Double>>> mean =
        entry -> entry.getValue().stream().mapToDouble(Double::doubleValue).average().orElse(0);
    List<Map.Entry<Integer, List<Double>>> shown =
        byCategory.entrySet().stream()
            .sorted(Comparator.comparingInt(entry -> -entry.getValue().size()))
            .limit(8)
            .sorted(Comparator.comparingDouble(mean).reversed())
            .toList();
    return Html.card(
        effect.feature.name(),
        "The mean contribution of "
            + (shown.size() < byCategory.size() ? "its commonest categories." : "each category."),
        Plot.bars(
            "contribution",
            shown.stream()
                .map(
                    entry ->
                        entry.getKey() < 0
                            ? "(missing or rare)"
                            : effect.feature.categories().get(entry.getKey()))
                .toList(),
            shown.stream().mapToDouble(mean).toArray(),
            360));
  }
}
