package coppice.fit.parameter;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The parameters of a logistic regression, by spark.logit's names. */
public final class LogitTable {
  private static final List<Parameter<?>> OWN = new ArrayList<>();
  private static final String MATRIX = "a row for each output, such as [[0,-inf],[1,2]]";

  public static final Parameter<Double> REG_PARAM =
      add(
          "reg_param",
          Domain.notNegative(),
          "0",
          "The strength of the penalty on the coefficients.");
  public static final Parameter<Double> ELASTIC_NET_PARAM =
      add(
          "elastic_net_param",
          Domain.probability(),
          "0",
          "The share of the penalty that is L1; the rest is L2.");
  public static final Parameter<Integer> MAX_ITER =
      add("max_iter", Domain.atLeast(0), "100", "The most iterations.");
  public static final Parameter<Double> TOL =
      add(
          "tol",
          Domain.notNegative(),
          "1.0E-6",
          "The fit has converged once the slope, or the fall over ten iterations, is at most this share of the objective.");
  public static final Parameter<String> FAMILY =
      add(
          "family",
          Domain.choice("auto", "binomial", "multinomial"),
          "auto",
          "One output, or one for each class. auto is multinomial for more than two classes.");
  public static final Parameter<Boolean> STANDARDIZATION =
      add(
          "standardization",
          Domain.flag(),
          "true",
          "Penalise each coefficient times its term's standard deviation. Coefficients are always reported on the terms' own scale.");
  public static final Parameter<Boolean> FIT_INTERCEPT =
      add(
          "fit_intercept",
          Domain.flag(),
          "true",
          "Whether there is an intercept; - 1 in a formula takes it out too.");
  public static final Parameter<ListText> THRESHOLDS =
      add(
          "thresholds",
          Domain.list("a number for each class, or one for two classes"),
          "",
          "The class with the largest probability over its threshold is predicted. One number t means 1 - t and t.");
  public static final Parameter<ListText> LOWER_BOUNDS_ON_COEFFICIENTS =
      add(
          "lower_bounds_on_coefficients",
          Domain.list(MATRIX),
          "",
          "The least value of each coefficient, with a column for each term.");
  public static final Parameter<ListText> UPPER_BOUNDS_ON_COEFFICIENTS =
      add(
          "upper_bounds_on_coefficients",
          Domain.list(MATRIX),
          "",
          "The greatest value of each coefficient, with a column for each term.");
  public static final Parameter<ListText> LOWER_BOUNDS_ON_INTERCEPTS =
      add(
          "lower_bounds_on_intercepts",
          Domain.list("a number for each output"),
          "",
          "The least value of each intercept.");
  public static final Parameter<ListText> UPPER_BOUNDS_ON_INTERCEPTS =
      add(
          "upper_bounds_on_intercepts",
          Domain.list("a number for each output"),
          "",
          "The greatest value of each intercept.");
  public static final Parameter<String> HANDLE_INVALID =
      add(
          "handle_invalid",
          Domain.choice("error", "skip", "keep"),
          "error",
          "What a missing value, or in a Spark stage an unseen category, does: stop, leave the row out, or add nothing to the margin. With keep every category has a term, and rows without a label are left out.");
  public static final Parameter<String> CLASS_ORDER =
      add(
          "class_order",
          Domain.choice("sorted", "frequency"),
          "sorted",
          "The order of the classes, of two the positive one last. frequency puts the commonest first, as spark.logit does.");

  private LogitTable() {}

  private static <T> Parameter<T> add(String name, Domain<T> domain, String fallback, String help) {
    Parameter<T> parameter =
        new Parameter<>(name, List.of(), Parameter.Topic.LOGIT, domain, fallback, help);
    OWN.add(parameter);
    return parameter;
  }

  /** Its own, and then those that it shares with the trees. */
  public static List<Parameter<?>> all() {
    return Stream.concat(
            OWN.stream(),
            Stream.<Parameter<?>>of(
                ParameterTable.MISSING,
                ParameterTable.THREADS,
                ParameterTable.EXECUTION,
                ParameterTable.PARTITIONS,
                ParameterTable.AGGREGATION_DEPTH))
        .toList();
  }
}
