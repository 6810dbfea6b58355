package coppice.fit.parameter;

import static coppice.fit.parameter.Domain.anyLong;
import static coppice.fit.parameter.Domain.atLeast;
import static coppice.fit.parameter.Domain.choice;
import static coppice.fit.parameter.Domain.flag;
import static coppice.fit.parameter.Domain.list;
import static coppice.fit.parameter.Domain.notNegative;
import static coppice.fit.parameter.Domain.number;
import static coppice.fit.parameter.Domain.positive;
import static coppice.fit.parameter.Domain.probability;
import static coppice.fit.parameter.Domain.share;
import static coppice.fit.parameter.Domain.text;
import static coppice.fit.parameter.Domain.whole;

import coppice.fit.objective.Losses;
import coppice.fit.parameter.Parameter.Topic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Every parameter. Validation, the command line's help and docs/parameters.md come from here. */
public final class ParameterTable {
  /** The most classes that a classifier may have. */
  public static final int MOST_CLASSES = 1000;

  /** The most bins that a feature may have. */
  public static final int MOST_BINS = 65_535;

  /**
   * A larger sample_rows gains little: this one's loss is usually within 0.5% of that with all
   * rows.
   */
  public static final int ENOUGH_ROWS = 500_000;

  private static final List<Parameter<?>> ALL = new ArrayList<>();

  public static final Parameter<String> OBJECTIVE =
      add(
          Topic.TASK,
          "objective",
          choice(Losses.names().toArray(String[]::new)),
          null,
          "The loss to minimise. By default rank:ndcg for rows with groups; count:poisson for numbers with an exposure; binary:logistic or multi:softprob for a label of text, of only 0 and 1, or of a few whole numbers that is named like a class; else reg:squarederror.");
  public static final Parameter<String> LOSS =
      add(
          Topic.TASK,
          "loss",
          text("arithmetic on label, margin and weight"),
          "",
          "A row's loss, such as abs(margin - label)^1.5, to minimise in place of the objective's. The objective still decides the classes and the link.");
  public static final Parameter<Integer> NUM_CLASS =
      add(
          Topic.TASK,
          "num_class",
          whole(2, MOST_CLASSES),
          null,
          "The number of classes, by default those in the data. Labels from 0 to num_class - 1 need not all occur.");
  public static final Parameter<Double> BASE_SCORE =
      add(
          Topic.TASK,
          "base_score",
          number("a finite number", Double::isFinite),
          null,
          "The prediction before the first tree, to which a row's offset is added in the margin. By default the constant with the least loss.");
  public static final Parameter<Double> MISSING =
      add(
          Topic.TASK,
          "missing",
          number("a number or NaN", x -> true),
          "NaN",
          "A number that counts as missing, beside NaN. The model keeps it.");
  public static final Parameter<Boolean> SKIP_INVALID_LABELS =
      add(
          Topic.TASK,
          "skip_invalid_labels",
          flag(),
          "false",
          "Skip and count the rows whose label is missing or infinite, instead of stopping.");
  public static final Parameter<ListText> LABEL_LIMITS =
      add(
          Topic.TASK,
          "label_limits",
          list("two ascending numbers"),
          "",
          "In a regression, a training label beyond these counts as the nearer one. The automatic mode sets them if a few labels lie far from all others and nothing predicts them.");
  public static final Parameter<Boolean> NORMALIZE_WEIGHTS =
      add(
          Topic.TASK,
          "normalize_weights",
          flag(),
          null,
          "Divide the weights by their mean, so that their unit changes nothing. By default the automatic mode does, unless lambda, alpha, gamma or min_child_weight is given.");
  public static final Parameter<Double> SCALE_POS_WEIGHT =
      add(
          Topic.TASK,
          "scale_pos_weight",
          positive(),
          "1",
          "Multiplies the weight of the positive class in the binary objectives and reg:logistic. Metrics ignore it.");
  public static final Parameter<ListText> CLASS_WEIGHT =
      add(
          Topic.TASK,
          "class_weight",
          list("balanced, class:weight pairs, or a weight for each class"),
          "",
          "Multiplies each class's weight; balanced gives all classes the same total. Metrics ignore it.",
          "class_weights");
  public static final Parameter<Double> HUBER_SLOPE =
      add(
          Topic.TASK,
          "huber_slope",
          positive(),
          "1",
          "The residual at which reg:pseudohubererror and mphe turn from square to linear. Unless it is given, that objective takes the labels' median distance from their median.");
  public static final Parameter<ListText> QUANTILE_ALPHA =
      add(
          Topic.TASK,
          "quantile_alpha",
          list("ascending numbers in (0, 1)"),
          "0.5",
          "The quantiles that reg:quantileerror predicts, an output for each.");
  public static final Parameter<Double> TWEEDIE_VARIANCE_POWER =
      add(
          Topic.TASK,
          "tweedie_variance_power",
          number("a number in (1, 2)", x -> x > 1 && x < 2),
          "1.5",
          "Places reg:tweedie between Poisson (1) and gamma (2).");

