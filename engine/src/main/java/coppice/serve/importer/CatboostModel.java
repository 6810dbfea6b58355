package coppice.serve.importer;

import coppice.error.BadInputException;
import coppice.model.Dialect;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns CatBoost's JSON into a model. With several outputs its trees are vector trees. */
final class CatboostModel {
  private static final int MOST_LEVELS = 16;

  private final CatboostFeatures features;
  private final int outputs;

  /** A node with its mean values and weight, and its children unless it is a leaf. */
  private record Part(double[] values, double weight, @Nullable Split split, List<Part> children) {
    static Part branch(Split split, Part left, Part right) {
      double weight = left.weight + right.weight;
      double share = weight > 0 ? left.weight / weight : 0.5;
      double[] values = new double[left.values.length];
      Arrays.setAll(values, k -> share * left.values[k] + (1 - share) * right.values[k]);
      return new Part(values, weight, split, List.of(left, right));
    }

    /** The file has no gains, so this is how much the split spreads the values. */
    double gain() {
      return children.stream()
          .mapToDouble(
              child ->
                  child.weight
                      * IntStream.range(0, values.length)
                          .mapToDouble(k -> child.values[k] - values[k])
                          .map(gap -> gap * gap)
                          .sum())
          .sum();
    }
  }

  private CatboostModel(CatboostFeatures features, int outputs) {
    this.features = features;
    this.outputs = outputs;
  }

  static Model of(Document file) {
    List<Document> scaling = file.get("scale_and_bias").items();
    if (scaling.size() != 2) {
      throw file.get("scale_and_bias").expected("a scale and a bias");
    }
    double[] bias =
        scaling.get(1).isArray()
            ? scaling.get(1).numbers()
            : new double[] {scaling.get(1).number()};
    Limits.checkOutputs(bias.length);
    CatboostModel reader = new CatboostModel(new CatboostFeatures(file), Math.max(1, bias.length));
    Optional<Document> oblivious = file.find("oblivious_trees");
    List<Tree> trees = new ArrayList<>();
    for (Document tree : oblivious.orElseGet(() -> file.get("trees")).items()) {
      Part root = oblivious.isPresent() ? reader.oblivious(tree) : reader.linked(tree);
      trees.add(
          new Tree(
              trees.size(),
              reader.outputs > 1 ? Tree.ALL_OUTPUTS : 0,
              scaling.get(0).number(),
              nodes(root)));
    }
    Optional<Document> info = file.find("model_info");
    Optional<Document> classes = info.flatMap(own -> own.find("class_params"));
    Model model =
        goal(
                info.flatMap(own -> own.find("params")).flatMap(own -> own.find("loss_function")),
                classes.isPresent(),
                reader.outputs)
            .model(
                reader.features.list(),
                reader.features.areNamed(),
                Double.NaN,
                Dialect.CATBOOST,
                Arrays.stream(Arrays.copyOf(bias, reader.outputs)).boxed().toList(),
                trees,
                List.of());
    List<String> names = classes.map(CatboostModel::classes).orElse(List.of());
    Model named =
        names.size() == model.schema().classes().size()
            ? model.withSchema(model.schema().withClasses(names))
            : model;
    return info.flatMap(own -> own.find("binclass_probability_threshold"))
        .filter(any -> named.schema().classes().size() == 2)
        .map(threshold -> named.withThreshold(threshold.number()))
        .orElse(named);
  }

  /** Bit d of a leaf's index says whether a row passes split d, so the last split is the root's. */
  private Part oblivious(Document tree) {
    List<Document> splits = CatboostFeatures.items(tree, "splits");
    if (splits.size() > MOST_LEVELS) {
      throw tree.expected("up to " + MOST_LEVELS + " splits");
    }
    int leaves = 1 << splits.size();
    double[] values =
        tree.get("leaf_values").numbers((int) Math.min(Integer.MAX_VALUE, (long) leaves * outputs));
    double[] weights =
        tree.find("leaf_weights")
            .filter(Document::isArray)
            .map(Document::numbers)
            .filter(own -> own.length == leaves)
            .orElse(new double[leaves]);
    List<Part> level =
        IntStream.range(0, leaves)
            .mapToObj(
                leaf ->
                    leaf(
                        Arrays.copyOfRange(values, leaf * outputs, (leaf + 1) * outputs),
                        weights[leaf]))
            .toList();
    for (Document own : splits) {
      List<Part> below = level;
      Split split = features.split(own);
      level =
          IntStream.range(0, below.size() / 2)
              .mapToObj(n -> Part.branch(split, below.get(2 * n), below.get(2 * n + 1)))
              .toList();
    }
    return level.get(0);
  }

