package coppice.serve.format;

import coppice.model.Addend;
import coppice.model.Baseline;
import coppice.model.Coding;
import coppice.model.Coverage;
import coppice.model.Derivation;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.HeldOut;
import coppice.model.LeafVector;
import coppice.model.LinearLeaf;
import coppice.model.Link;
import coppice.model.Lookup;
import coppice.model.Members;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.NodeStatistics;
import coppice.model.Notation;
import coppice.model.Schema;
import coppice.model.Split;
import coppice.model.Term;
import coppice.model.TrainingSummary;
import coppice.model.Tree;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Writes Coppice's own format, which docs/model-format.md specifies. */
public final class ModelWriter {
  static final String FORMAT = "coppice";

  /** The newest version. A file has the oldest that holds its model. */
  static final int VERSION = 3;

  private final JsonWriter json;

  private ModelWriter(JsonWriter json) {
    this.json = json;
  }

  /** The stream stays the caller's to close. */
  public static void write(Model model, OutputStream stream) throws IOException {
    try (JsonWriter json = new JsonWriter(stream)) {
      json.object(() -> new ModelWriter(json).model(model));
    }
  }

  /** The stream stays the caller's to close. */
  public static void write(Checkpoint checkpoint, OutputStream stream) throws IOException {
    try (JsonWriter json = new JsonWriter(stream)) {
      json.object(
          () -> {
            new ModelWriter(json).model(checkpoint.model());
            json.name("checkpoint")
                .object(
                    () -> {
                      json.name("fit").text(checkpoint.fit());
                      json.name("best_weights").array(checkpoint.bestWeights(), json::number);
                    });
          });
    }
  }