  public static final Parameter<String> AFT_LOSS_DISTRIBUTION =
      add(
          Topic.TASK,
          "aft_loss_distribution",
          choice("normal", "logistic", "extreme"),
          "normal",
          "How the logarithm of the time scatters around the margin, in survival:aft.");
  public static final Parameter<Double> AFT_LOSS_DISTRIBUTION_SCALE =
      add(Topic.TASK, "aft_loss_distribution_scale", positive(), "1", "The width of that scatter.");

  public static final Parameter<Double> COVERAGE =
      add(
          Topic.TASK,
          "coverage",
          number("a number in (0, 1)", x -> x > 0 && x < 1),
          null,
          "The chance that a new row's label lies in its interval, or its class in its set. The fit keeps some rows apart, usually up to a fifth, to size those.");

  public static final Parameter<String> MODEL_PER =
      add(
          Topic.TASK,
          "model_per",
          text("a column"),
          "",
          "A column, such as a store, each of whose values gets a model of its own rows. A value that is new, missing or too rare gets a model of all rows, to which the column is a feature.");
  public static final Parameter<Integer> MIN_ROWS_PER_MODEL =
      add(
          Topic.TASK,
          "min_rows_per_model",
          atLeast(1),
          "100",
          "With model_per, the training rows that a value needs to get a model of its own.");

  public static final Parameter<Integer> NUM_ROUND =
      add(
          Topic.BOOSTING,
          "num_round",
          whole(0, 1_000_000),
          "100",
          "The number of rounds. If neither this nor eta is given, the automatic mode chooses both, and the settings of the trees that are not given.",
          "n_estimators",
          "num_boost_round",
          "num_iterations");
  public static final Parameter<Double> ETA =
      add(
          Topic.BOOSTING,
          "eta",
          share(),
          "0.3",
          "The factor on each new tree.",
          "learning_rate",
          "shrinkage_rate");
  public static final Parameter<String> EFFORT =
      add(
          Topic.BOOSTING,
          "effort",
          choice("quick", "normal", "best"),
          "normal",
          "How far the automatic mode searches. quick is one fit with good defaults; normal also tries more derived features and other settings of the trees, and averages the best; best tries more of them.");
  public static final int USUAL_TRIALS = 32;
  public static final Parameter<Integer> TRIALS =
      add(
          Topic.BOOSTING,
          "trials",
          whole(1, 10_000),
          null,
          "Searches so many settings of the trees on held-out rows, and fits the best; 32 if only space is given. Beside it, eta holds in every trial and num_round is the most rounds.");
  public static final Parameter<ListText> SPACE =
      add(
          Topic.BOOSTING,
          "space",
          list(
              "parameter:range pairs, such as max_depth:3..10,lambda:0.1..100,extra_trees:true|false"),
          "",
          "What the trials search, in place of the usual space.");
  public static final Parameter<Double> MAX_MODEL_MB =
      add(
          Topic.TREES,
          "max_model_mb",
          positive(),
          null,
          "The largest size of the model's JSON file, in millions of bytes. The automatic mode plans for it, and any fit leaves out the last rounds that do not fit.");
  public static final Parameter<String> BOOSTER =
      add(
          Topic.BOOSTING,
          "booster",
          choice("gbtree", "dart", "gblinear"),
          "gbtree",
          "dart leaves some trees out while it grows each new one. gblinear fits a linear model, for which eta is 0.5 and lambda 0 by default.",
          "boosting",
          "boosting_type");
  public static final Parameter<Double> LAMBDA_BIAS =
      add(Topic.BOOSTING, "lambda_bias", notNegative(), "0", "The L2 penalty on gblinear's bias.");
  public static final Parameter<Integer> NUM_PARALLEL_TREE =
      add(
          Topic.BOOSTING,
          "num_parallel_tree",
          whole(1, 100_000),
          "1",
          "Trees grown from the same gradients and averaged, each round. With sampling this makes a random forest.");
  public static final Parameter<String> MULTI_STRATEGY =
      add(
          Topic.BOOSTING,
          "multi_strategy",
          choice("one_output_per_tree", "multi_output_tree"),
          "one_output_per_tree",
          "With several classes, quantiles or labels, multi_output_tree grows one tree a round, whose leaves have a value for each. Unless this is given, the automatic mode tries both.");
  public static final Parameter<Double> REFIT_DECAY =
      add(
          Topic.BOOSTING,
          "refit_decay",
          probability(),
          null,
          "Beside an initial model, renews its leaves from the new rows and adds no trees. A usual leaf keeps this share of its old value.",
          "refit_decay_rate");
  public static final Parameter<Long> SEED =
      add(
          Topic.BOOSTING,
          "seed",
          anyLong(),
          "0",
          "Decides every random draw: sampling, dart, ranking pairs and held-out rows.",
          "random_state",
          "random_seed");

