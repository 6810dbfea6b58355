package coppice.serve.exporter;

import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Offset;
import coppice.model.Schema;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.decode.UsedFeatures;
import coppice.read.value.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes PMML 4.4: a chain of one sum of trees for each output, and then a regression that applies
 * the link.
 */
public final class PmmlWriter {
  private final Model model;
  private final Schema schema;
  private final XmlWriter xml;
  private final UsedFeatures used;
  private final PmmlDerivedFields derived;

  /** The names of the fields so far. */
  private final Set<String> taken;

  private final String target;
  private final List<String> margins;

  /** binary:logitraw has classes, but predicts margins. */
  private final boolean classifies;

  private PmmlWriter(Model model, XmlWriter xml) {
    this.model = model;
    this.xml = xml;
    schema = model.schema();
    used = new UsedFeatures(model);
    taken = new HashSet<>(schema.featureNames());
    taken.addAll(offset());
    target = fresh(schema.label());
    classifies = !schema.classes().isEmpty() && model.link() != Link.IDENTITY;
    margins = IntStream.range(0, model.outputs()).mapToObj(k -> fresh("margin_" + k)).toList();
    derived = new PmmlDerivedFields(model, used, this::fresh, xml);
  }

  /** Returns the caveats. The stream stays the caller's to close. */
  public static List<String> write(Model model, OutputStream stream) throws IOException {
    Caveats caveats = new Caveats(model, "PMML");
    caveats.addDialect();
    caveats.addSchema(true);
    caveats.addThresholds(
        model.link() == Link.IDENTITY
            ? null
            : "the output decision has the class after the thresholds; PMML's own target stays the most likely one");
    XmlWriter xml = new XmlWriter(stream);
    xml.element(
        "PMML",
        List.of("xmlns", "http://www.dmg.org/PMML-4_4", "version", "4.4"),
        new PmmlWriter(Spellings.addTo(model, false), xml)::document);
    xml.flush();
    return caveats.lines();
  }

  /** The name, or one like it that no other field has. */
  private String fresh(String wanted) {
    String name = wanted;
    while (!taken.add(name)) {
      name += "_";
    }
    return name;
  }

  private List<String> offset() {
    return schema.offset().map(Offset::column).stream().toList();
  }

  private String function() {
    return classifies ? "classification" : "regression";
  }

  private void document() throws IOException {
    xml.element("Header", List.of(), () -> xml.empty("Application", "name", "Coppice"));
    xml.element("DataDictionary", List.of(), this::dictionary);
    xml.open("MiningModel", "functionName", function());
    xml.element("MiningSchema", List.of(), this::inputs);
    derived.write();
    xml.open("Segmentation", "multipleModelMethod", "modelChain");
    List<Tree> trees = EveryOutput.trees(model, model.scalarTrees());
    for (int k = 0; k < model.outputs(); k++) {
      int output = k;
      segment(() -> sum(output, trees.stream().filter(tree -> tree.output() == output).toList()));
    }
    segment(this::link);
    xml.close("Segmentation");
    xml.close("MiningModel");
  }

  private void dictionary() throws IOException {
    xml.open(
        "DataField",
        "name",
        target,
        "optype",
        classifies ? "categorical" : "continuous",
        "dataType",
        classifies ? "string" : "double");
    for (String name : classifies ? schema.classes() : List.<String>of()) {
      xml.empty("Value", "value", name);
    }
    xml.close("DataField");
    for (Feature feature : schema.inputs()) {
      boolean isText = feature.type() == FeatureType.TEXT;
      xml.open(
          "DataField",
          "name",
          feature.name(),
          "optype",
          feature.isCategorical() ? "categorical" : "continuous",
          "dataType",
          isText ? "string" : "double");
      // With no list, every value is valid, and the splits send unknown ones their own way.
      for (String category : feature.other() < 0 ? feature.categories() : List.<String>of()) {
        xml.empty("Value", "value", category);
      }
      for (double marker :
          isText
              ? new double[0]
              : DoubleStream.concat(
                      DoubleStream.of(Double.NaN), Arrays.stream(Caveats.markers(schema, feature)))
                  .toArray()) {
        xml.empty("Value", "value", number(marker), "property", "missing");
      }
      xml.close("DataField");
    }
    for (String column : offset()) {
      xml.empty("DataField", "name", column, "optype", "continuous", "dataType", "double");
    }
  }

  private void inputs() throws IOException {
    xml.empty("MiningField", "name", target, "usageType", "target");
    for (int slot = 0; slot < used.count() && used.feature(slot) < schema.inputs().size(); slot++) {
      xml.empty(
          "MiningField",
          "name",
          schema.features().get(used.feature(slot)).name(),
          "invalidValueTreatment",
          "asMissing");
    }
    for (String column : offset()) {
      xml.empty("MiningField", "name", column);
    }
  }

  private void segment(XmlWriter.Content content) throws IOException {
    xml.open("Segment");
    xml.empty("True");
    content.write();
    xml.close("Segment");
  }

  /**
   * A schema may not be empty, and a stump or a constant reads nothing. So the target is listed in
   * each, as a field that scoring does not need.
   */
  private void miningSchema(Stream<String> fields) throws IOException {
    xml.open("MiningSchema");
    xml.empty("MiningField", "name", target, "usageType", "supplementary");
    for (String field : fields.toList()) {
      xml.empty("MiningField", "name", field);
    }
    xml.close("MiningSchema");
  }

  private Stream<String> tested(List<Tree> trees) {
    return trees.stream()
        .flatMap(tree -> tree.nodes().stream())
        .map(Node::split)
        .filter(Objects::nonNull)
        .map(Split::feature)
        .distinct()
        .sorted()
        .map(feature -> schema.features().get(feature).name());
  }

