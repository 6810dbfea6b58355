package coppice.serve.exporter;

import coppice.base.math.PortableMath;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.model.Term;
import coppice.read.value.Numbers;
import coppice.serve.format.JsonWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Writes ONNX-ML. Inputs and thresholds are doubles, so every row takes the model's own path. */
public final class OnnxWriter {
  private final Model model;
  private final Schema schema;
  private final OnnxGraph graph = new OnnxGraph();

  /** The features in the inputs "numbers" and "texts". */
  private final List<Feature> numbers;

  private final List<Feature> texts;

  private OnnxWriter(Model model) {
    this.model = model;
    schema = model.schema();
    numbers =
        schema.credited().stream().filter(feature -> feature.type() != FeatureType.TEXT).toList();
    texts =
        schema.credited().stream().filter(feature -> feature.type() == FeatureType.TEXT).toList();
  }

  /** Returns the caveats. The stream stays the caller's to close. */
  public static List<String> write(Model model, OutputStream stream) throws IOException {
    Caveats caveats = new Caveats(model, "ONNX");
    caveats.addDialect();
    caveats.addSchema(false);
    caveats.addThresholds("");
    List<Feature> features = model.schema().features();
    caveats.addIfFeature(
        f ->
            features.get(f).type() == FeatureType.TEXT && features.get(f).categories().contains(""),
        "ONNX's missing text is the empty one, which here is a category");
    new OnnxWriter(Spellings.addTo(model, false)).file().writeTo(stream);
    return caveats.lines();
  }

  private Protobuf file() throws IOException {
    int[] columns = new int[schema.features().size()];
    String decoded = decode(columns);
    String margins =
        model.isLinear()
            ? toFloats(terms(decoded, columns))
            : graph.apply(
                "TreeEnsembleRegressor",
                List.of(decoded),
                new OnnxTrees(model, columns).attributes());
    if (schema.offset().isPresent()) {
      String given =
          schema.exposureColumn() == null
              ? graph.input("base_margin", OnnxGraph.DOUBLE, 1)
              : graph.apply("Log", List.of(graph.input("exposure", OnnxGraph.DOUBLE, 1)));
      margins = graph.apply("Add", List.of(margins, toFloats(given)));
    }
    String predictions = link(margins);
    graph.output("predictions", predictions, OnnxGraph.FLOAT, model.outputs());
    graph.output("margins", margins, OnnxGraph.FLOAT, model.outputs());
    if (!schema.classes().isEmpty()) {
      graph.output("class", classOf(margins, predictions), OnnxGraph.STRING, 1);
    }
    Map<String, String> metadata = new TreeMap<>();
    metadata.put("numbers", jsonList(numbers.stream().map(Feature::name).toList()));
    metadata.put("texts", jsonList(texts.stream().map(Feature::name).toList()));
    metadata.put("classes", jsonList(schema.classes()));
    return graph.model(metadata);
  }

  /** A linear model's margins: a column for each term, times the coefficients. */
  private String terms(String decoded, int[] columns) {
    List<Term> terms = model.terms();
    String zero = graph.constant(OnnxGraph.doubles(0));
    String values = gather(decoded, terms.stream().mapToInt(term -> columns[term.feature()]));
    String tested =
        gather(
            decoded,
            terms.stream()
                .mapToInt(
                    term -> columns[term.categorical() < 0 ? term.number() : term.categorical()]));
    String holds =
        graph.apply(
            "Or",
            List.of(
                holdsFor(term -> term.categorical() < 0),
                graph.apply(
                    "Equal",
                    List.of(
                        tested,
                        graph.constant(
                            OnnxGraph.doubles(
                                terms.stream().mapToDouble(Term::category).toArray()))))));
    values =
        graph.apply(
            "Where",
            List.of(
                holdsFor(term -> term.number() < 0), graph.constant(OnnxGraph.doubles(1)), values));
    // NaN alone is not equal to itself.
    String counts =
        graph.apply("And", List.of(holds, graph.apply("Equal", List.of(values, values))));
    String products =
        graph.apply(
            "MatMul",
            List.of(
                graph.apply("Where", List.of(counts, values, zero)),
                graph.constant(
                    OnnxGraph.doubles(
                        terms.stream()
                            .flatMap(term -> term.coefficients().stream())
                            .mapToDouble(Double::doubleValue)
                            .toArray(),
                        model.outputs()))));
    return graph.apply(
        "Add",
        List.of(
            products,
            graph.constant(
                OnnxGraph.doubles(
                    model.baseMargins().stream().mapToDouble(Double::doubleValue).toArray()))));
  }

  private String gather(String matrix, IntStream columns) {
    return graph.apply(
        "Gather",
        List.of(matrix, graph.constant(OnnxGraph.indices(columns.toArray()))),
        OnnxGraph.attribute("axis", 1));
  }

  private String holdsFor(Predicate<Term> test) {
    return graph.apply(
        "Greater",
        List.of(
            graph.constant(
                OnnxGraph.doubles(
                    model.terms().stream().mapToDouble(term -> test.test(term) ? 1 : 0).toArray())),
            graph.constant(OnnxGraph.doubles(0))));
  }

