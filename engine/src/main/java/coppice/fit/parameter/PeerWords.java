package coppice.fit.parameter;

import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The values and names of LightGBM and XGBoost that are not simply aliases. A value that means the
 * same here is translated; everything else gets a hint.
 */
public final class PeerWords {
  private static final Pattern WORD = Pattern.compile("[\\w:@.-]+");
  private static final String NO_GPU = "Coppice runs on CPUs only, and has no GPU mode";

  /** By "parameter=value". */
  private static final Map<String, String> VALUES =
      table(
          "objective=binary", "binary:logistic",
          "objective=multiclass objective=softmax", "multi:softprob",
          "objective=regression objective=regression_l2 objective=l2 objective=mse objective=rmse",
              "reg:squarederror",
          "objective=regression_l1 objective=l1 objective=mae", "reg:absoluteerror",
          "objective=poisson", "count:poisson",
          "objective=gamma", "reg:gamma",
          "objective=tweedie", "reg:tweedie",
          "objective=cross_entropy objective=xentropy", "reg:logistic",
          "objective=lambdarank", "rank:ndcg",
          "booster=gbdt", "gbtree",
          "eval_metric=binary_logloss", "logloss",
          "eval_metric=binary_error", "error",
          "eval_metric=multi_logloss", "mlogloss",
          "eval_metric=multi_error", "merror",
          "eval_metric=l1 eval_metric=mean_absolute_error", "mae",
          "eval_metric=l2_root eval_metric=root_mean_squared_error", "rmse",
          "threads=-1", "0");

  /** By a name, or by "parameter=value". */
  private static final Map<String, String> HINTS =
      table(
          "objective=quantile",
              "give reg:quantileerror and quantile_alpha; alpha is the L1 penalty here",
          "objective=huber", "the nearest is reg:pseudohubererror, with huber_slope",
          "booster=goss top_rate other_rate data_sample_strategy",
              "give sample_rows, or sampling_method gradient_based with subsample",
          "booster=rf",
              "a random forest is num_parallel_tree with subsample, eta 1 and num_round 1",
          "eval_metric=l2 eval_metric=mse", "rmse is its root",
          "eval_metric=average_precision", "the nearest is aucpr",
          "max_depth=-1", "0 is no limit, and then max_leaves must be given",
          "device device_type use_gpu gpu_id predictor tree_method=gpu_hist", NO_GPU,
          "is_unbalance", "give class_weight balanced",
          "pos_bagging_fraction neg_bagging_fraction",
              "give class_weight or scale_pos_weight, with subsample",
          "bagging_freq subsample_freq", "subsample draws new rows for every tree, so leave it out",
          "bagging_seed feature_fraction_seed drop_seed data_random_seed objective_seed extra_seed",
              "seed decides every draw",
          "deterministic force_col_wise force_row_wise",
              "the model is always the same, so leave it out",
          "boost_from_average", "that is the default; base_score sets another start",
          "zero_as_missing", "give missing 0",
          "use_missing", "missing values are always used; missing names a number that is one",
          "cat_l2 catl2", "cat_smooth and cat_penalty regularise categories",
          "min_data_per_group", "the nearest is min_cat_count",
          "categorical_feature categorical_slot_indexes cat_features",
              "name the columns as categorical where the table is given",
          "label_gain", "ndcg_exp_gain chooses between the two usual gains",
          "max_position lambdarank_truncation_level",
              "the nearest is lambdarank_num_pair_per_sample",
          "eval_at ndcg_eval_at", "give eval_metric, such as ndcg@5",
          "subsample_for_bin bin_construct_sample_cnt bin_sample_count min_data_in_bin",
              "bins come from all rows; max_bin sets their number",
          "uniform_drop", "give sample_type uniform or weighted",
          "xgboost_dart_mode max_drop",
              "dart is always XGBoost's, with rate_drop and normalize_type",
          "model_string init_model", "load the model, and give it as the initial model",
          "tree_learner parallelism top_k num_batches",
              "execution and merge decide how a fit is spread",
          "linear_tree path_smooth", "Coppice has nothing like it");

