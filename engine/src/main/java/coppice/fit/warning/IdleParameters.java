package coppice.fit.warning;

import coppice.fit.boost.Refit;
import coppice.fit.objective.Channels;
import coppice.fit.objective.Loss;
import coppice.fit.objective.Losses;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.AveragedFits;
import coppice.fit.problem.Problem;
import coppice.fit.problem.RowSampling;
import coppice.fit.request.Survey;
import coppice.model.Feature;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Tells the user of parameters that were given but that the rest of the fit leaves without effect.
 */
public final class IdleParameters {
  /** The parameters of losses that a metric reads too, with the start of its name. */
  private static final Map<Parameter<?>, String> OF_METRICS =
      Map.of(
          ParameterTable.HUBER_SLOPE,
          "mphe",
          ParameterTable.QUANTILE_ALPHA,
          "quantile",
          ParameterTable.TWEEDIE_VARIANCE_POWER,
          "tweedie",
          ParameterTable.NDCG_EXP_GAIN,
          "ndcg");

  private final Parameters parameters;
  private final Parameters asked;
  private final boolean automatic;
  private final long rows;
  private final Consumer<String> notes;

  private IdleParameters(Survey survey, Consumer<String> notes) {
    asked = Parameters.of(survey.request().options().parameters());
    parameters = survey.parameters();
    automatic = survey.request().isAutomatic();
    this.notes = notes;
    rows = survey.profile().rows();
  }

  /** Only those that the user gave are reported, and not those that come from an initial model. */
  public static void report(Survey survey, Problem problem, Consumer<String> notes) {
    new IdleParameters(survey, notes).report(problem);
  }

  private void report(Problem problem) {
    reportObjective(problem);
    reportRounds(problem);
    if (!problem.renewed().isEmpty()) {
      unless(
          false,
          "in a refit",
          ParameterTable.all().stream().filter(Refit::ignores).toArray(Parameter<?>[]::new));
      return;
    } else if (problem.layout().isEmpty()) {
      reportTrees(problem);
      return;
    }
    Loss loss = problem.target().loss();
    unless(
        false,
        "with gblinear",
        ParameterTable.all().stream()
            .filter(parameter -> isForTrees(parameter, loss))
            .toArray(Parameter<?>[]::new));
  }

  private void reportObjective(Problem problem) {
    Loss loss = problem.target().loss();
    boolean twoClasses =
        loss.hasClasses() && parameters.find(ParameterTable.NUM_CLASS).equals(Optional.of(2));
    for (Parameter<?> own : Losses.parameters()) {
      String metric = OF_METRICS.get(own);
      unless(
          loss.parameters().contains(own)
              || own.topic() == Parameter.Topic.TREES
              || (own.equals(ParameterTable.NUM_CLASS) && twoClasses)
              || (metric != null
                  && problem.metrics().metrics().stream()
                      .anyMatch(one -> one.name().startsWith(metric))),
          "with the objective " + loss.name(),
          own);
    }
    unless(
        problem.start().baseMargins().isEmpty() && problem.renewed().isEmpty(),
        "beside an initial model",
        ParameterTable.BASE_SCORE);
  }

  private void reportRounds(Problem problem) {
    unless(
        parameters.get(ParameterTable.BOOSTER).equals("dart"),
        "unless booster is dart",
        ParameterTable.RATE_DROP,
        ParameterTable.SKIP_DROP,
        ParameterTable.ONE_DROP,
        ParameterTable.SAMPLE_TYPE,
        ParameterTable.NORMALIZE_TYPE);
    unless(
        !parameters.get(ParameterTable.CHECKPOINT_PATH).isEmpty()
            || parameters.get(ParameterTable.CHECKPOINT_INTERVAL) <= 0,
        "without checkpoint_path",
        ParameterTable.CHECKPOINT_INTERVAL);
    unless(
        parameters.get(ParameterTable.CHECKPOINT_INTERVAL) > 0,
        "unless checkpoint_interval is above 0",
        ParameterTable.CHECKPOINT_PATH);

    unless(automatic, "beside eta, num_round, gblinear or an initial model", ParameterTable.EFFORT);
    unless(problem.layout().isPresent(), "unless booster is gblinear", ParameterTable.LAMBDA_BIAS);
    if (!problem.frontEnd().design().intercept()) {
      notes.accept(
          "taking the intercept out of the formula has no effect, except in a logistic regression");
    }
    unless(
        parameters.get(ParameterTable.EARLY_STOPPING_ROUNDS) > 0,
        "without early_stopping_rounds",
        ParameterTable.MAXIMIZE_EVALUATION_METRICS);
  }

