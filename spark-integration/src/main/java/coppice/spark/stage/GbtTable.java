package coppice.spark.stage;

import coppice.fit.parameter.Domain;
import coppice.fit.parameter.Parameter;
import coppice.read.value.Numbers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The Params of MLlib's gradient-boosted trees, with its defaults. */
public final class GbtTable {
  public static final Parameter<Integer> MAX_ITER =
      of("max_iter", Domain.whole(0, 1_000_000), "20", "The number of trees.");
  public static final Parameter<Double> STEP_SIZE =
      of("step_size", Domain.share(), "0.1", "The weight of every tree but the first.");
  public static final Parameter<Integer> MAX_DEPTH =
      of(
          "max_depth",
          Domain.whole(0, 30),
          "5",
          "The most splits on a path; with 0 a tree is one leaf.");
  public static final Parameter<Integer> MAX_BINS =
      of(
          "max_bins",
          Domain.atLeast(2),
          "32",
          "The most bins of a continuous feature, up to 65,534. It need not cover a feature's categories.");
  public static final Parameter<Integer> MIN_INSTANCES_PER_NODE =
      of("min_instances_per_node", Domain.atLeast(1), "1", "The fewest rows in a child.");
  public static final Parameter<Double> MIN_WEIGHT_FRACTION_PER_NODE =
      of(
          "min_weight_fraction_per_node",
          Domain.number("a number in [0, 0.5)", x -> x >= 0 && x < 0.5),
          "0",
          "The least share of all training weight in a child.");
  public static final Parameter<Double> MIN_INFO_GAIN =
      of(
          "min_info_gain",
          Domain.notNegative(),
          "0",
          "The least fall in variance that a split must bring.");
  public static final Parameter<Double> SUBSAMPLING_RATE =
      of("subsampling_rate", Domain.share(), "1", "The share of the rows that grows each tree.");
  public static final Parameter<String> FEATURE_SUBSET_STRATEGY =
      of(
          "feature_subset_strategy",
          Domain.matching(
              "auto, all, onethird, sqrt, log2, a count, or a share in (0, 1]",
              text ->
                  text.matches("auto|all|onethird|sqrt|log2|[1-9]\\d{0,8}")
                      || (Numbers.parse(text) > 0 && Numbers.parse(text) <= 1)),
          "all",
          "How many features each node draws.");
  public static final Parameter<String> IMPURITY =
      of(
          "impurity",
          Domain.matching("variance", "variance"::equals),
          "variance",
          "What a split lowers.");
  public static final Parameter<String> CLASSIFIER_LOSS_TYPE =
      of(
          "loss_type",
          Domain.matching("logistic", "logistic"::equals),
          "logistic",
          "The loss to minimise.");
  public static final Parameter<String> REGRESSOR_LOSS_TYPE =
      of(
          "loss_type",
          Domain.matching("squared or absolute", text -> text.matches("squared|absolute")),
          "squared",
          "The loss to minimise.");
  public static final Parameter<Long> SEED =
      of("seed", Domain.anyLong(), null, "Decides the samples of rows and features.");
  public static final Parameter<Double> VALIDATION_TOL =
      of(
          "validation_tol",
          Domain.notNegative(),
          "0.01",
          "With validationIndicatorCol, stop at the first tree that lowers the validation loss by less than this share.");
  public static final Parameter<String> LEAF_COL =
      of(
          "leaf_col",
          Domain.text("text"),
          "",
          "If not empty, the output column of the leaf that a row reaches in each tree, counted from the left.");
  public static final Parameter<Integer> MAX_MEMORY_IN_MB =
      of(
          "maxMemoryInMB",
          Domain.atLeast(0),
          "256",
          "If it is set, the memory for a level's histograms; otherwise that follows the heap.");
  public static final Parameter<Boolean> CACHE_NODE_IDS =
      of(
          "cache_node_ids",
          Domain.flag(),
          "false",
          "Has no effect: each row's node is always kept.");
  public static final Parameter<Integer> CHECKPOINT_INTERVAL =
      of(
          "checkpoint_interval",
          Domain.atLeast(-1),
          "10",
          "Has no effect: the lineage never grows, so there is nothing to cut.");

  private GbtTable() {}

  private static <T> Parameter<T> of(
      String name, Domain<T> domain, @Nullable String fallback, String help) {
    return new Parameter<>(name, List.of(), Parameter.Topic.TREES, domain, fallback, help);
  }
}
