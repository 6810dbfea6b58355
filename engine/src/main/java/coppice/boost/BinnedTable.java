package coppice.boost;

import coppice.binning.PooledLevels;
import coppice.binning.RowSample;
import coppice.binning.RowScan;
import coppice.dataset.Fitted;
import coppice.dataset.FoldModels;
import coppice.dataset.FoldRule;
import coppice.dataset.LabelLimits;
import coppice.dataset.Shard;
import coppice.error.BadInputException;
import coppice.execution.Partitions;
import coppice.format.Checkpoint;
import coppice.math.RandomStream;
import coppice.message.Names;
import coppice.metric.MetricSet;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.objective.FarLabels;
import coppice.objective.LabelTotals;
import coppice.objective.Target;
import coppice.objective.Totals;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.training.RoundListener;
import coppice.value.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Binned rows, with all that a {@link Preparation} has settled about fitting them.
 *
 * @param saved the checkpoint to resume from
 * @param sample a few rows of the table's own features
 */
record BinnedTable(
    Partitions<Shard> shards,
    Problem problem,
    Schema schema,
    Parameters parameters,
    MetricSelection metrics,
    Checkpoints checkpoints,
    Optional<Checkpoint> saved,
    RowScan.Rules rules,
    List<RowSample.Sampled> sample,
    PooledLevels pooled)
    implements AutoCloseable {
  /** Limits that move a larger share of the labels may have been meant for other rows. */
  private static final double USUALLY_LIMITED = 0.02;

  /** Fits a model to these shards, or to a copy that has fewer of them for training. */
  Fitted fit(Partitions<Shard> rows, RoundListener listener) {
    double ratio = parameters.get(ParameterTable.TRAIN_TEST_RATIO);
    if (ratio == 1) {
      return fitSplit(rows, listener);
    }
    FoldRule rule =
        FoldRule.ofShare(
            RandomStream.VALIDATION_ROWS.seed(parameters.get(ParameterTable.SEED)), ratio);
    try (Partitions<Shard> split = rows.map("split", new Shard.HoldOut(rule, 1))) {
      return fitSplit(split, listener);
    }
  }

  private Fitted fitSplit(Partitions<Shard> rows, RoundListener listener) {
    Totals totals = Totals.of(rows, problem.target());
    totals.counts().report(listener::warn);
    checkTotals(totals, problem.target());
    problem.target().loss().checkRows(problem.rows(rows, totals, parameters));
    metrics.check(totals);
    listener.note(summary(totals, problem.target()));
    Units units = problem.units(rows, totals, parameters);
    Tuner.Choice choice = choose(rows, totals, units, listener);
    Optional<LabelLimits> limits = LabelLimits.of(choice.parameters());
    if (limits.isEmpty()) {
      return fitChosen(rows, totals, units, choice, listener);
    }
    double moved = FarLabels.shareBeyond(problem.rows(rows, totals, parameters), limits.get());
    if (moved > USUALLY_LIMITED) {
      listener.warn(
          String.format(Locale.ROOT, "label_limits moves %.0f%% of the labels", 100 * moved));
    }
    try (Partitions<Shard> limited = rows.map("limited labels", limits.get())) {
      return fitChosen(limited, Totals.of(limited, problem.target()), units, choice, listener);
    }
  }

  private Fitted fitChosen(
      Partitions<Shard> rows,
      Totals totals,
      Units units,
      Tuner.Choice choice,
      RoundListener listener) {
    Fit fit = new Fit(rows, totals, problem, schema, listener, checkpoints, units, choice);
    Model model = fit.run(saved);
    if (!problem.method().imitates()) {
      SplitlessModel.warning(model, totals.training(), units.complete(choice.parameters()))
          .ifPresent(listener::warn);

      FeatureWarnings.report(
          model,
          sample,
          totals.training().rows()
              + (parameters.get(ParameterTable.TRAIN_TEST_RATIO) < 1
                  ? totals.validation().rows()
                  : 0),
          listener::warn);
    }
    if (choice.heldOut() != null) {
      listener.note("held out: " + choice.heldOut());
      CopiedRows.warning(sample, totals.training()).ifPresent(listener::warn);
    }
    FoldRule rule = choice.rule();
    return new Fitted(
        model,
        pooled,
        true,
        rule == null
            ? null
            : new FoldModels(
                choice.folds().stream().map(fit::modelOf).toList(),
                choice.curve(),
                rule,
                rules,
                totals.training().groups() > 0));
  }

  /** A resumed fit takes what the automatic mode chose before its checkpoint. */
  private Tuner.Choice choose(
      Partitions<Shard> rows, Totals totals, Units units, RoundListener listener) {
    if (!Tuner.isNeeded(parameters)) {
      units.note(parameters).ifPresent(listener::note);
      return Tuner.Choice.of(parameters, null);
    }
    return saved
        .map(checkpoint -> checkpoint.model().summary())
        .map(
            summary ->
                Tuner.Choice.of(
                    parameters.over(Parameters.of(summary.parameters())), summary.heldOut()))
        .orElseGet(
            () ->
                new Tuner(rows, totals, problem, units, usualMetrics(), listener)
                    .choose(parameters));
  }

  BinnedTable with(Problem other) {
    return new BinnedTable(
        shards, other, schema, parameters, metrics, checkpoints, saved, rules, sample, pooled);
  }

  MetricSet usualMetrics() {
    return metrics.withUsual(problem.target(), parameters).set();
  }

  private void checkTotals(Totals totals, Target target) {
    if (parameters.get(ParameterTable.TRAIN_TEST_RATIO) < 1
        && (totals.training().rows() == 0 || totals.validation().rows() == 0)) {
      throw new BadInputException(
          "train_test_ratio leaves no rows to "
              + (totals.training().rows() == 0 ? "train" : "validate")
              + " on; the table is too small for it");
    }
    totals.checkWeights();

    if (!problem.method().imitates()) {
      totals.checkClasses(schema.label(), target.classes());
    }
  }

  private static String summary(Totals totals, Target target) {
    LabelTotals training = totals.training();
    return "training "
        + target.loss().name()
        + " on "
        + Numbers.count(training.rows(), "row")
        + (training.groups() > 0 ? " in " + Numbers.count(training.groups(), "group") : "")
        + (totals.validation().rows() > 0
            ? ", validating on " + Numbers.count(totals.validation().rows(), "row")
            : "")
        + (target.classes().isEmpty()
            ? ""
            : "; classes "
                + Names.list(target.classes())
                + (target.outputs() == 1 ? " (the last is positive)" : ""));
  }

  @Override
  public void close() {
    shards.close();
  }
}