  private void sum(int output, List<Tree> trees) throws IOException {
    xml.open("MiningModel", "functionName", "regression");
    miningSchema(
        Stream.of(tested(trees), derived.terms().stream(), offset().stream())
            .flatMap(fields -> fields)
            .distinct());
    xml.element(
        "Output",
        List.of(),
        () ->
            xml.empty(
                "OutputField",
                "name",
                margins.get(output),
                "optype",
                "continuous",
                "dataType",
                "double",
                "feature",
                "predictedValue",
                "isFinalResult",
                "false"));
    xml.open("Segmentation", "multipleModelMethod", "sum");
    segment(() -> start(output));
    for (Tree tree : trees) {
      segment(
          () -> {
            xml.open(
                "TreeModel",
                "functionName",
                "regression",
                "splitCharacteristic",
                "binarySplit",
                "missingValueStrategy",
                "defaultChild");
            miningSchema(tested(List.of(tree)));
            new PmmlTreeWriter(tree, schema, xml).write();
            xml.close("TreeModel");
          });
    }
    xml.close("Segmentation");
    xml.close("MiningModel");
  }

  /** The margin before the first tree, which is all of a linear model. */
  private void start(int output) throws IOException {
    xml.open("RegressionModel", "functionName", "regression");
    miningSchema(Stream.concat(derived.terms().stream(), offset().stream()));
    String logarithm = "ln(" + schema.exposureColumn() + ") " + output;
    if (schema.exposureColumn() != null) {
      xml.open("LocalTransformations");
      xml.open("DerivedField", "name", logarithm, "optype", "continuous", "dataType", "double");
      xml.open("Apply", "function", "ln");
      xml.empty("FieldRef", "field", schema.exposureColumn());
      xml.close("Apply");
      xml.close("DerivedField");
      xml.close("LocalTransformations");
    }
    xml.open("RegressionTable", "intercept", number(model.baseMargins().get(output)));
    for (int t = 0; t < model.terms().size(); t++) {
      xml.empty(
          "NumericPredictor",
          "name",
          derived.terms().get(t),
          "coefficient",
          number(model.terms().get(t).coefficients().get(output)));
    }
    for (String column : offset()) {
      xml.empty(
          "NumericPredictor",
          "name",
          schema.exposureColumn() == null ? column : logarithm,
          "coefficient",
          "1");
    }
    xml.close("RegressionTable");
    xml.close("RegressionModel");
  }

  private void link() throws IOException {
    boolean binary = classifies && model.outputs() == 1;
    boolean builtIn = model.link() == Link.SOFTMAX || (binary && model.link() == Link.LOGISTIC);
    // A class for each of several sigmoids: the normalised values only serve to pick the largest.
    boolean separate = classifies && !binary && !builtIn;
    String method = builtIn ? (binary ? "logit" : "softmax") : separate ? "simplemax" : "none";
    PmmlLink link = new PmmlLink(builtIn ? Link.IDENTITY : model.link(), margins, this::fresh, xml);
    xml.open("RegressionModel", "functionName", function(), "normalizationMethod", method);
    xml.open("MiningSchema");
    xml.empty("MiningField", "name", target, "usageType", "target");
    for (String margin : margins) {
      xml.empty("MiningField", "name", margin);
    }
    xml.close("MiningSchema");
    xml.element(
        "Output",
        List.of(),
        () -> {
          List<String> names = outputs(link.results(), classifies && !separate);
          if (classifies && !schema.thresholds().isEmpty()) {
            link.writeDecision(fresh("decision"), names, schema);
          }
        });
    link.writeTransformations();
    for (int k = 0; k < (classifies ? model.outputs() : 1); k++) {
      String field = link.results().get(k);
      xml.element(
          "RegressionTable",
          classifies
              ? List.of("intercept", "0", "targetCategory", schema.classes().get(binary ? 1 : k))
              : List.of("intercept", "0"),
          () -> xml.empty("NumericPredictor", "name", field, "coefficient", "1"));
    }
    if (binary) {
      xml.empty("RegressionTable", "intercept", "0", "targetCategory", schema.classes().get(0));
    }
    xml.close("RegressionModel");
  }

  /** Returns the fields' names. */
  private List<String> outputs(List<String> results, boolean probabilities) throws IOException {
    List<String> names = new ArrayList<>();
    for (int k = 0; k < (probabilities ? schema.classes().size() : results.size()); k++) {
      String name =
          fresh(
              classifies
                  ? "probability_" + schema.classes().get(k)
                  : results.size() == 1
                      ? "prediction"
                      : model.link() == Link.NORMAL
                          ? List.of("prediction", "deviation").get(k)
                          : "prediction_"
                              + (schema.labels().isEmpty() ? k : schema.labels().get(k)));
      names.add(name);
      if (probabilities) {
        xml.empty(
            "OutputField",
            "name",
            name,
            "optype",
            "continuous",
            "dataType",
            "double",
            "feature",
            "probability",
            "value",
            schema.classes().get(k));
      } else {
        xml.open(
            "OutputField",
            "name",
            name,
            "optype",
            "continuous",
            "dataType",
            "double",
            "feature",
            "transformedValue");
        xml.empty("FieldRef", "field", results.get(k));
        xml.close("OutputField");
      }
    }
    return names;
  }

  /** As XML Schema spells a double. */
  static String number(double value) {
    return Double.isInfinite(value) ? (value > 0 ? "INF" : "-INF") : Numbers.text(value);
  }
}