  private void reportTrees(Problem problem) {
    unless(
        parameters.get(ParameterTable.TREES_PER_PASS)
            == RowSampling.of(parameters, rows).roundsPerPass(parameters, problem),
        "unless sample_rows draws a part of the rows, nor with dart, ranking, survival:cox, or leaves that are set from their rows",
        ParameterTable.TREES_PER_PASS);
    Channels channels = Channels.of(parameters, problem.target().outputs());
    unless(channels.outputs() > 1, "with one output", ParameterTable.MULTI_STRATEGY);
    unless(
        !channels.isVector() || !parameters.get(ParameterTable.MERGE).equals("slice"),
        "when it is slice, for vector trees",
        ParameterTable.MERGE);
    String method = parameters.get(ParameterTable.TREE_METHOD);
    unless(method.equals("approx"), "unless tree_method is approx", ParameterTable.SKETCH_EPS);
    unless(
        !method.equals("exact")
            && !(method.equals("approx") && parameters.isGiven(ParameterTable.SKETCH_EPS)),
        "with this tree_method",
        ParameterTable.MAX_BIN);
    unless(
        parameters.get(ParameterTable.MAX_LEAVES) > 0,
        "without max_leaves",
        ParameterTable.GROW_POLICY);
    int depth = parameters.get(ParameterTable.MAX_DEPTH);
    unless(
        depth == 0
            || depth > 30
            || parameters.get(ParameterTable.MAX_LEAVES) <= 1 << depth
            || automatic,
        "above the "
            + (1 << Math.min(30, depth))
            + " leaves that max_depth allows; 0 lifts that limit",
        ParameterTable.MAX_LEAVES);
    List<Parameters> fits = AveragedFits.of(parameters);
    unless(
        fits.stream().anyMatch(RowSampling::isAsked)
            || (automatic && !parameters.isGiven(ParameterTable.SUBSAMPLE)),
        "while subsample is 1",
        ParameterTable.SAMPLING_METHOD);
    unless(
        !parameters.get(ParameterTable.MERGE).equals("sample")
            || RowSampling.of(parameters, Long.MAX_VALUE).fitsACopy(channels.trees()),
        "when it is sample and no sample can be sent; give sample_rows",
        ParameterTable.MERGE);
    unless(
        Stream.of(
                    ParameterTable.COLSAMPLE_BYTREE,
                    ParameterTable.COLSAMPLE_BYLEVEL,
                    ParameterTable.COLSAMPLE_BYNODE)
                .anyMatch(share -> fits.stream().anyMatch(fit -> fit.get(share) < 1))
            || automatic,
        "without a colsample parameter, except for weights of 0",
        ParameterTable.FEATURE_WEIGHTS);
    unless(
        problem.scheme().features().stream().anyMatch(Feature::isCategorical),
        "without categorical features",
        ParameterTable.all().stream()
            .filter(parameter -> parameter.topic() == Parameter.Topic.CATEGORIES)
            .toArray(Parameter<?>[]::new));
  }

  private void unless(boolean effective, String when, Parameter<?>... idle) {
    for (Parameter<?> parameter : idle) {
      if (!effective && asked.isChanged(parameter)) {
        notes.accept(parameter.name() + " has no effect " + when);
      }
    }
  }

  private static boolean isForTrees(Parameter<?> parameter, Loss loss) {
    return switch (parameter.topic()) {
      case TREES ->
          !List.of(ParameterTable.LAMBDA, ParameterTable.ALPHA).contains(parameter)
              && !loss.parameters().contains(parameter);
      case CATEGORIES -> !parameter.equals(ParameterTable.MIN_CAT_COUNT);
      case SAMPLING, CONSTRAINTS -> true;
      default ->
          List.of(
                  ParameterTable.NUM_PARALLEL_TREE,
                  ParameterTable.MULTI_STRATEGY,
                  ParameterTable.MAX_HISTOGRAM_MB)
              .contains(parameter);
    };
  }
}
