package coppice.serve.exporter;

import coppice.model.Addend;
import coppice.model.Derivation;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.read.decode.UsedFeatures;
import coppice.read.value.CalendarPart;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Computes a model's derived features, except words, in an ONNX graph. */
final class OnnxMadeFeatures {
  private final List<Feature> features;
  private final UsedFeatures used;
  private final OnnxGraph graph;
  private final Schema schema;

  OnnxMadeFeatures(Model model, OnnxGraph graph) {
    this.features = model.schema().features();
    this.used = new UsedFeatures(model);
    this.graph = graph;
    this.schema = model.schema();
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
                : unmarked(feature, number(feature, factors, calendar)));
      }
    }
    return parts.size() == 1
        ? decoded
        : graph.apply("Concat", parts, OnnxGraph.attribute("axis", 1));
  }

  private String number(Feature feature, List<String> factors, CalendarSteps calendar) {
    Derivation derivation = feature.derivation();
    return switch (derivation.kind()) {
      case SUM ->
          apply("Add", factors.get(0), apply("Mul", constant(derivation.scale()), factors.get(1)));
      case PRODUCT -> graph.apply("Mul", factors);
      case RATIO -> missingAt(0, factors.get(1), graph.apply("Div", factors));
      case LINEAR ->
          IntStream.range(0, factors.size())
              .mapToObj(
                  i ->
                      term(
                          derivation.addends().get(i),
                          features.get(feature.factors().get(i)),
                          factors.get(i)))
              .reduce((sum, term) -> apply("Add", sum, term))
              .orElseThrow();
      default -> calendar.of(CalendarPart.find(derivation.part()).orElseThrow(), factors.get(0));
    };
  }

  private String term(Addend addend, Feature input, String value) {
    if (input.isCategorical()) {
      // The last key is no position, and keeps the list from being empty.
      List<String> categories = input.categories();
      return lookUp(
          value,
          IntStream.rangeClosed(0, categories.size()).asDoubleStream(),
          DoubleStream.concat(categories.stream().mapToDouble(addend::of), DoubleStream.of(0)),
          addend.missing());
    }
    String within =
        apply("Min", apply("Max", value, constant(addend.least())), constant(addend.most()));
    // NaN alone is not equal to itself.
    return apply(
        "Where",
        apply("Equal", value, value),
        apply("Mul", constant(addend.slope()), apply("Sub", within, constant(addend.center()))),
        constant(addend.missing()));
  }

  private String unmarked(Feature feature, String value) {
    String result = value;
    for (double marker : Caveats.markers(schema, feature)) {
      result = missingAt(marker, value, result);
    }
    return result;
  }

  /** The value, or NaN where {@code tested} is that number. */
  private String missingAt(double number, String tested, String value) {
    return apply("Where", apply("Equal", tested, constant(number)), constant(Double.NaN), value);
  }

  private String apply(String operator, String... inputs) {
    return graph.apply(operator, List.of(inputs));
  }

  private String constant(double value) {
    return graph.constant(OnnxGraph.doubles(value));
  }

  private String step(CalendarSteps.Step step) {
    String sum = constant(step.constant());
    for (int i = 0; i < step.values().size(); i++) {
      sum = apply("Add", sum, apply("Mul", step.values().get(i), constant(step.factors().get(i))));
    }
    return apply("Floor", apply("Div", sum, constant(step.divisor())));
  }

  /** Looks up one number that is made of the two positions. */
  private String pair(Feature pair, List<String> positions) {
    int stride = features.get(pair.factors().get(1)).categories().size();
    List<Pairs.Joined> all = Pairs.of(pair, features);
    String key = step(new CalendarSteps.Step(positions, List.of(stride, 1), 0, 1));
    return lookUp(
        key,
        all.stream().mapToDouble(own -> (double) own.first() * stride + own.second()),
        all.stream().mapToDouble(Pairs.Joined::pair),
        Double.NaN);
  }

  private String lookUp(String key, DoubleStream keys, DoubleStream values, double otherwise) {
    return graph.apply(
        "LabelEncoder",
        List.of(key),
        OnnxGraph.attribute("keys_tensor", OnnxGraph.doubles(keys.toArray())),
        OnnxGraph.attribute("values_tensor", OnnxGraph.doubles(values.toArray())),
        OnnxGraph.attribute("default_tensor", OnnxGraph.doubles(otherwise)));
  }
}