  /** What XGBoost and LightGBM take and Coppice does not need, with the reason. */
  private static final Map<String, String> IDLE =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("allow_non_zero_for_missing", "an absent entry of a vector is always 0"),
              Map.entry("cache_training_set", "the binned rows are always cached"),
              Map.entry("coll_cfg", "there is no tracker"),
              Map.entry("enable_categorical", "categories are always on"),
              Map.entry("enable_sparse_data_optim", "sparse vectors always stay sparse"),
              Map.entry("force_repartition", "rows are always spread evenly"),
              Map.entry("infer_batch_size", "transform needs no batches"),
              Map.entry("kill_spark_context_on_worker_failure", "Spark repeats a failed task"),
              Map.entry("launch_tracker_on_driver", "there is no tracker"),
              Map.entry("rabit_tracker_host_ip", "there is no tracker"),
              Map.entry("rabit_tracker_port", "there is no tracker"),
              Map.entry("rabit_tracker_timeout", "there is no tracker"),
              Map.entry("repartition_random_shuffle", "rows are always spread evenly"),
              Map.entry("use_barrier_execution_mode", "a fit is ordinary jobs"),
              Map.entry("use_single_dataset_mode", "there is no native data set"),
              Map.entry("data_transfer_mode", "there is no native data set"),
              Map.entry("default_listen_port", "there is no network of workers"),
              Map.entry("driver_listen_port", "there is no network of workers"),
              Map.entry("verbose", "silent, or in scikit-learn verbosity=0, makes a fit quiet"),
              Map.entry("verbosity", "silent, or in scikit-learn verbosity=0, makes a fit quiet")));

  private PeerWords() {}

  /** Each value follows its keys, which are separated by spaces. */
  private static Map<String, String> table(String... pairs) {
    Map<String, String> table = new HashMap<>();
    for (int p = 0; p < pairs.length; p += 2) {
      for (String key : pairs[p].split(" ", -1)) {
        table.put(key, pairs[p + 1]);
      }
    }
    return table;
  }

  /** The text of a value, or of a list of them, in Coppice's words. */
  static String translate(String parameter, String text) {
    return WORD.matcher(text)
        .replaceAll(
            word ->
                Matcher.quoteReplacement(
                    VALUES.getOrDefault(parameter + "=" + word.group(), word.group())));
  }

  /** The end of a message about a name that Coppice does not have. */
  public static Optional<String> hint(String name) {
    return Optional.ofNullable(HINTS.get(Parameter.plain(name))).map(hint -> "; " + hint);
  }

  /** The end of a message about a value that a parameter does not take. */
  public static Optional<String> hint(String parameter, String value) {
    return Optional.ofNullable(HINTS.get(parameter + "=" + value)).map(hint -> "; " + hint);
  }

  /** LightGBM and scikit-learn call the quantile alpha, and XGBoost the L1 penalty. */
  public static void checkAlpha(Parameters given) {
    double alpha = given.get(ParameterTable.ALPHA);
    if (given.find(ParameterTable.OBJECTIVE).equals(Optional.of("reg:quantileerror"))
        && !given.isGiven(ParameterTable.QUANTILE_ALPHA)
        && alpha > 0
        && alpha < 1) {
      throw new BadInputException(
          "the L1 penalty alpha is "
              + Numbers.text(alpha)
              + ", and no quantile is given; for that quantile give quantile_alpha in its place,"
              + " or for the median with that penalty add quantile_alpha 0.5");
    }
  }

  /** The peers' names, with underscores, that have no effect whatever their value, and why. */
  public static Map<String, String> idleNames() {
    return new TreeMap<>(IDLE);
  }

  /** Why a peer's setting has no effect here; empty if it is not one of those. */
  public static Optional<String> whyIdle(String name, String value) {
    String plain = Parameter.plain(name);
    boolean asksForCpu =
        (plain.equals("device") && value.equals("cpu"))
            || (plain.equals("use_gpu") && value.equalsIgnoreCase("false"));
    return Optional.ofNullable(asksForCpu ? "Coppice runs on CPUs only" : IDLE.get(plain));
  }
}
