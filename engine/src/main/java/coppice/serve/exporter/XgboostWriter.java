package coppice.serve.exporter;

import coppice.base.math.FloatThresholds;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.model.Split;
import coppice.model.Term;
import coppice.model.Tree;
import coppice.read.decode.RowDecoder;
import coppice.read.value.Numbers;
import coppice.serve.format.JsonWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes XGBoost's JSON model. The base margins go into the first trees, since versions disagree on
 * what base_score means and how it is spelt.
 */
public final class XgboostWriter {
  /** XGBoost's name for an array of 64-bit integers. */
  private static final int LONG_ARRAY = 15;

  private final Model model;
  private final Schema schema;
  private final JsonWriter json;
  private final String objective;

  /**
   * Whether the file lists the categories, and its splits test their positions and not their codes.
   */
  private final boolean storesCategories;

  private XgboostWriter(Model model, String objective, JsonWriter json) {
    this.model = model;
    this.schema = model.schema();
    this.objective = objective;
    this.json = json;
    storesCategories = !schema.features().stream().allMatch(XgboostWriter::hasNativeCodes);
  }

  /** Returns the caveats. The stream stays the caller's to close. */
  public static List<String> write(Model model, OutputStream stream) throws IOException {
    Optional<Feature> made = model.schema().features().stream().filter(Feature::isMade).findFirst();
    if (made.isPresent()) {
      throw new BadInputException(
          "XGBoost cannot compute derived features such as "
              + Names.quote(made.get().name())
              + "; PMML and ONNX can, except for words, or train with derive=none");
    }
    Caveats caveats = new Caveats(model, "XGBoost");
    String objective = objective(model);
    if (model.terms().stream().anyMatch(term -> term.categorical() >= 0)) {
      throw new BadInputException(
          "XGBoost's linear models cannot hold categories; export to PMML or ONNX");
    }
    caveats.addSchema(false);
    caveats.addThresholds(null);
    try (JsonWriter json = new JsonWriter(stream)) {
      boolean listsPooled =
          !model.schema().features().stream().allMatch(XgboostWriter::hasNativeCodes);
      XgboostWriter writer =
          new XgboostWriter(Spellings.addTo(model, listsPooled), objective, json);
      json.object(
          () -> {
            json.name("learner").object(writer::learner);
            json.name("version")
                .array(
                    List.of(3, model.link() == Link.SORTED ? 4 : writer.hasVectors() ? 2 : 1, 0),
                    part -> json.integer(part));
          });
      writer.addCaveats(caveats);
    }
    return caveats.lines();
  }

  private static boolean hasNativeCodes(Feature feature) {
    return feature.type() != FeatureType.TEXT
        && known(feature)
            .mapToDouble(Numbers::parse)
            .allMatch(
                code -> code >= 0 && code < XgboostTreeWriter.CODE_LIMIT && code == (int) code);
  }

  private static Stream<String> known(Feature feature) {
    return IntStream.range(0, feature.categories().size())
        .filter(c -> c != feature.other())
        .mapToObj(feature.categories()::get);
  }

  /** The model's own where XGBoost has it, else one with the same link. */
  private static String objective(Model model) {
    String own = model.objective();
    if (own.matches("(reg|binary|multi|count|rank|survival):[a-z]+")
        && !List.of("reg:expectileerror", "reg:normal").contains(own)
        && (!own.equals("reg:squaredlogerror") || model.link() == Link.IDENTITY)
        && (!own.equals("reg:quantileerror") || model.link() == Link.SORTED)) {
      return own;
    }
    return switch (model.link()) {
      case IDENTITY -> "reg:squarederror";
      case LOGISTIC -> "reg:logistic";
      case EXP -> "count:poisson";
      case STEP -> "binary:hinge";
      case SOFTMAX -> "multi:softprob";
      case SORTED -> "reg:quantileerror";
      case SOFTPLUS, SIGNED_SQUARE, NORMAL ->
          throw new BadInputException(
              "XGBoost has no objective that predicts as " + own + " does; export to PMML or ONNX");
    };
  }