  public static final Parameter<Integer> MAX_DEPTH =
      add(
          Topic.TREES,
          "max_depth",
          whole(0, 1000),
          "6",
          "The most splits on a path; 0 leaves the limit to max_leaves.");
  public static final Parameter<Integer> MAX_LEAVES =
      add(
          Topic.TREES,
          "max_leaves",
          atLeast(0),
          "0",
          "The most leaves of a tree; 0 leaves the limit to max_depth.",
          "num_leaves");
  public static final Parameter<String> GROW_POLICY =
      add(
          Topic.TREES,
          "grow_policy",
          choice("depthwise", "lossguide"),
          "depthwise",
          "Which leaf is split next until max_leaves is reached: the shallowest, or the one with the most gain.");
  public static final Parameter<Double> LAMBDA =
      add(
          Topic.TREES,
          "lambda",
          notNegative(),
          "1",
          "The L2 penalty on leaf values, or for each unit of weight on gblinear's coefficients. The default follows the unit of the weights and labels where that is far from 1.",
          "reg_lambda",
          "lambda_l2");
  public static final Parameter<Double> ALPHA =
      add(
          Topic.TREES,
          "alpha",
          notNegative(),
          "0",
          "The L1 penalty on the same.",
          "reg_alpha",
          "lambda_l1");
  public static final Parameter<Double> GAMMA =
      add(
          Topic.TREES,
          "gamma",
          notNegative(),
          "0",
          "The least gain of a split.",
          "min_split_loss",
          "min_gain_to_split",
          "min_split_gain");
  public static final Parameter<Double> MIN_CHILD_WEIGHT =
      add(
          Topic.TREES,
          "min_child_weight",
          notNegative(),
          "1",
          "The least sum of hessians in a child. The default follows the unit of the weights and labels where that is far from 1.",
          "min_sum_hessian_in_leaf");
  public static final Parameter<Integer> MIN_CHILD_SAMPLES =
      add(
          Topic.TREES,
          "min_child_samples",
          whole(0, 1 << 24),
          "1",
          "The least number of rows in a leaf, among those that grow its tree, whatever their weights.",
          "min_data_in_leaf",
          "min_samples_leaf");
  public static final Parameter<Double> MAX_DELTA_STEP =
      add(
          Topic.TREES,
          "max_delta_step",
          notNegative(),
          null,
          "The largest size of a leaf value before eta. By default 0, which leaves the limit to the objective.");
  public static final Parameter<String> TREE_METHOD =
      add(
          Topic.TREES,
          "tree_method",
          choice("auto", "hist", "approx", "exact"),
          "auto",
          "Where numbers may be split: at max_bin quantiles (auto, hist), at 1 / sketch_eps quantiles (approx), or between any two values (exact, for up to 65,534 distinct values a feature).");
  public static final Parameter<Boolean> EXTRA_TREES =
      add(
          Topic.TREES,
          "extra_trees",
          flag(),
          "false",
          "A node tries one random threshold of each number feature, not all. That smooths the model, and often helps on small tables.",
          "extra_tree");
  public static final Parameter<ListText> DERIVE =
      add(
          Topic.TREES,
          "derive",
          list(
              "any of calendar, weekly, monthly, yearly, words, pairs, arithmetic and linear; or all, or none"),
          "none",
          "Features for the model to make of its inputs: parts of times, the words of free text, pairs of categories, sums, products and ratios of numbers, and a linear score. By default the automatic mode makes those that held-out rows gain by, and any other fit none.");
  public static final Parameter<ListText> AVERAGE_WITH =
      add(
          Topic.TREES,
          "average_with",
          list(
              "lists of parameter:value pairs, such as [[max_depth:3],[extra_trees:true,eta:0.1]]"),
          "",
          "Further fits, each with these changes to eta and to the settings of the trees, and a seed of its own. The model is the mean of all their margins.");
  public static final Parameter<Integer> MAX_BIN =
      add(
          Topic.TREES,
          "max_bin",
          whole(2, MOST_BINS),
          "256",
          "The most bins of a number feature, one of them for missing values.",
          "max_bins");
  public static final Parameter<Double> SKETCH_EPS =
      add(
          Topic.TREES,
          "sketch_eps",
          number("a number in [0.00002, 1)", x -> x >= 0.00002 && x < 1),
          null,
          "With tree_method approx, the share of the rows in a bin. By default max_bin decides.");

