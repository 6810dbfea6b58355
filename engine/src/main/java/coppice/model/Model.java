package coppice.model;

import coppice.base.annotation.Internal;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A trained model. A row's margin is the base margin plus each tree's weight times its leaf, added
 * in the trees' order, or in a linear model plus its terms; the link turns margins into
 * predictions.
 *
 * @param schema what it reads and predicts
 * @param objective the name of the loss that it was trained for
 * @param link the map from margins to predictions
 * @param baseMargins the starting margin of each output
 * @param trees in the order of their rounds
 * @param terms those of a linear model, which has no trees
 * @param summary how it was made
 * @param baseScores by output, the part of {@code baseMargins} that a row's own base margin takes
 *     the place of, as in XGBoost; empty if that is just added
 * @param coverage null unless it gives intervals or sets
 * @param members null unless some groups of rows have models of their own. All else here is then of
 *     the model of all rows, which scores the other groups.
 */
public record Model(
    Schema schema,
    String objective,
    Link link,
    List<Double> baseMargins,
    List<Tree> trees,
    List<Term> terms,
    TrainingSummary summary,
    @Internal List<Double> baseScores,
    @Nullable Coverage coverage,
    @Internal @Nullable Members members)
    implements Serializable {
  /** Checks that the parts fit together. */
  @Internal
  public Model {
    baseMargins = List.copyOf(baseMargins);
    trees = List.copyOf(trees);
    terms = List.copyOf(terms);
    baseScores = List.copyOf(baseScores);
    int outputs = baseMargins.size();
    int classes = schema.classes().size();
    boolean fits =
        switch (link) {
          case SOFTMAX -> outputs >= 2 && classes == outputs;
          case SORTED -> outputs >= 1 && classes == 0;
          case NORMAL -> outputs == 2 && classes == 0;
          default -> outputs >= 1 && (classes == 0 || classes == Math.max(2, outputs));
        };
    if (!fits) {
      throw new BadInputException(
          outputs + " outputs and " + classes + " classes do not fit the link " + link);
    }
    if (!baseMargins.stream().allMatch(Double::isFinite)) {
      throw new BadInputException("a base margin is not a finite number");
    } else if (!baseScores.isEmpty() && baseScores.size() != outputs) {
      throw new BadInputException("the base scores do not fit the outputs");
    } else if (!schema.labels().isEmpty() && (schema.labels().size() != outputs || classes > 0)) {
      throw new BadInputException("the labels do not fit the outputs");
    } else if ((coverage != null && !coverage.fits(schema, outputs))
        || !summary.baseline().fits(schema, outputs)) {
      throw new BadInputException(
          "the coverage or the baseline does not fit the features and outputs");
    } else if (members != null && !members.fit(schema)) {
      throw new BadInputException("the groups' models do not fit the features");
    }
    if (!terms.stream().allMatch(term -> term.fits(schema.credited(), outputs))
        || (!terms.isEmpty() && !trees.isEmpty())) {
      throw new BadInputException(
          "a linear term does not fit the features and outputs, is not finite, or stands beside trees");
    }
    int round = 0;
    for (Tree tree : trees) {
      if (tree.output() < Tree.ALL_OUTPUTS
          || tree.output() >= outputs
          || tree.round() < round
          || tree.round() == Integer.MAX_VALUE) {
        throw new BadInputException(
            "a tree has the impossible output " + tree.output() + " or round " + tree.round());
      }
      round = tree.round();
      for (Node node : tree.nodes()) {
        check(node, schema.features());
        if ((node.vector() == null ? 0 : node.vector().size())
                != (tree.isVector() && node.isLeaf() ? outputs : 0)
            || (tree.isVector() && node.linear() != null)) {
          throw new BadInputException("a leaf does not have a value for each output of its tree");
        }
      }
    }
  }

  /** A model to whose base margins a row's own is added. */
  @Internal
  public Model(
      Schema schema,
      String objective,
      Link link,
      List<Double> baseMargins,
      List<Tree> trees,
      List<Term> terms,
      TrainingSummary summary) {
    this(schema, objective, link, baseMargins, trees, terms, summary, List.of(), null, null);
  }

  /** A model of trees. */
  @Internal
  public Model(
      Schema schema,
      String objective,
      Link link,
      List<Double> baseMargins,
      List<Tree> trees,
      TrainingSummary summary) {
    this(schema, objective, link, baseMargins, trees, List.of(), summary);
  }

  private static void check(Node node, List<Feature> features) {
    Split split = node.split();
    if (split != null && !split.fits(tested(split.feature(), features))) {
      throw new BadInputException(
          "a split does not fit the feature " + Names.quote(features.get(split.feature()).name()));
    }
    if (node.linear() != null) {
      node.linear().features().forEach(feature -> tested(feature, features));
    }
  }

  private static Feature tested(int feature, List<Feature> features) {
    if (feature < 0 || feature >= features.size()) {
      throw new BadInputException(
          "a tree tests feature " + feature + " of only " + features.size());
    }
    return features.get(feature);
  }

  /**
   * The number of margins: one for each class of a multiclass model, each quantile or each label,
   * two for reg:normal, and else 1.
   */
  public int outputs() {
    return baseMargins.size();
  }

  /** The number of boosting rounds that the model holds; after an early stop, the best round. */
  public int rounds() {
    return trees.isEmpty() ? 0 : trees.get(trees.size() - 1).round() + 1;
  }

  /**
   * This model with only the trees of its first rounds. Dart's are refused, since later rounds
   * change them. Intervals and sets hold for the whole model alone, so a part has none.
   */
  public Model firstRounds(int rounds) {
    if (rounds < 0) {
      throw new BadInputException("the tree limit is " + rounds + " but must be >= 0");
    }
    checkSingle("be limited to some rounds");
    // LightGBM changes the leaves, and the others the weights.
    if (rounds > 0
        && rounds < rounds()
        && "dart".equals(summary.parameters().get("booster"))
        && (schema.dialect() == Dialect.LIGHTGBM
            || trees.stream().anyMatch(tree -> tree.weight() != 1))) {
      throw new BadInputException(
          "a dart model cannot be limited to "
              + rounds
              + " of its "
              + rounds()
              + " rounds, since later rounds have shrunk the earlier trees; train that many rounds instead");
    }
    return rounds >= rounds()
        ? this
        : withTrees(trees.stream().filter(tree -> tree.round() < rounds).toList())
            .withCoverage(null)
            .withSummary(summary.withBaseline(summary.baseline().withScores(List.of(), false)));
  }

  /** This model with other trees. */
  @Internal
  public Model withTrees(List<Tree> others) {
    return new Model(
        schema,
        objective,
        link,
        baseMargins,
        others,
        terms,
        summary,
        baseScores,
        coverage,
        members);
  }

  /** This model with a schema that differs in names, thresholds or the rules for numbers. */
  public Model withSchema(Schema other) {
    return new Model(
        other, objective, link, baseMargins, trees, terms, summary, baseScores, coverage, members);
  }

  /**
   * This model with a number that counts as missing, beside NaN. XGBoost's files do not hold the
   * {@code missing} that they were trained with, so it is given here.
   */
  public Model withMissing(double marker) {
    return withSchema(schema.withMissing(marker, schema.dialect()));
  }

  /**
   * This classifier, with the positive class or a label predicted where its probability is above
   * {@code threshold}.
   */
  public Model withThreshold(double threshold) {
    if (schema.classes().size() != 2 && !isMultiLabel()) {
      throw new BadInputException(
          "one threshold is for two classes, but the model has " + schema.classes().size());
    }
    return withSchema(schema.withThresholds(List.of(1 - threshold, threshold)));
  }

  /**
   * The same, with the threshold that has the least expected cost if the probabilities are right;
   * so calibrate them first.
   */
  public Model withCosts(double falseNegative, double falsePositive) {
    if (!(falseNegative > 0
        && falsePositive > 0
        && Double.isFinite(falseNegative + falsePositive))) {
      throw new BadInputException("the costs of both mistakes must be given, as numbers above 0");
    }
    return withThreshold(falsePositive / (falseNegative + falsePositive));
  }

  /** This model with other base scores. */
  @Internal
  public Model withBaseScores(List<Double> others) {
    return new Model(
        schema, objective, link, baseMargins, trees, terms, summary, others, coverage, members);
  }

  /** This model with another summary. */
  @Internal
  public Model withSummary(TrainingSummary other) {
    return new Model(
        schema, objective, link, baseMargins, trees, terms, other, baseScores, coverage, members);
  }

  /** This model with other intervals or sets, or with none. */
  @Internal
  public Model withCoverage(@Nullable Coverage other) {
    return new Model(
        schema, objective, link, baseMargins, trees, terms, summary, baseScores, other, members);
  }

  /** This model with other models for groups, or with none. */
  @Internal
  public Model withMembers(@Nullable Members others) {
    return new Model(
        schema, objective, link, baseMargins, trees, terms, summary, baseScores, coverage, others);
  }

  /**
   * The values of model_per's column that have a model of their own, in the order of their text.
   */
  public List<String> groups() {
    return members == null ? List.of() : List.copyOf(members.byGroup().keySet());
  }

  /**
   * The model of one of the {@link #groups}. It has categories of its own, by which an array
   * numbers a TEXT feature.
   */
  public Model ofGroup(String group) {
    if (members == null) {
      throw new BadInputException("the model has no groups; model_per trains one that has");
    }
    return members.open(group, this);
  }

  /** The model that scores the rows of no {@link #groups group}. */
  public Model ofAllRows() {
    return members == null ? this : withMembers(null);
  }

  /** Refuses a model with {@link #groups}, which cannot {@code act}. */
  @Internal
  public void checkSingle(String act) {
    if (members != null) {
      throw new BadInputException(
          "a model for each "
              + Names.quote(schema.features().get(members.feature()).name())
              + " cannot "
              + act
              + "; take out the model of one group, as coppice export --of-group does");
    }
  }

  /** Refuses a model with CatBoost's categories, which cannot {@code act}. */
  @Internal
  public void checkUnhashed(String act) {
    if (schema.features().stream().anyMatch(Feature::isHashed)) {
      throw new BadInputException(
          "a model with CatBoost's categories knows them only by their hashes, so it cannot "
              + act);
    }
  }

  /** Whether it has several labels, each of which a row has or has not. */
  public boolean isMultiLabel() {
    return !schema.labels().isEmpty() && objective.startsWith("binary:");
  }

  /**
   * The output that speaks for each label of a regressor: its own, the mean, or the middle
   * quantile.
   */
  @Internal
  public int[] centralOutputs() {
    return link == Link.SORTED && schema.labels().isEmpty()
        ? new int[] {outputs() / 2}
        : IntStream.range(0, link == Link.NORMAL ? 1 : outputs()).toArray();
  }

  /** The trees, with one for each output in place of each vector tree. */
  @Internal
  public List<Tree> scalarTrees() {
    return trees.stream()
        .flatMap(
            tree ->
                tree.isVector()
                    ? IntStream.range(0, outputs()).mapToObj(tree::of)
                    : Stream.of(tree))
        .toList();
  }

  /** By output, what a row's own base margin is added to. */
  @Internal
  public double[] underRowMargins() {
    return IntStream.range(0, outputs())
        .mapToDouble(k -> baseMargins.get(k) - (baseScores.isEmpty() ? 0 : baseScores.get(k)))
        .toArray();
  }

  /** Whether this has terms in place of trees. */
  public boolean isLinear() {
    return !terms.isEmpty();
  }

  /**
   * A linear model's coefficients for each output: first the base margins, as "(Intercept)", and
   * then by the terms' names.
   */
  public Map<String, List<Double>> coefficients() {
    Map<String, List<Double>> byName = new LinkedHashMap<>(Map.of("(Intercept)", baseMargins));
    for (Term term : terms) {
      for (String name = term.name(schema);
          byName.putIfAbsent(name, term.coefficients()) != null; ) {
        name += "_";
      }
    }
    return Collections.unmodifiableMap(byName);
  }

  /** Whether any leaf is a {@link LinearLeaf}. */
  @Internal
  public boolean hasLinearLeaves() {
    return trees.stream()
        .flatMap(tree -> tree.nodes().stream())
        .anyMatch(node -> node.linear() != null);
  }

  /**
   * The importance of each {@link Schema#credited} feature, in order; 0 for a feature that no split
   * tests. In a linear model every kind is the sum of the sizes of its coefficients. The models of
   * all {@link #groups} count.
   */
  public Map<String, Double> importances(Importance kind) {
    double[] values = kind.byFeature(this);
    Map<String, Double> byName = new LinkedHashMap<>();
    for (int f = 0; f < values.length; f++) {
      byName.put(schema.features().get(f).name(), values[f]);
    }
    return Collections.unmodifiableMap(byName);
  }

  @Override
  public String toString() {
    return "Model["
        + objective
        + ", "
        + Numbers.count(schema.features().size(), "feature")
        + ", "
        + (isLinear() ? Numbers.count(terms.size(), "term") : Numbers.count(trees.size(), "tree"))
        + (members == null ? "" : ", " + Numbers.count(members.byGroup().size(), "group"))
        + "]";
  }
}