  /** The size of a model's file. */
  public static long bytes(Model model) {
    long[] bytes = new long[1];
    OutputStream counter =
        new OutputStream() {
          @Override
          public void write(int value) {
            bytes[0]++;
          }

          @Override
          public void write(byte[] values, int from, int count) {
            bytes[0] += count;
          }
        };
    try {
      write(model, counter);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes[0];
  }

  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /**
   * A reader of version 1 knows no notations and no derivations, and one of version 2 no exposure,
   * arithmetic, linear score, vector tree, several labels, coverage, groups or CatBoost. They would
   * misread those without a word.
   */
  private static int version(Model model) {
    if (model.schema().exposureColumn() != null
        || !model.schema().labels().isEmpty()
        || model.link() == Link.NORMAL
        || model.coverage() != null
        || model.members() != null
        || model.schema().dialect() == Dialect.CATBOOST
        || model.trees().stream().anyMatch(Tree::isVector)
        || model.schema().features().stream()
            .map(Feature::derivation)
            .anyMatch(own -> own.isArithmetic() || own.kind() == Derivation.Kind.LINEAR)) {
      return 3;
    }
    return model.schema().features().stream().anyMatch(Feature::isMade)
            || model.schema().notations().byColumn().values().stream()
                .anyMatch(
                    notation ->
                        notation.has(Notation.Trait.DECIMAL_COMMA)
                            || notation.has(Notation.Trait.DASH_IS_ZERO)
                            || notation.century() != Notation.USUAL_CENTURY_START
                            || !notation.literal().isEmpty())
        ? 2
        : 1;
  }

  private void model(Model model) throws IOException {
    json.name("format").text(FORMAT);
    json.name("format_version").integer(version(model));
    json.name("objective").text(model.objective());
    json.name("link").text(word(model.link()));
    json.name("base_margins").array(model.baseMargins(), json::number);
    if (!model.baseScores().isEmpty()) {
      json.name("base_scores").array(model.baseScores(), json::number);
    }
    json.name("schema").object(() -> schema(model.schema()));
    json.name("trees").array(model.trees(), tree -> json.object(() -> tree(tree)));
    if (model.isLinear()) {
      json.name("terms").array(model.terms(), term -> json.object(() -> term(term)));
    }
    Coverage coverage = model.coverage();
    if (coverage != null) {
      json.name("coverage").object(() -> CoverageFormat.write(coverage, json, this::model));
    }
    json.name("training").object(() -> summary(model.summary()));
    Members members = model.members();
    if (members != null) {
      json.name("groups").object(() -> PackedModel.write(members, json));
    }
  }

  private void schema(Schema schema) throws IOException {
    json.name("label").text(schema.label());
    words("labels", schema.labels());
    json.name("classes").array(schema.classes(), json::text);
    if (!schema.thresholds().isEmpty()) {
      json.name("thresholds").array(schema.thresholds(), json::number);
    }
    json.name("missing").number(schema.missing());
    if (schema.dialect() != Dialect.COPPICE) {
      json.name("dialect").text(word(schema.dialect()));
    }
    if (!schema.named()) {
      json.name("named").flag(false);
    }
    if (schema.groupColumn() != null) {
      json.name("group_column").text(schema.groupColumn());
    }
    if (schema.exposureColumn() != null) {
      json.name("exposure_column").text(schema.exposureColumn());
    }
    if (schema.baseMarginColumn() != null) {
      json.name("base_margin_column").text(schema.baseMarginColumn());
    }
    if (schema.upperBoundColumn() != null) {
      json.name("upper_bound_column").text(schema.upperBoundColumn());
    }
    json.name("features").array(schema.features(), feature -> json.object(() -> feature(feature)));
    if (schema.notations().areComplete()) {
      json.name("notations_edition").integer(schema.notations().edition());
    }
    if (schema.notations().known()) {
      json.name("notations")
          .object(schema.notations().byColumn(), notation -> json.object(() -> notation(notation)));
    }
  }

  private void notation(Notation notation) throws IOException {
    words("traits", notation.traits().stream().map(ModelWriter::word).toList());
    if (notation.centuryStart() > 0) {
      json.name("century_start").integer(notation.centuryStart());
    }
    if (!notation.unit().isEmpty()) {
      json.name("unit").text(notation.unit());
    }
    if (!notation.currency().isEmpty()) {
      json.name("currency").text(notation.currency());
    }
    words("missing", notation.missing());
    words("literal", notation.literal());
    words("levels", notation.levels());
    words("pooled", notation.pooled());
    if (!notation.slot().isEmpty()) {
      json.name("slot").text(notation.slot());
    }
  }

  /** An empty list is left out. */
  private void words(String name, List<String> words) throws IOException {
    if (!words.isEmpty()) {
      json.name(name).array(words, json::text);
    }
  }

  private void feature(Feature feature) throws IOException {
    json.name("name").text(feature.name());
    json.name("type").text(word(feature.type()));
    if (feature.isCategorical()) {
      json.name("categories").array(feature.categories(), json::text);
    }
    if (feature.other() >= 0) {
      json.name("other").integer(feature.other());
    }
    if (feature.coding() != Coding.NONE) {
      json.name("coding").text(word(feature.coding()));
    }
    if (feature.isDerived()) {
      json.name("factors").array(feature.factors(), factor -> json.integer(factor));
    }
    if (feature.isMade()) {
      json.name("derivation").text(word(feature.derivation().kind()));
    }
    if (!feature.derivation().part().isEmpty()) {
      json.name("part").text(feature.derivation().part());
    }
    if (feature.derivation().kind() == Derivation.Kind.SUM) {
      json.name("scale").number(feature.derivation().scale());
    }
    if (feature.derivation().kind() == Derivation.Kind.LINEAR) {
      json.name("addends")
          .array(feature.derivation().addends(), own -> json.object(() -> addend(own)));
    }
    Lookup lookup = feature.derivation().lookup();
    if (lookup != null) {
      json.name("tests").array(lookup.parts(), own -> json.text(word(own.test())));
      json.name("operands").array(lookup.parts(), own -> json.number(own.operand()));
      json.name("table").binary(lookup.entries());
      json.name("otherwise").number(lookup.otherwise());
    }
  }

  private void addend(Addend addend) throws IOException {
    json.name("share").number(addend.share());
    json.name("missing").number(addend.missing());
    if (addend.levels().isEmpty()) {
      json.name("slope").number(addend.slope());
      json.name("center").number(addend.center());
      json.name("least").number(addend.least());
      json.name("most").number(addend.most());
    } else {
      json.name("levels").object(addend.levels(), json::number);
    }
  }

  private void term(Term term) throws IOException {
    if (term.number() >= 0) {
      json.name("number").integer(term.number());
    }
    if (term.categorical() >= 0) {
      json.name("categorical").integer(term.categorical());
      json.name("category").integer(term.category());
    }
    json.name("coefficients").array(term.coefficients(), json::number);
  }

  private void tree(Tree tree) throws IOException {
    json.name("round").integer(tree.round());
    json.name("output").integer(tree.output());
    json.name("weight").number(tree.weight());
    json.name("nodes").array(tree.nodes(), node -> json.object(() -> node(node)));
  }

  private void node(Node node) throws IOException {
    Split split = node.split();
    if (split != null) {
      json.name("feature").integer(split.feature());
      if (split.isCategorical()) {
        categories(split.categories());
        if (!split.listedLeft()) {
          json.name("listed_left").flag(false);
        }
      } else {
        json.name("threshold").number(split.threshold());
      }
      json.name("default_left").flag(split.defaultLeft());
      json.name("left").integer(node.left());
      json.name("gain").number(node.gain());
    }
    LeafVector vector = node.vector();
    if (vector == null) {
      json.name("value").number(node.value());
    } else {
      json.name("values").array(vector.toList(), json::number);
    }
    json.name("cover").number(node.cover());
    NodeStatistics statistics = node.statistics();
    if (statistics != null) {
      json.name("rows").integer(statistics.rows());
      json.name("impurity").number(statistics.impurity());
    }
    LinearLeaf linear = node.linear();
    if (linear != null) {
      json.name("linear").object(() -> linear(linear));
    }
  }

  private void linear(LinearLeaf linear) throws IOException {
    json.name("constant").number(linear.constant());
    json.name("features").array(linear.features(), feature -> json.integer(feature));
    json.name("coefficients").array(linear.coefficients(), json::number);
  }

  /**
   * The positions from 0 up to the first gap are written as their number, since they may be
   * thousands.
   */
  private void categories(int[] ascending) throws IOException {
    int leading =
        (int)
            IntStream.range(0, ascending.length)
                .filter(i -> ascending[i] == i)
                .limit(ModelReader.MOST_LEADING)
                .count();
    json.name("categories_below").integer(leading);
    json.name("categories")
        .array(
            Arrays.stream(ascending).skip(leading).boxed().toList(),
            category -> json.integer(category));
  }

  private void summary(TrainingSummary summary) throws IOException {
    json.name("parameters").object(summary.parameters(), json::text);
    json.name("rows").integer(summary.rows());
    json.name("groups").integer(summary.groups());
    words("changes", summary.changes());
    if (!summary.baseline().equals(Baseline.NONE)) {
      json.name("baseline").object(() -> BaselineFormat.write(summary.baseline(), json));
    }
    HeldOut held = summary.heldOut();
    if (held != null) {
      json.name("held_out")
          .object(
              () -> {
                json.name("folds").integer(held.folds());
                json.name("rows").integer(held.rows());
                if (!held.by().isEmpty()) {
                  json.name("by").text(held.by());
                }
                json.name("metrics").object(held.metrics(), json::number);
                json.name("constant").object(held.constant(), json::number);
                if (!held.trials().isEmpty()) {
                  json.name("trials").array(held.trials(), own -> AttemptFormat.write(own, json));
                }
              });
    }
    json.name("history")
        .array(
            summary.history(),
            metrics ->
                json.object(
                    () -> {
                      json.name("round").integer(metrics.round());
                      json.name("training").object(metrics.training(), json::number);
                      json.name("validation").object(metrics.validation(), json::number);
                    }));
  }
}