  public static final Parameter<Integer> MAX_CAT_TO_ONEHOT =
      add(
          Topic.CATEGORIES,
          "max_cat_to_onehot",
          atLeast(1),
          "4",
          "A feature with fewer categories than this is split one category against the rest.");
  public static final Parameter<Integer> MAX_CAT_THRESHOLD =
      add(
          Topic.CATEGORIES,
          "max_cat_threshold",
          atLeast(1),
          "64",
          "The most categories that a split picks by their gradients. Splits between common and rare categories have no limit.");
  public static final Parameter<Double> CAT_SMOOTH =
      add(
          Topic.CATEGORIES,
          "cat_smooth",
          notNegative(),
          "5",
          "Pulls each category toward its node before categories are sorted, as this many average rows would.");
  public static final Parameter<Double> CAT_PENALTY =
      add(
          Topic.CATEGORIES,
          "cat_penalty",
          notNegative(),
          "1",
          "A set of categories competes with its gain less this many times the gain that such a set has by chance.");
  public static final Parameter<Integer> MIN_CAT_COUNT =
      add(
          Topic.CATEGORIES,
          "min_cat_count",
          atLeast(1),
          "3",
          "In a feature with over 32 categories, those with fewer training rows are pooled with the missing values.");

  public static final Parameter<Double> SUBSAMPLE =
      add(
          Topic.SAMPLING,
          "subsample",
          share(),
          "1",
          "The share of the rows that grows each tree.",
          "bagging_fraction");
  public static final Parameter<Integer> SAMPLE_ROWS =
      add(
          Topic.SAMPLING,
          "sample_rows",
          whole(0, Integer.MAX_VALUE),
          null,
          "About the most rows that grow each tree; beside subsample, the smaller sample counts. 0 is all rows, and keeps the automatic mode from sampling a large table.");
  public static final Parameter<Integer> TREES_PER_PASS =
      add(
          Topic.SAMPLING,
          "trees_per_pass",
          whole(1, 1000),
          "1",
          "The rounds that grow on one sample, for each pass over the rows. Metrics, early stopping and checkpoints come at the end of a pass. The automatic mode sets it for a large table.");
  public static final Parameter<String> SAMPLING_METHOD =
      add(
          Topic.SAMPLING,
          "sampling_method",
          choice("uniform", "gradient_based"),
          "uniform",
          "gradient_based prefers rows with large gradients and weights the others up to make good. It is the default beside sample_rows.");
  public static final Parameter<Double> COLSAMPLE_BYTREE =
      add(
          Topic.SAMPLING,
          "colsample_bytree",
          share(),
          "1",
          "The share of the features that a tree may use.",
          "feature_fraction");
  public static final Parameter<Double> COLSAMPLE_BYLEVEL =
      add(
          Topic.SAMPLING,
          "colsample_bylevel",
          share(),
          "1",
          "The share of the tree's features that a level may use.");
  public static final Parameter<Double> COLSAMPLE_BYNODE =
      add(
          Topic.SAMPLING,
          "colsample_bynode",
          share(),
          "1",
          "The share of the level's features that a node may use.",
          "feature_fraction_bynode",
          "feature_fraction_by_node");
  public static final Parameter<ListText> FEATURE_WEIGHTS =
      add(
          Topic.SAMPLING,
          "feature_weights",
          list("feature:weight pairs, or a weight for each feature"),
          "",
          "How likely column sampling is to draw each feature; 1 for a feature that is not named, and 0 means never.");

