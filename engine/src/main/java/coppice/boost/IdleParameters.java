package coppice.boost;

import coppice.metric.Metric;
import coppice.model.Feature;
import coppice.objective.Loss;
import coppice.parameter.Parameter;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tells the user of parameters that were given but that the rest of the fit leaves without effect.
 */
final class IdleParameters {
  private final Parameters parameters;
  private final Consumer<String> notes;

  private IdleParameters(Parameters parameters, Consumer<String> notes) {
    this.parameters = parameters;
    this.notes = notes;
  }

  static void report(Parameters parameters, Problem problem, long rows, Consumer<String> notes) {
    new IdleParameters(parameters, notes).report(problem, rows);
  }

  private void report(Problem problem, long rows) {
    reportObjective(problem);
    reportRounds(problem);
    if (problem.layout().isEmpty()) {
      reportTrees(problem, rows);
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
    String metrics =
        problem.metrics().metrics().stream().map(Metric::name).collect(Collectors.joining(" "));
    String withLoss = "with the objective " + loss.objective();
    unless(
        loss.kind() == Loss.Kind.MULTICLASS
            || (loss.hasClasses()
                && parameters.find(ParameterTable.NUM_CLASS).equals(Optional.of(2))),
        withLoss,
        ParameterTable.NUM_CLASS);
    unless(
        loss.kind() == Loss.Kind.BINARY || loss == Loss.REG_LOGISTIC,
        withLoss,
        ParameterTable.SCALE_POS_WEIGHT);
    unless(loss.hasClasses(), withLoss, ParameterTable.CLASS_WEIGHT);
    unless(
        loss == Loss.AFT,
        withLoss,
        ParameterTable.AFT_LOSS_DISTRIBUTION,
        ParameterTable.AFT_LOSS_DISTRIBUTION_SCALE);
    unless(
        loss == Loss.PSEUDO_HUBER || metrics.contains("mphe"),
        withLoss,
        ParameterTable.HUBER_SLOPE);
    unless(
        loss == Loss.QUANTILE || metrics.contains("quantile"),
        withLoss,
        ParameterTable.QUANTILE_ALPHA);
    unless(
        loss == Loss.TWEEDIE || metrics.contains("tweedie"),
        withLoss,
        ParameterTable.TWEEDIE_VARIANCE_POWER);
    unless(
        loss == Loss.RANK_NDCG || metrics.contains("ndcg"), withLoss, ParameterTable.NDCG_EXP_GAIN);
    unless(
        loss.kind() == Loss.Kind.RANKING,
        withLoss,
        ParameterTable.LAMBDARANK_PAIR_METHOD,
        ParameterTable.LAMBDARANK_NUM_PAIR_PER_SAMPLE,
        ParameterTable.LAMBDARANK_NORMALIZATION,
        ParameterTable.LAMBDARANK_SCORE_NORMALIZATION);
    unless(
        problem.knownBaseMargins().length == 0,
        "beside base margins or an initial model",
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
    boolean automatic = Tuner.isNeeded(parameters);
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

  private void reportTrees(Problem problem, long rows) {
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
            || Tuner.isNeeded(parameters),
        "above the "
            + (1 << Math.min(30, depth))
            + " leaves that max_depth allows; 0 lifts that limit",
        ParameterTable.MAX_LEAVES);
    List<Parameters> fits =
        Tuner.isNeeded(parameters)
            ? Portfolio.of(parameters, problem.columns(), rows)
            : AveragedFits.of(parameters);
    unless(
        fits.stream().anyMatch(RowSampling::isAsked),
        "while subsample is 1",
        ParameterTable.SAMPLING_METHOD);
    unless(
        !parameters.get(ParameterTable.MERGE).equals("sample")
            || RowSampling.of(parameters, Long.MAX_VALUE).fitsACopy(problem.target().outputs()),
        "when it is sample and no sample can be sent; give sample_rows",
        ParameterTable.MERGE);
    unless(
        Stream.of(
                ParameterTable.COLSAMPLE_BYTREE,
                ParameterTable.COLSAMPLE_BYLEVEL,
                ParameterTable.COLSAMPLE_BYNODE)
            .anyMatch(share -> fits.stream().anyMatch(fit -> fit.get(share) < 1)),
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
      if (!effective && parameters.isChanged(parameter)) {
        notes.accept(parameter.name() + " has no effect " + when);
      }
    }
  }

  private static boolean isForTrees(Parameter<?> parameter, Loss loss) {
    return switch (parameter.topic()) {
      case TREES ->
          !List.of(ParameterTable.LAMBDA, ParameterTable.ALPHA).contains(parameter)
              && !(parameter.equals(ParameterTable.MAX_DELTA_STEP) && loss == Loss.POISSON);
      case CATEGORIES -> !parameter.equals(ParameterTable.MIN_CAT_COUNT);
      case SAMPLING, CONSTRAINTS -> true;
      default ->
          List.of(ParameterTable.NUM_PARALLEL_TREE, ParameterTable.MAX_HISTOGRAM_MB)
              .contains(parameter);
    };
  }
}