  private Part linked(Document node) {
    if (node.find("split").isPresent()) {
      return Part.branch(
          features.split(node.get("split")), linked(node.get("left")), linked(node.get("right")));
    }
    Document value = node.get("value");
    return leaf(
        outputs > 1 || value.isArray() ? value.numbers(outputs) : new double[] {value.number()},
        node.find("weight").map(Document::number).orElse(0.0));
  }

  private static Part leaf(double[] values, double weight) {
    if (!Arrays.stream(values).allMatch(Double::isFinite) || !Double.isFinite(weight)) {
      throw new BadInputException("a leaf's value or weight is not finite");
    }
    return new Part(values, weight, null, List.of());
  }

  private static List<Node> nodes(Part root) {
    List<Part> parts = new ArrayList<>(List.of(root));
    List<Node> nodes = new ArrayList<>();
    while (nodes.size() < parts.size()) {
      Part part = parts.get(nodes.size());
      boolean isVector = part.values.length > 1;
      nodes.add(
          part.split != null
              ? new Node(
                  part.split, parts.size(), isVector ? 0 : part.values[0], part.gain(), part.weight)
              : isVector
                  ? Node.leaf(part.values, part.weight)
                  : Node.leaf(part.values[0], part.weight));
      parts.addAll(part.children);
    }
    return nodes;
  }

  /** By output. A class that no training row had has none. */
  private static List<String> classes(Document params) {
    List<String> names = params.get("class_names").texts();
    boolean areFlags =
        params.find("class_label_type").map(Document::text).orElse("").equals("Boolean");
    return params.get("class_to_label").items().stream()
        .map(label -> names.isEmpty() ? label.text() : label.among(names))
        .map(name -> areFlags ? Boolean.toString(name.equals("1")) : name)
        .toList();
  }

  /** A sum of models has no loss, but keeps its classes. */
  private static Goal goal(Optional<Document> loss, boolean hasClasses, int outputs) {
    String name =
        loss.map(own -> own.get("type").text())
            .orElse(!hasClasses ? "RMSE" : outputs > 1 ? "MultiClass" : "Logloss");
    BiFunction<String, String, Map<String, String>> carried =
        (theirs, ours) ->
            loss.flatMap(own -> own.find("params"))
                .flatMap(own -> own.find(theirs))
                .map(value -> Map.of(ours, value.text()))
                .orElse(Map.of());
    return switch (name) {
      case "RMSE" -> new Goal("reg:squarederror", Link.IDENTITY, false, Map.of());
      case "MAE" -> new Goal("reg:absoluteerror", Link.IDENTITY, false, Map.of());
      case "Quantile" ->
          new Goal(
              "reg:quantileerror", Link.SORTED, false, carried.apply("alpha", "quantile_alpha"));
      case "Poisson" -> new Goal("count:poisson", Link.EXP, false, Map.of());
      case "Tweedie" ->
          new Goal(
              "reg:tweedie",
              Link.EXP,
              false,
              carried.apply("variance_power", "tweedie_variance_power"));
      case "RMSEWithUncertainty" -> new Goal("reg:normal", Link.NORMAL, false, Map.of());
      case "Logloss", "CrossEntropy", "Focal" ->
          new Goal("binary:logistic", Link.LOGISTIC, true, Map.of());
      case "MultiClass" -> new Goal("multi:softprob", Link.SOFTMAX, true, Map.of());
      case "MultiClassOneVsAll" -> new Goal("catboost:" + name, Link.LOGISTIC, true, Map.of());
      case "MultiLogloss", "MultiCrossEntropy" ->
          new Goal("catboost:" + name, Link.LOGISTIC, false, Map.of());
      case "YetiRank", "YetiRankPairwise", "PairLogit", "PairLogitPairwise", "LambdaMart" ->
          new Goal("rank:ndcg", Link.IDENTITY, false, Map.of());
      default ->
          new Goal(
              "catboost:" + name,
              !hasClasses ? Link.IDENTITY : outputs > 1 ? Link.SOFTMAX : Link.LOGISTIC,
              hasClasses,
              Map.of());
    };
  }
}