  public static final Parameter<ListText> WITHHELD_FEATURES =
      add(
          Topic.CONSTRAINTS,
          "withheld_features",
          list("features, separated by commas"),
          "",
          "Features that no tree splits on, though others may be derived from them. The automatic mode adds a time or a running number that only memorises the rows.");
  public static final Parameter<ListText> MONOTONE_CONSTRAINTS =
      add(
          Topic.CONSTRAINTS,
          "monotone_constraints",
          list("feature:direction pairs, or a direction for each feature"),
          "",
          "With direction 1 the margin never falls as the feature grows; with -1 it never rises; 0 is free. A feature is a name or an index from 0.");
  public static final Parameter<ListText> INTERACTION_CONSTRAINTS =
      add(
          Topic.CONSTRAINTS,
          "interaction_constraints",
          list("lists of features, such as [[a,b],[c,d,e]]"),
          "",
          "The features on a path must all be in one of the lists. A feature in no list meets only itself.");

  public static final Parameter<Double> RATE_DROP =
      add(
          Topic.DART,
          "rate_drop",
          probability(),
          "0",
          "The share of the trees that a round leaves out.",
          "drop_rate");
  public static final Parameter<Double> SKIP_DROP =
      add(
          Topic.DART,
          "skip_drop",
          probability(),
          "0",
          "The chance that a round leaves no tree out.");
  public static final Parameter<Boolean> ONE_DROP =
      add(
          Topic.DART,
          "one_drop",
          flag(),
          "false",
          "Leave at least one tree out, unless skip_drop applies.");
  public static final Parameter<String> SAMPLE_TYPE =
      add(
          Topic.DART,
          "sample_type",
          choice("uniform", "weighted"),
          "uniform",
          "weighted leaves trees out in proportion to their weights.");
  public static final Parameter<String> NORMALIZE_TYPE =
      add(
          Topic.DART,
          "normalize_type",
          choice("tree", "forest"),
          "tree",
          "Whether a new tree weighs as much as one of the trees left out, or as all of them.");

  public static final Parameter<String> LAMBDARANK_PAIR_METHOD =
      add(
          Topic.RANKING,
          "lambdarank_pair_method",
          choice("topk", "mean"),
          "topk",
          "Pair each of a group's top rows with all rows below it (topk), or each row with random partners (mean).");
  public static final Parameter<Integer> LAMBDARANK_NUM_PAIR_PER_SAMPLE =
      add(
          Topic.RANKING,
          "lambdarank_num_pair_per_sample",
          atLeast(1),
          null,
          "The number of top rows (by default 32), or of partners (by default 1).");
  public static final Parameter<Boolean> LAMBDARANK_NORMALIZATION =
      add(
          Topic.RANKING,
          "lambdarank_normalization",
          flag(),
          "true",
          "Damp the gradients of groups that have many pairs.");
  public static final Parameter<Boolean> LAMBDARANK_SCORE_NORMALIZATION =
      add(
          Topic.RANKING,
          "lambdarank_score_normalization",
          flag(),
          "true",
          "Divide a pair's weight by the distance between its scores.");
  public static final Parameter<Boolean> NDCG_EXP_GAIN =
      add(
          Topic.RANKING,
          "ndcg_exp_gain",
          flag(),
          "true",
          "A row's gain in NDCG is 2^label - 1, for labels up to 31; if false, the label itself.");

