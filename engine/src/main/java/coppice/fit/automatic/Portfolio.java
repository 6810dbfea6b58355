package coppice.fit.automatic;

import coppice.fit.objective.Target;
import coppice.fit.parameter.ListText;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.Units;
import coppice.fit.request.Space;
import coppice.read.value.Numbers;
import coppice.table.Column;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The settings of the trees that the automatic mode tries, in that order. They were chosen on the
 * tuning part of the corpus in docs/benchmarks.md: the first as the best alone, and each other for
 * what it adds to the mean of those before it. They differ in cat_penalty because a table whose ids
 * say much does best with 1, and one whose ids are mostly noise with 3 or more.
 */
final class Portfolio {
  /** Past this many rows, leaves are large anyway, and deeper trees gain most. */
  private static final int LARGE = 50_000;

  /** With fewer rows, random thresholds do better than the best ones. */
  private static final int SMALL = 1500;

  /** On a sampled table; see docs/benchmarks.md for what more would cost. */
  private static final int TREES_PER_PASS = 5;

  /** A pass's sample must fit the driver, whatever that is. This keeps it under about 120 MB. */
  private static final int MOST_FEATURES_IN_PASSES = 200;

  private static final String GREEDY = "colsample_bynode=0.5 min_child_samples=8";
  private static final String RANDOM = "extra_trees=true min_child_samples=4";

  /** Every feature at every node, for labels that a few features decide almost exactly. */
  private static final String SHARP = "min_child_samples=2 max_depth=5";

  /** Stumps at random thresholds sum to a smooth additive model, as a spline fit would give. */
  private static final String ADDITIVE = RANDOM + " max_depth=1";

  private static final String DEEP = "extra_trees=true max_depth=11 colsample_bynode=0.4 lambda=3";
  private static final String DAMPED = "extra_trees=true lambda=20 colsample_bynode=0.5";

  private static final List<String> FOR_SMALL =
      List.of(
          RANDOM,
          SHARP,
          ADDITIVE,
          GREEDY + " max_depth=2",
          DEEP,
          DAMPED,
          RANDOM + " max_depth=4 colsample_bytree=0.3",
          RANDOM + " max_depth=3",
          GREEDY + " cat_penalty=2",
          GREEDY + " max_depth=12 lambda=10");

  private static final List<String> FOR_MEDIUM =
      List.of(
          GREEDY,
          RANDOM + " max_depth=8",
          SHARP,
          RANDOM + " max_depth=3 cat_penalty=2",
          GREEDY + " max_depth=9",
          ADDITIVE,
          GREEDY + " max_depth=2 cat_penalty=2",
          DAMPED,
          DEEP,
          GREEDY + " max_depth=12 lambda=10");

  private static final List<String> FOR_LARGE =
      List.of(
          "max_depth=8 colsample_bynode=0.7 cat_penalty=1.5",
          "max_depth=11 colsample_bynode=0.6 lambda=10 cat_penalty=4",
          "max_depth=5 colsample_bynode=0.7",
          "max_depth=10 extra_trees=true cat_penalty=2",
          "max_depth=8 colsample_bynode=0.3 cat_penalty=2");

  private Portfolio() {}

  /**
   * The choices that come before the rows are binned. On a small table two rows make a category,
   * and on a large one each tree grows on a sample.
   */
  static Parameters forBins(
      Parameters given, List<Column> features, long rows, Target target, Consumer<String> note) {
    if (rows < LARGE && !given.isGiven(ParameterTable.MIN_CAT_COUNT) && hasCategories(features)) {
      return given.with(ParameterTable.MIN_CAT_COUNT, 2);
    } else if (rows < 2L * ParameterTable.ENOUGH_ROWS
        || given.isGiven(ParameterTable.SAMPLE_ROWS)
        || Space.asGiven(given).isGiven(ParameterTable.SUBSAMPLE)) {
      return given;
    }
    note.accept(
        "chose sample_rows "
            + ParameterTable.ENOUGH_ROWS
            + ", since the table is large; sample_rows 0 grows each tree on all rows");
    boolean inPasses =
        features.size() + 16 * target.outputs() <= MOST_FEATURES_IN_PASSES + 16
            && target.loss().growsOnASample()
            && !Bench.isDart(given)
            && !given.isGiven(ParameterTable.TREES_PER_PASS);
    return (inPasses ? given.with(ParameterTable.TREES_PER_PASS, TREES_PER_PASS) : given)
        .over(
            Parameters.of(
                Map.of(
                    ParameterTable.SAMPLE_ROWS.name(),
                    ParameterTable.ENOUGH_ROWS,
                    ParameterTable.SAMPLING_METHOD.name(),
                    "gradient_based")));
  }