  private void learner() throws IOException {
    boolean softmax = model.link() == Link.SOFTMAX;
    json.name("attributes").object(() -> {});
    json.name("feature_names")
        .array(schema.named() ? schema.featureNames() : List.of(), json::text);
    json.name("feature_types")
        .array(
            schema.features().stream().anyMatch(Feature::isCategorical)
                ? schema.features()
                : List.of(),
            feature -> json.text(feature.isCategorical() ? "c" : "float"));
    json.name("gradient_booster")
        .object(
            () -> {
              json.name("model").object(model.isLinear() ? this::linear : this::booster);
              json.name("name").text(model.isLinear() ? "gblinear" : "gbtree");
            });
    block(
        "learner_model_param",
        "base_score",
        model.link() == Link.LOGISTIC ? "5E-1" : model.link() == Link.EXP ? "1E0" : "0E0",
        "boost_from_average",
        "0",
        "num_class",
        Integer.toString(softmax ? model.outputs() : 0),
        "num_feature",
        Integer.toString(schema.features().size()),
        "num_target",
        Integer.toString(softmax ? 1 : model.outputs()));
    json.name("objective").object(this::objectiveBlocks);
  }

  /** Each objective reads its own block, and passes over the others. */
  private void objectiveBlocks() throws IOException {
    Map<String, String> given = model.summary().parameters();
    json.name("name").text(objective);
    switch (objective) {
      case "multi:softmax", "multi:softprob" ->
          block("softmax_multiclass_param", "num_class", Integer.toString(model.outputs()));
      case "count:poisson" ->
          block(
              "poisson_regression_param",
              "max_delta_step",
              given.getOrDefault("max_delta_step", "0.7"));
      case "reg:tweedie" ->
          block(
              "tweedie_regression_param",
              "tweedie_variance_power",
              given.getOrDefault("tweedie_variance_power", "1.5"));
      case "reg:pseudohubererror" ->
          block("pseudo_huber_param", "huber_slope", given.getOrDefault("huber_slope", "1"));
      case "survival:aft" ->
          block(
              "aft_loss_param",
              "aft_loss_distribution",
              given.getOrDefault("aft_loss_distribution", "normal"),
              "aft_loss_distribution_scale",
              given.getOrDefault("aft_loss_distribution_scale", "1"));
      case "reg:quantileerror" ->
          block(
              "quantile_loss_param",
              "quantile_alpha",
              "[" + given.getOrDefault("quantile_alpha", "0.5") + "]");
      case "rank:pairwise", "rank:ndcg", "rank:map" -> {
        block("lambdarank_param");
        block("lambda_rank_param");
      }
      default -> block("reg_loss_param", "scale_pos_weight", "1");
    }
  }

  /** An object of texts, given as names and values in turn. */
  private void block(String name, String... pairs) throws IOException {
    json.name(name)
        .object(
            () -> {
              for (int i = 0; i < pairs.length; i += 2) {
                json.name(pairs[i]).text(pairs[i + 1]);
              }
            });
  }

  /** The weights go by feature and then output, with the biases last. */
  private void linear() throws IOException {
    double[] weights = new double[schema.features().size() * model.outputs()];
    for (Term term : model.terms()) {
      for (int k = 0; k < model.outputs(); k++) {
        weights[term.number() * model.outputs() + k] += term.coefficients().get(k);
      }
    }
    json.name("boosted_rounds").integer(Math.max(1, model.summary().history().size()));
    json.name("weights")
        .array(
            Stream.concat(Arrays.stream(weights).boxed(), model.baseMargins().stream()).toList(),
            weight -> json.singleNumber(weight.floatValue()));
  }