  public static final Parameter<ListText> EVAL_METRIC =
      add(
          Topic.VALIDATION,
          "eval_metric",
          list("metric names, separated by commas"),
          "",
          "What to measure each round, by default the objective's own metric. Early stopping follows the last.",
          "metric");
  public static final Parameter<Double> TRAIN_TEST_RATIO =
      add(
          Topic.VALIDATION,
          "train_test_ratio",
          share(),
          "1",
          "The share of the rows, or of the groups, to train on; the others validate.");
  public static final Parameter<String> TIME_COLUMN =
      add(
          Topic.VALIDATION,
          "time_column",
          text("a column"),
          "",
          "A time or a number, by which the latest rows are held out: in the automatic mode, a cross-validation and train_test_ratio. By default the automatic mode looks for one; none says that the rows have no order.",
          "time_col");
  public static final Parameter<String> FOLD_COLUMN =
      add(
          Topic.VALIDATION,
          "fold_column",
          text("a column"),
          "",
          "A column, such as a customer, whose rows with one value are held out together: in the automatic mode, a cross-validation and train_test_ratio. It is no feature.",
          "fold_col");
  public static final Parameter<Integer> EARLY_STOPPING_ROUNDS =
      add(
          Topic.VALIDATION,
          "early_stopping_rounds",
          atLeast(0),
          "0",
          "Stop this many rounds after the best validation metric, and keep the best round's model; 0 never stops.",
          "num_early_stopping_rounds",
          "early_stopping_round");
  public static final Parameter<Boolean> MAXIMIZE_EVALUATION_METRICS =
      add(
          Topic.VALIDATION,
          "maximize_evaluation_metrics",
          flag(),
          null,
          "Whether early stopping takes higher values as better. By default the metric decides.");

  public static final Parameter<Integer> THREADS =
      add(
          Topic.EXECUTION,
          "threads",
          whole(0, 4096),
          "0",
          "The threads of a fit in one JVM, or of the Spark driver; 0 for one on each core.",
          "nthread",
          "n_jobs",
          "num_threads");
  public static final Parameter<String> EXECUTION =
      add(
          Topic.EXECUTION,
          "execution",
          choice("auto", "single", "distributed"),
          "auto",
          "On Spark, whether trees grow in the driver's JVM or on the executors. auto takes the faster one that fits.");
  public static final Parameter<Integer> PARTITIONS =
      add(
          Topic.EXECUTION,
          "partitions",
          whole(0, 100_000),
          "0",
          "On Spark, the partitions of a distributed fit; 0 for one on each core, or more if the rows need it.",
          "num_workers",
          "num_tasks");
  public static final Parameter<String> MERGE =
      add(
          Topic.EXECUTION,
          "merge",
          choice("auto", "direct", "tree", "slice", "sample"),
          "auto",
          "On Spark, where histograms are added: at the driver, in a tree of stages, or by slices of the features on the executors, which then search the splits. With sample, the rows drawn for a tree come to the driver in their place, if they fit. auto takes the cheapest.");
  public static final Parameter<Integer> AGGREGATION_DEPTH =
      add(
          Topic.EXECUTION,
          "aggregation_depth",
          whole(2, 30),
          null,
          "In a distributed fit, add results in a tree of stages of this depth. By default their size decides.");
  public static final Parameter<String> CHECKPOINT_PATH =
      add(
          Topic.EXECUTION,
          "checkpoint_path",
          text("a folder"),
          "",
          "A folder in which the fit saves its progress, and from which the same fit resumes. On Spark it may be on any Hadoop file system.");
  public static final Parameter<Integer> CHECKPOINT_INTERVAL =
      add(
          Topic.EXECUTION,
          "checkpoint_interval",
          whole(-1, Integer.MAX_VALUE),
          "10",
          "The rounds between checkpoints; -1 for none.");
  public static final Parameter<Double> MAX_HISTOGRAM_MB =
      add(
          Topic.EXECUTION,
          "max_histogram_mb",
          positive(),
          null,
          "The memory for a level's histograms; a level that needs more is built in batches. By default an eighth of the heap, and on Spark at most a quarter of a task's share of its executor's.");

  private ParameterTable() {}

  private static <T> Parameter<T> add(
      Topic topic,
      String name,
      Domain<T> domain,
      @Nullable String fallback,
      String help,
      String... aliases) {
    Parameter<T> parameter = new Parameter<>(name, List.of(aliases), topic, domain, fallback, help);
    ALL.add(parameter);
    return parameter;
  }

  /** Every parameter, by topic. */
  public static List<Parameter<?>> all() {
    return Collections.unmodifiableList(ALL);
  }
}
