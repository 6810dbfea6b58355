package coppice.serve.exporter;

import static java.util.Objects.requireNonNull;

import coppice.model.Addend;
import coppice.model.Derivation;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.model.Term;
import coppice.read.decode.Interactions;
import coppice.read.decode.UsedFeatures;
import coppice.read.value.CalendarPart;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** What PMML computes before the model: the derived features, and the value of each linear term. */
final class PmmlDerivedFields {
  private final Model model;
  private final List<Feature> features;
  private final XmlWriter xml;
  private final List<Feature> interactions;

  /** By feature, the field that spells a crossed code without a fraction. */
  private final Map<Integer, String> codes = new TreeMap<>();

  /** By the name of its field, each step on the way to a calendar part. */
  private final Map<String, CalendarSteps.Step> steps = new LinkedHashMap<>();

  /** By the name of a calendar part, the field of its last step. */
  private final Map<String, String> lastSteps = new HashMap<>();

  private final List<String> terms;

  /** {@code fresh} makes a name that no field has. */
  PmmlDerivedFields(Model model, UsedFeatures used, UnaryOperator<String> fresh, XmlWriter xml) {
    this.model = model;
    this.xml = xml;
    features = model.schema().features();
    interactions =
        IntStream.range(0, used.count())
            .mapToObj(slot -> features.get(used.feature(slot)))
            .filter(Feature::isDerived)
            .toList();
    interactions.stream()
        .flatMap(feature -> feature.factors().stream())
        .filter(f -> features.get(f).type() == FeatureType.CODE)
        .forEach(
            f -> codes.computeIfAbsent(f, key -> fresh.apply("code_" + features.get(f).name())));
    CalendarSteps calendar =
        new CalendarSteps(
            step -> {
              String name = fresh.apply("calendar_" + steps.size());
              steps.put(name, step);
              return name;
            });
    for (Feature feature : interactions) {
      CalendarPart.find(feature.derivation().part())
          .ifPresent(
              part ->
                  lastSteps.put(
                      feature.name(),
                      calendar.of(part, features.get(feature.factors().get(0)).name())));
    }
    terms =
        model.terms().stream()
            .map(term -> fresh.apply("term_" + term.name(model.schema())))
            .toList();
  }

  /** By term, the field that holds its value. */
  List<String> terms() {
    return terms;
  }

  void write() throws IOException {
    if (interactions.isEmpty() && terms.isEmpty()) {
      return;
    }
    xml.open("LocalTransformations");
    for (Map.Entry<Integer, String> code : codes.entrySet()) {
      field(
          code.getValue(),
          "categorical",
          "integer",
          () -> reference(features.get(code.getKey()).name()));
    }
    for (Map.Entry<String, CalendarSteps.Step> step : steps.entrySet()) {
      field(step.getKey(), "continuous", "double", () -> step(step.getValue()));
    }
    for (Feature feature : interactions) {
      field(
          feature.name(),
          feature.isCategorical() ? "categorical" : "continuous",
          feature.isCategorical() ? "string" : "double",
          () -> interaction(feature));
    }
    for (int t = 0; t < terms.size(); t++) {
      Term term = model.terms().get(t);
      field(terms.get(t), "continuous", "double", () -> term(term));
    }
    xml.close("LocalTransformations");
  }

  private void field(String name, String kind, String type, XmlWriter.Content expression)
      throws IOException {
    xml.element(
        "DerivedField", List.of("name", name, "optype", kind, "dataType", type), expression);
  }

  private void reference(String name) throws IOException {
    xml.empty("FieldRef", "field", name);
  }

  /** The result is missing if a factor is, or if it is no category of the model. */
  private void interaction(Feature feature) throws IOException {
    List<String> factors =
        feature.factors().stream().map(f -> codes.getOrDefault(f, features.get(f).name())).toList();
    if (!feature.isCategorical()) {
      double[] markers =
          feature.isMade() ? Caveats.markers(model.schema(), feature) : new double[0];
      if (markers.length == 0) {
        number(feature, factors);
        return;
      }
      apply(
          "if",
          () -> apply("isNotIn", () -> number(feature, factors), () -> constants(markers)),
          () -> number(feature, factors));
      return;
    }
    xml.open("Apply", "function", "if");
    xml.open("Apply", "function", "isIn");
    joined(factors);
    // The list may not be empty, and no crossed category is the empty text.
    for (String category : feature.categories().isEmpty() ? List.of("") : feature.categories()) {
      xml.text("Constant", category, "dataType", "string");
    }
    xml.close("Apply");
    joined(factors);
    xml.close("Apply");
  }