  /**
   * The numbers, followed by a column of positions for each categorical feature, and by the
   * features that derive made.
   */
  private String decode(int[] columns) {
    List<String> parts = new ArrayList<>();
    String numberInput =
        numbers.isEmpty() ? "" : unmarked(graph.input("numbers", OnnxGraph.DOUBLE, numbers.size()));
    String textInput = texts.isEmpty() ? "" : graph.input("texts", OnnxGraph.STRING, texts.size());
    if (!numbers.isEmpty()) {
      parts.add(numberInput);
    }
    int credited = schema.credited().size();
    int number = 0;
    int text = 0;
    int next = numbers.size();
    for (int f = 0; f < credited; f++) {
      Feature feature = schema.features().get(f);
      boolean isText = feature.type() == FeatureType.TEXT;
      int column = isText ? text++ : number++;
      columns[f] = feature.isCategorical() ? next++ : column;
      if (feature.isCategorical()) {
        String raw =
            graph.apply(
                "Gather",
                List.of(isText ? textInput : numberInput, graph.constant(OnnxGraph.index(column))),
                OnnxGraph.attribute("axis", 1));
        parts.add(positions(feature, raw));
      }
    }
    String inputs = graph.apply("Concat", parts, OnnxGraph.attribute("axis", 1));
    return new OnnxMadeFeatures(model, graph).append(inputs, next, columns);
  }

  /** The numbers with NaN in place of the missing marker. */
  private String unmarked(String input) {
    List<double[]> markers =
        numbers.stream().map(feature -> Caveats.markers(schema, feature)).toList();
    String result = input;
    for (int m = 0; m < markers.stream().mapToInt(own -> own.length).max().orElse(0); m++) {
      int which = m;
      double[] byColumn =
          markers.stream()
              .mapToDouble(own -> which < own.length ? own[which] : Double.NaN)
              .toArray();
      String marked =
          graph.apply("Equal", List.of(input, graph.constant(OnnxGraph.doubles(byColumn))));
      result =
          graph.apply(
              "Where", List.of(marked, graph.constant(OnnxGraph.doubles(Double.NaN)), result));
    }
    return result;
  }

  private String positions(Feature feature, String raw) {
    boolean isText = feature.type() == FeatureType.TEXT;
    Map<String, Double> positions = new LinkedHashMap<>();
    for (int c = 0; c < feature.categories().size(); c++) {
      if (c != feature.other()) {
        positions.put(feature.categories().get(c), (double) c);
      }
    }
    positions.putIfAbsent(isText ? "" : "NaN", Double.NaN);
    List<String> keys = List.copyOf(positions.keySet());
    return graph.apply(
        "LabelEncoder",
        List.of(raw),
        OnnxGraph.attribute(
            "keys_tensor",
            isText
                ? OnnxGraph.strings(keys)
                : OnnxGraph.doubles(keys.stream().mapToDouble(Numbers::parse).toArray())),
        OnnxGraph.attribute(
            "values_tensor",
            OnnxGraph.doubles(
                positions.values().stream().mapToDouble(Double::doubleValue).toArray())),
        OnnxGraph.attribute(
            "default_tensor",
            OnnxGraph.doubles(feature.other() < 0 ? Double.NaN : feature.other())));
  }

  private String link(String margins) {
    List<String> x = List.of(margins);
    return switch (model.link()) {
      case IDENTITY -> margins;
      case LOGISTIC -> graph.apply("Sigmoid", x);
      case EXP -> graph.apply("Exp", x);
      case STEP -> toFloats(isPositive(margins));
      case SOFTMAX -> graph.apply("Softmax", x, OnnxGraph.attribute("axis", 1));
      case SORTED ->
          graph.apply(
              "TopK",
              List.of(margins, graph.constant(OnnxGraph.index(model.outputs()))),
              OnnxGraph.attribute("largest", 0));
      case NORMAL ->
          graph.apply(
              "Concat",
              List.of(
                  gather(margins, IntStream.of(0)),
                  graph.apply("Exp", List.of(gather(margins, IntStream.of(1))))),
              OnnxGraph.attribute("axis", 1));
      case SOFTPLUS -> graph.apply("Softplus", x);
      case SIGNED_SQUARE -> graph.apply("Mul", List.of(margins, graph.apply("Abs", x)));
    };
  }

  private String classOf(String margins, String predictions) {
    String byClass = margins;
    if (model.outputs() == 1) {
      String half = graph.apply("Mul", List.of(margins, graph.constant(OnnxGraph.single(0.5f))));
      byClass =
          graph.apply(
              "Concat",
              List.of(graph.apply("Neg", List.of(half)), half),
              OnnxGraph.attribute("axis", 1));
    }
    if (!schema.thresholds().isEmpty()) {
      // These differ from the logarithms of the probabilities by the same amount in every class.
      String logs =
          model.link() == Link.SOFTMAX || model.outputs() == 1
              ? byClass
              : graph.apply("Log", List.of(predictions));
      double[] shifts =
          schema.thresholds().stream()
              .mapToDouble(
                  own -> model.link() == Link.STEP ? 0 : PortableMath.log(Math.max(1e-300, own)))
              .toArray();
      byClass =
          graph.apply("Sub", List.of(logs, toFloats(graph.constant(OnnxGraph.doubles(shifts)))));
    }
    String best = graph.apply("ArgMax", List.of(byClass), OnnxGraph.attribute("axis", 1));
    return graph.apply(
        "Gather", List.of(graph.constant(OnnxGraph.strings(schema.classes())), best));
  }

  private String isPositive(String values) {
    return graph.apply("Greater", List.of(values, graph.constant(OnnxGraph.single(0))));
  }

  private String toFloats(String values) {
    return graph.apply("Cast", List.of(values), OnnxGraph.attribute("to", OnnxGraph.FLOAT));
  }

  private static String jsonList(List<String> names) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonWriter json = new JsonWriter(bytes)) {
      json.array(names, json::text);
    }
    return bytes.toString(StandardCharsets.UTF_8).strip();
  }
}
