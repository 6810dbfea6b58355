package coppice.exporter;

import coppice.decode.UsedFeatures;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.value.CalendarPart;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Computes a model's calendar parts and pairs in an ONNX graph. */
final class OnnxMadeFeatures {
  private final List<Feature> features;
  private final UsedFeatures used;
  private final OnnxGraph graph;

  OnnxMadeFeatures(Model model, OnnxGraph graph) {
    this.features = model.schema().features();
    this.used = new UsedFeatures(model);
    this.graph = graph;
  }

  /**
   * Gives the matrix {@code decoded}, of so many columns, with one more for each such feature that
   * is used.
   *
   * @param columns by feature, its column; those of the new ones are filled in
   */
  String append(String decoded, int width, int[] columns) {
    Map<Integer, String> gathered = new HashMap<>();
    IntFunction<String> column =
        input ->
            gathered.computeIfAbsent(
                input,
                f ->
                    graph.apply(
                        "Gather",
                        List.of(decoded, graph.constant(OnnxGraph.index(columns[f]))),
                        OnnxGraph.attribute("axis", 1)));
    CalendarSteps calendar = new CalendarSteps(this::step);
    List<String> parts = new ArrayList<>(List.of(decoded));
    for (int f = 0; f < features.size(); f++) {
      Feature feature = features.get(f);
      if (feature.isMade() && used.slot(f) >= 0) {
        columns[f] = width + parts.size() - 1;
        List<String> factors = feature.factors().stream().map(column::apply).toList();
        parts.add(
            feature.isCategorical()
                ? pair(feature, factors)
                : calendar.of(
                    CalendarPart.find(feature.derivation().part()).orElseThrow(), factors.get(0)));
      }
    }
    return parts.size() == 1
        ? decoded
        : graph.apply("Concat", parts, OnnxGraph.attribute("axis", 1));
  }

  private String step(CalendarSteps.Step step) {
    String sum = graph.constant(OnnxGraph.doubles(step.constant()));
    for (int i = 0; i < step.values().size(); i++) {
      String term =
          graph.apply(
              "Mul",
              List.of(
                  step.values().get(i), graph.constant(OnnxGraph.doubles(step.factors().get(i)))));
      sum = graph.apply("Add", List.of(sum, term));
    }
    return graph.apply(
        "Floor",
        List.of(
            graph.apply("Div", List.of(sum, graph.constant(OnnxGraph.doubles(step.divisor()))))));
  }

  /** Looks up one number that is made of the two positions. */
  private String pair(Feature pair, List<String> positions) {
    int stride = features.get(pair.factors().get(1)).categories().size();
    List<Pairs.Joined> all = Pairs.of(pair, features);
    String key = step(new CalendarSteps.Step(positions, List.of(stride, 1), 0, 1));
    return graph.apply(
        "LabelEncoder",
        List.of(key),
        OnnxGraph.attribute(
            "keys_tensor",
            OnnxGraph.doubles(
                all.stream()
                    .mapToDouble(own -> (double) own.first() * stride + own.second())
                    .toArray())),
        OnnxGraph.attribute(
            "values_tensor",
            OnnxGraph.doubles(all.stream().mapToDouble(Pairs.Joined::pair).toArray())),
        OnnxGraph.attribute("default_tensor", OnnxGraph.doubles(Double.NaN)));
  }
}