  private void number(Feature feature, List<String> factors) throws IOException {
    Derivation derivation = feature.derivation();
    XmlWriter.Content first = () -> reference(factors.get(0));
    XmlWriter.Content second = () -> reference(factors.get(1));
    switch (derivation.kind()) {
      case SUM -> apply("+", first, () -> apply("*", () -> constants(derivation.scale()), second));
      case RATIO -> apply("if", () -> apply("isNotMissing", second), () -> ratio(first, second));
      case LINEAR -> addends(feature, factors, 0, factors.size());
      case CALENDAR -> reference(requireNonNull(lastSteps.get(feature.name())));
      default -> product(factors);
    }
  }

  /** Missing if the divisor is 0. A comparison fails on one that is missing. */
  private void ratio(XmlWriter.Content dividend, XmlWriter.Content divisor) throws IOException {
    apply(
        "if",
        () -> apply("notEqual", divisor, () -> constants(0)),
        () -> apply("/", dividend, divisor));
  }

  /** Sums by halves, since parsers limit the depth of a document. */
  private void addends(Feature score, List<String> factors, int from, int to) throws IOException {
    if (to - from > 1) {
      int middle = (from + to) / 2;
      apply(
          "+",
          () -> addends(score, factors, from, middle),
          () -> addends(score, factors, middle, to));
      return;
    }
    Addend addend = score.derivation().addends().get(from);
    Feature input = features.get(score.factors().get(from));
    XmlWriter.Content value = () -> reference(input.name());
    XmlWriter.Content within =
        () ->
            apply(
                "min",
                () -> constants(addend.most()),
                () -> apply("max", () -> constants(addend.least()), value));
    if (input.isCategorical()) {
      levels(addend, input, factors.get(from));
    } else {
      apply(
          "if",
          () -> apply("isMissing", value),
          () -> constants(addend.missing()),
          () ->
              apply(
                  "*",
                  () -> constants(addend.slope()),
                  () -> apply("-", within, () -> constants(addend.center()))));
    }
  }

  private void levels(Addend addend, Feature input, String field) throws IOException {
    String missing = PmmlWriter.number(addend.missing());
    xml.open(
        "MapValues",
        "outputColumn",
        "adds",
        "dataType",
        "double",
        "mapMissingTo",
        missing,
        "defaultValue",
        missing);
    xml.empty("FieldColumnPair", "field", field, "column", "level");
    xml.open("InlineTable");
    for (String category : input.categories()) {
      xml.open("row");
      xml.text("level", category);
      xml.text("adds", PmmlWriter.number(addend.of(category)));
      xml.close("row");
    }
    xml.close("InlineTable");
    xml.close("MapValues");
  }

  private void apply(String function, XmlWriter.Content... arguments) throws IOException {
    xml.open("Apply", "function", function);
    for (XmlWriter.Content argument : arguments) {
      argument.write();
    }
    xml.close("Apply");
  }

  /** floor fails on a missing value. A step's values come from one time, so the first one tells. */
  private void step(CalendarSteps.Step step) throws IOException {
    apply(
        "if",
        () -> apply("isNotMissing", () -> reference(step.values().get(0))),
        () ->
            apply(
                "floor",
                () ->
                    apply(
                        "/",
                        () -> sum(step, step.values().size()),
                        () -> constants(step.divisor()))));
  }

  private void sum(CalendarSteps.Step step, int count) throws IOException {
    if (count == 0) {
      constants(step.constant());
      return;
    }
    apply(
        "+",
        () -> sum(step, count - 1),
        () ->
            apply(
                "*",
                () -> reference(step.values().get(count - 1)),
                () -> constants(step.factors().get(count - 1))));
  }

  private void constants(double... values) throws IOException {
    for (double value : values) {
      xml.text("Constant", PmmlWriter.number(value), "dataType", "double");
    }
  }

  private void product(List<String> factors) throws IOException {
    if (factors.size() > 1) {
      xml.open("Apply", "function", "*");
      product(factors.subList(0, factors.size() - 1));
    }
    reference(factors.get(factors.size() - 1));
    if (factors.size() > 1) {
      xml.close("Apply");
    }
  }

  private void joined(List<String> factors) throws IOException {
    xml.open("Apply", "function", "concat", "mapMissingTo", "");
    for (int i = 0; i < factors.size(); i++) {
      if (i > 0) {
        xml.text("Constant", String.valueOf(Interactions.JOINT), "dataType", "string");
      }
      reference(factors.get(i));
    }
    xml.close("Apply");
  }

  private void term(Term term) throws IOException {
    boolean both = term.number() >= 0 && term.categorical() >= 0;
    if (both) {
      xml.open("Apply", "function", "*");
    }
    if (term.categorical() >= 0) {
      Feature feature = features.get(term.categorical());
      xml.empty(
          "NormDiscrete",
          "field",
          feature.name(),
          "value",
          feature.categories().get(term.category()),
          "mapMissingTo",
          "0");
    }
    if (term.number() >= 0) {
      xml.empty("FieldRef", "field", features.get(term.number()).name(), "mapMissingTo", "0");
    }
    if (both) {
      xml.close("Apply");
    }
  }
}