  /**
   * XGBoost's vector trees cannot stand beside others, or test categories. A model that needs that
   * gets a tree for each output.
   */
  private boolean hasVectors() {
    return !model.trees().isEmpty()
        && model.trees().stream().allMatch(Tree::isVector)
        && schema.features().stream().noneMatch(Feature::isCategorical);
  }

  private void booster() throws IOException {
    List<Tree> trees = EveryOutput.trees(model, hasVectors() ? model.trees() : model.scalarTrees());
    List<Integer> ends =
        IntStream.rangeClosed(0, trees.size())
            .filter(
                t ->
                    t == 0 || t == trees.size() || trees.get(t).round() != trees.get(t - 1).round())
            .boxed()
            .toList();
    if (storesCategories) {
      json.name("cats").object(this::categories);
    }
    block(
        "gbtree_model_param",
        "num_parallel_tree",
        Integer.toString(Math.max(1, ends.get(1) / (hasVectors() ? 1 : model.outputs()))),
        "num_trees",
        Integer.toString(trees.size()),
        "size_leaf_vector",
        "0");
    json.name("iteration_indptr").array(ends, end -> json.integer(end));
    json.name("tree_info").array(trees, tree -> json.integer(Math.max(0, tree.output())));
    double[] offsets = model.baseMargins().stream().mapToDouble(Double::doubleValue).toArray();
    json.name("trees")
        .array(
            IntStream.range(0, trees.size()).boxed().toList(),
            t -> {
              Tree tree = trees.get(t);
              json.object(
                  () ->
                      new XgboostTreeWriter(tree, schema, storesCategories)
                          .write(json, t, offsets));
              Arrays.setAll(offsets, k -> tree.serves(k) ? 0 : offsets[k]);
            });
  }

  private void categories() throws IOException {
    List<Integer> segments = new ArrayList<>(List.of(0));
    List<Integer> sorted = new ArrayList<>();
    json.name("enc")
        .array(
            schema.features(),
            feature -> {
              // Positions must hold, so "other" is left out only where it is the last.
              List<String> values =
                  feature
                      .categories()
                      .subList(
                          0,
                          feature.categories().size()
                              - (feature.other() >= 0
                                      && feature.other() == feature.categories().size() - 1
                                  ? 1
                                  : 0));
              segments.add(segments.get(segments.size() - 1) + values.size());
              json.object(
                  () ->
                      sorted.addAll(
                          feature.type() == FeatureType.CODE
                              ? codes(feature, values)
                              : texts(values)));
            });
    json.name("feature_segments").array(segments, segment -> json.integer(segment));
    json.name("sorted_idx").array(sorted, position -> json.integer(position));
  }

  /** Writes the values, and returns their positions in XGBoost's order. */
  private List<Integer> codes(Feature feature, List<String> values) throws IOException {
    List<Long> codes = new ArrayList<>();
    for (String value : values) {
      boolean isOther = codes.size() == feature.other();
      if (!isOther && !Numbers.isWhole(Numbers.parse(value))) {
        throw new BadInputException(
            "XGBoost cannot hold the category "
                + Names.quote(value)
                + " of "
                + Names.quote(feature.name())
                + ", which is not a whole number; export to PMML or ONNX");
      }
      codes.add(isOther ? Long.MAX_VALUE : (long) Numbers.parse(value));
    }
    json.name("type").integer(LONG_ARRAY);
    json.name("values").array(codes, json::integer);
    return order(codes, Comparator.naturalOrder());
  }

  private List<Integer> texts(List<String> values) throws IOException {
    List<byte[]> encoded =
        values.stream().map(value -> value.getBytes(StandardCharsets.UTF_8)).toList();
    List<Integer> offsets = new ArrayList<>(values.isEmpty() ? List.of() : List.of(0));
    List<Byte> bytes = new ArrayList<>();
    for (byte[] value : encoded) {
      for (byte b : value) {
        bytes.add(b);
      }
      offsets.add(bytes.size());
    }
    json.name("offsets").array(offsets, offset -> json.integer(offset));
    json.name("values").array(bytes, b -> json.integer(b));
    return order(encoded, Arrays::compare);
  }