  /** What a search draws from, unless it is told. It leaves out what the user has settled. */
  static Space space(Parameters given, List<Column> features, long rows, Units units) {
    String open =
        "max_depth=1 min_child_samples=1 colsample_bynode=1 lambda=1 extra_trees=true"
            + (hasCategories(features) ? " cat_penalty=1" : "");
    Parameters free = open(open, given, rows);
    ListText ranges =
        ParameterTable.SPACE.parse(
            "max_depth:2..12,min_child_samples:1..%s,colsample_bynode:0.2..1,lambda:%s..%s,extra_trees:false|true,cat_penalty:1..4"
                .formatted(
                    Math.max(2, Math.min(100, rows / 25)),
                    Numbers.text(0.3 * units.hessian()),
                    Numbers.text(100 * units.hessian())));
    return new Space(
        Space.of(ranges).dimensions().stream()
            .filter(own -> free.isGiven(own.parameter()) && !given.isGiven(own.parameter()))
            .toList());
  }

  private static boolean hasCategories(List<Column> features) {
    return features.stream().anyMatch(own -> own.type().isCategorical());
  }

  /** Each has all that the user gave, and no two are the same. */
  static List<Parameters> of(Parameters given, List<Column> features, long rows, Units units) {
    List<String> texts = rows >= LARGE ? FOR_LARGE : rows >= SMALL ? FOR_MEDIUM : FOR_SMALL;
    return texts.stream()
        .map(text -> units.scale(open(text, given, rows)))
        .map(
            own ->
                given.over(hasCategories(features) ? own : own.without(ParameterTable.CAT_PENALTY)))
        .map(Parameters::asMap)
        .distinct()
        .map(Parameters::of)
        .toList();
  }

  /** The settings, without those that would undo what the user meant by another parameter. */
  private static Parameters open(String text, Parameters given, long rows) {
    Map<String, String> values = new TreeMap<>();
    for (String pair : (rows >= LARGE ? text : text + " min_child_weight=0.01").split(" ", -1)) {
      values.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
    }
    Parameters settings = Parameters.of(values);
    if (rows < LARGE && !given.isGiven(ParameterTable.SAMPLE_ROWS)) {
      settings = settings.with(ParameterTable.SUBSAMPLE, 0.8);
    }
    if (settings.isGiven(ParameterTable.MIN_CHILD_SAMPLES)) {
      int least =
          (int) Math.max(1, Math.min(settings.get(ParameterTable.MIN_CHILD_SAMPLES), rows / 25));
      settings = settings.with(ParameterTable.MIN_CHILD_SAMPLES, least);
    }
    if (given.isGiven(ParameterTable.MAX_LEAVES)) {
      settings = settings.without(ParameterTable.MAX_DEPTH);
    }
    if (given.get(ParameterTable.TREE_METHOD).equals("exact")) {
      settings = settings.without(ParameterTable.EXTRA_TREES);
    }
    if (given.isGiven(ParameterTable.COLSAMPLE_BYTREE)
        || given.isGiven(ParameterTable.COLSAMPLE_BYLEVEL)) {
      settings = settings.without(ParameterTable.COLSAMPLE_BYNODE);
    }
    if (given.isGiven(ParameterTable.COLSAMPLE_BYLEVEL)
        || given.isGiven(ParameterTable.COLSAMPLE_BYNODE)) {
      settings = settings.without(ParameterTable.COLSAMPLE_BYTREE);
    }
    return settings;
  }
}
