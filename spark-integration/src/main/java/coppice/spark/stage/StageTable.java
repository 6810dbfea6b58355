package coppice.spark.stage;

import coppice.fit.parameter.Domain;
import coppice.fit.parameter.Parameter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stages' Params that are not a learner's parameters. */
public final class StageTable {
  private static final List<Parameter<?>> ALL = new ArrayList<>();

  public static final Parameter<String> FORMULA =
      text(
          "formula",
          "",
          "An R formula, such as y ~ . - id + a:b, in place of labelCol and featuresCol.");
  public static final Parameter<String> WEIGHT_COL =
      text("weight_col", null, "The column of row weights.");
  public static final Parameter<String> CONTRIB_PREDICTION_COL =
      text(
          "contrib_prediction_col",
          "",
          "If not empty, the output column of contributions: for each output, one for each feature and then the bias.");
  public static final Parameter<String> HANDLE_INVALID =
      add(
          "handle_invalid",
          Domain.choice("error", "skip", "keep"),
          "keep",
          "What transform does with a category that training never saw: fail, leave the row out, or take it as missing.");
  public static final Parameter<String> BASE_MARGIN_COL =
      text(
          "base_margin_col",
          "",
          "The column of offsets, which are added to the margins in fit and in transform.");
  public static final Parameter<String> EXPOSURE_COL =
      text(
          "exposure_col",
          "",
          "The column whose logarithm is the offset, in fit and in transform. A regressor's objective is then count:poisson by default.");
  public static final Parameter<String> UPPER_BOUND_COL =
      text(
          "upper_bound_col",
          null,
          "For survival:aft, the column of the latest time of each event; the label is then the earliest. Null means that it had not come.");
  public static final Parameter<String> VALIDATION_INDICATOR_COL =
      text("validation_indicator_col", null, "The column that is true in the rows to validate on.");
  public static final Parameter<String> LEAF_PREDICTION_COL =
      text(
          "leaf_prediction_col",
          "",
          "If not empty, the output column of the node that a row reaches in each tree.");
  public static final Parameter<Integer> TREE_LIMIT =
      add(
          "tree_limit",
          Domain.atLeast(0),
          "0",
          "Score with the trees of only this many rounds; 0 for all.");
  public static final Parameter<Integer> SILENT =
      add("silent", Domain.whole(0, 1), "0", "With 1, the fit logs only warnings.");
  public static final Parameter<String> OBJECTIVE_TYPE =
      add(
          "objective_type",
          Domain.choice("classification", "regression"),
          null,
          "The stage's class decides this; a value that disagrees is an error.");
  public static final Parameter<Boolean> USE_EXTERNAL_MEMORY =
      add(
          "use_external_memory",
          Domain.flag(),
          "false",
          "Has no effect: binned rows spill to disk whenever memory is short.");
  public static final Parameter<Long> TIMEOUT_REQUEST_WORKERS =
      add(
          "timeout_request_workers",
          Domain.anyLong(),
          "1800000",
          "Has no effect: a fit runs on whatever executors there are, and waits for none.");
  public static final Parameter<String> PREDICTED_LABEL_COL =
      text(
          "predicted_label_col",
          "predictedLabel",
          "The output column of the predicted class as text. It is written if the label is text, or if this is set.");
  public static final Parameter<String> LABEL_INDEX_COL =
      text(
          "label_index_col",
          "",
          "If not empty, the output column of the label as the number that predictionCol has for it, which Spark's evaluators need.");
  public static final Parameter<String> CLASSES_COL =
      text(
          "classes_col",
          "classes",
          "With coverage, the output column of the classes in the row's set, as text.");
  public static final Parameter<String> LOWER_COL =
      text(
          "lower_col",
          "lower",
          "With coverage, the output column of the interval's lower bound; a vector for several labels.");
  public static final Parameter<String> UPPER_COL =
      text("upper_col", "upper", "The same for its upper bound.");
  public static final Parameter<String> DEVIATION_COL =
      text(
          "deviation_col",
          "deviation",
          "For reg:normal, the output column of the standard deviation.");
  public static final Parameter<String> REASONS_COL =
      text(
          "reasons_col",
          "",
          "If not empty, the output column of the features that move the prediction most: an array of feature, contribution and output.");
  public static final Parameter<Integer> NUM_REASONS =
      add(
          "num_reasons",
          Domain.atLeast(1),
          "3",
          "The most reasons of a row, or of each of its labels.");
  public static final Parameter<String> INTERACTIONS_COL =
      text(
          "interactions_col",
          "",
          "If not empty, the output column of SHAP interaction values: for each output, a square as wide as its contributions.");
  public static final Parameter<String> GROUP_COL =
      text("group_col", "group", "The column of query ids, of any type.");
  public static final Parameter<Double> THRESHOLD =
      add(
          "threshold",
          Domain.probability(),
          "0.5",
          "Of two classes, the last is predicted if its probability is above this.");

  private StageTable() {}

  private static Parameter<String> text(String name, @Nullable String fallback, String help) {
    return add(name, Domain.text("text"), fallback, help);
  }

  private static <T> Parameter<T> add(
      String name, Domain<T> domain, @Nullable String fallback, String help) {
    Parameter<T> parameter =
        new Parameter<>(name, List.of(), Parameter.Topic.TASK, domain, fallback, help);
    ALL.add(parameter);
    return parameter;
  }

  public static List<Parameter<?>> all() {
    return Collections.unmodifiableList(ALL);
  }
}