  private static <T> List<Integer> order(List<T> values, Comparator<T> comparator) {
    return IntStream.range(0, values.size())
        .boxed()
        .sorted(Comparator.comparing(values::get, comparator))
        .toList();
  }

  private void addCaveats(Caveats caveats) {
    List<Feature> features = schema.features();
    caveats.addIfSplit(
        split -> isRounded(split) && Math.abs(split.threshold()) <= 0x1p24,
        "XGBoost compares in floats, so a value within 1.2e-7 of a threshold, relatively, may take the other side");
    caveats.addIfSplit(
        split -> isRounded(split) && Math.abs(split.threshold()) > 0x1p24,
        "XGBoost compares in floats, which past 16,777,216 cannot tell whole numbers such as dates apart, so rows will score differently; PMML and ONNX are exact");
    if (model.isLinear()) {
      caveats.add("XGBoost sums the terms in floats, which loses digits where large terms cancel");
    }
    RowDecoder decoder = new RowDecoder(schema);
    caveats.addIfSplit(
        split -> split.goesLeft(decoder.absent(split.feature())) != split.defaultLeft(),
        "XGBoost takes an absent entry of a sparse row for missing and not for 0, so give it dense rows");
    caveats.addIfFeature(
        f -> storesCategories && features.get(f).isCategorical(),
        "give these to XGBoost 3.1 or newer as columns of the type category in pandas, or to any version as positions in the model's lists of categories");
    caveats.addIfFeature(
        f ->
            storesCategories
                && features.get(f).isCategorical()
                && schema.dialect() == Dialect.COPPICE,
        "XGBoost refuses a category that the file does not list, where the model takes it for missing; so make NaN of new ones, and of rare ones that were too many to list, in");
    caveats.addIfSplit(
        split -> split.isCategorical() && !storesCategories && schema.dialect() == Dialect.COPPICE,
        "give these to XGBoost as their codes, not as a category type; it cuts off a fraction, which makes a code unknown to the model");
    caveats.addIfFeature(
        f ->
            schema.named()
                && features
                    .get(f)
                    .name()
                    .matches("(?s).*[<\\[\\]\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F].*"),
        "XGBoost's Python package refuses data whose names have <, [ or ], and control characters stay escaped, so give it arrays without names");
    if (!Double.isNaN(schema.missing())) {
      caveats.add(
          "XGBoost's file has no missing marker, so pass missing="
              + Numbers.text(schema.missing())
              + " with the rows");
      caveats.addIfSplit(
          split ->
              split.isCategorical()
                  && (storesCategories || schema.dialect() == Dialect.LIGHTGBM)
                  && schema.missing() >= 0,
          "that marker would also hit a category with its number, so replace the marker by NaN yourself, and not in these");
    }
    schema
        .offset()
        .ifPresent(
            offset ->
                caveats.add(
                    "pass "
                        + (offset.isExposure() ? "the logarithm of " : "")
                        + "the column "
                        + Names.quote(offset.column())
                        + " to XGBoost as base_margin"));
    if (hasVectors()) {
      caveats.add("these vector leaves need XGBoost 3.2 or newer");
    }
    if (model.link() == Link.SORTED && model.outputs() > 1) {
      caveats.add("XGBoost before 3.4 does not sort the quantiles of a row");
    }
    if (!IntStream.range(0, schema.classes().size())
        .allMatch(k -> schema.classes().get(k).equals(Integer.toString(k)))) {
      caveats.add(
          "XGBoost numbers the classes from 0, in the order " + Names.list(schema.classes()));
    }
  }

  private static boolean isRounded(Split split) {
    return !split.isCategorical()
        && FloatThresholds.toDouble(FloatThresholds.toFloat(split.threshold()))
            != split.threshold();
  }
}
