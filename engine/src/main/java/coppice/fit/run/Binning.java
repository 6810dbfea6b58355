package coppice.fit.run;

import coppice.fit.binning.BinPlanner;
import coppice.fit.binning.BinScheme;
import coppice.fit.binning.Profile;
import coppice.fit.binning.RowScan;
import coppice.fit.dataset.CheckedShards;
import coppice.fit.dataset.Dealing;
import coppice.fit.dataset.Encoding;
import coppice.fit.dataset.Fold;
import coppice.fit.dataset.RawFold;
import coppice.fit.dataset.Shard;
import coppice.fit.dataset.TermLayout;
import coppice.fit.derive.Deriver;
import coppice.fit.execution.Partitions;
import coppice.fit.metric.MetricChoice;
import coppice.fit.objective.Target;
import coppice.fit.objective.Totals;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.BinnedTable;
import coppice.fit.problem.FrontEnd;
import coppice.fit.problem.MetricSelection;
import coppice.fit.problem.Problem;
import coppice.fit.problem.Progress;
import coppice.fit.problem.RoundCost;
import coppice.fit.request.Continuation;
import coppice.fit.request.Request;
import coppice.fit.request.Survey;
import coppice.model.Model;
import coppice.model.Notations;
import coppice.model.Offset;
import coppice.model.Schema;
import coppice.serve.format.Checkpoint;
import coppice.table.Header;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Chooses the bins of a surveyed table with some derived features, and bins its rows.
 *
 * @param chosenFrom the fold whose training rows the bins are chosen from
 */
record Binning(Survey survey, Deriver.Made made, Dealing dealing, Fold chosenFrom) {
  private static final Offset UNNAMED_OFFSET = new Offset("base_margin", false);

  RowScan.Rules rules() {
    return survey
        .rules(frontEnd().design())
        .with(made.crossFit())
        .profiling(
            chosenFrom.equals(Fold.all())
                ? null
                : new RawFold(chosenFrom, dealing.column())
                    .training(survey.target().coder(survey.parameters())));
  }

  private FrontEnd frontEnd() {
    return survey.request().frontEnd().withMade(made.features());
  }

  /** Uses up a profile that was made by {@link #rules}. */
  BinnedTable run(Profile profile) {
    Request request = survey.request();
    TrainingOptions options = request.options();
    Target target = survey.target();
    Parameters parameters = survey.parameters();
    RowScan.Rules rules = rules();
    MetricSelection metrics = metrics(parameters);
    List<Consumer<RoundListener>> remarks = new ArrayList<>();
    Consumer<String> note = line -> remarks.add(listener -> listener.note(line));
    BinPlanner.Plan plan =
        BinPlanner.plan(
            survey.input().sources(),
            rules,
            profile,
            Survey.limits(request, rules, parameters),
            options.initialModel(),
            survey.saved().map(checkpoint -> checkpoint.model().trees()).orElse(List.of()),
            note,
            frontEnd().method().imitates()
                ? note
                : line -> remarks.add(listener -> listener.warn(line)));
    Problem problem =
        new Problem(
            request.header().features(),
            plan.scheme(),
            request.isLinear()
                ? Optional.of(new TermLayout(plan.scheme(), frontEnd().design(), profile, false))
                : Optional.empty(),
            target,
            metrics.set(),
            request.ownLoss(),
            frontEnd(),
            options
                .initialModel()
                .filter(model -> !request.refits())
                .map(Progress::after)
                .orElse(Progress.NONE),
            options
                .initialModel()
                .filter(model -> request.refits())
                .map(Model::trees)
                .orElse(List.of()),
            knownBaseMargins());
    Encoding encoding =
        new Encoding(
            rules,
            request.isLinear() ? BinScheme.empty() : problem.scheme(),
            problem.layout().orElse(null),
            frontEnd().method().labelCoder(target, parameters),
            profile.hasBaseMargins() ? target.outputs() : 0,
            profile.hasGroups(),
            dealing,
            null);
    Partitions<Shard> shards =
        CheckedShards.of(
            survey.input(),
            encoding,
            profile,
            new RoundCost(problem, profile.rows()).load(parameters),
            request.listener()::note);
    try {
      Parameters whole =
          target
              .loss()
              .completed(
                  parameters, () -> problem.rows(shards, Totals.of(shards, target), parameters));
      MetricSelection measured = metrics(whole);
      return new BinnedTable(
          shards,
          encoding,
          problem.withMetrics(measured.set()),
          schema(plan),
          whole,
          measured,
          plan.pooled(),
          frontEnd().method().imitates() ? List.of() : plan.inputs(),
          remarks);
    } catch (Throwable failure) {
      shards.close();
      throw failure;
    }
  }

  private MetricSelection metrics(Parameters parameters) {
    Target target = survey.target();
    return MetricSelection.of(
        target,
        parameters,
        List.of(
            parameters.isChanged(ParameterTable.LOSS)
                ? MetricChoice.OWN_LOSS
                : target.loss().defaultMetric()),
        survey.request().options().metrics());
  }

  /** A linear model's are its bias, which moves in each round. */
  private double[] knownBaseMargins() {
    return survey
        .request()
        .options()
        .initialModel()
        .or(
            () ->
                survey.saved().map(Checkpoint::model).filter(model -> !survey.request().isLinear()))
        .map(
            model ->
                survey.profile().hasBaseMargins()
                    ? model.underRowMargins()
                    : model.baseMargins().stream().mapToDouble(Double::doubleValue).toArray())
        .orElse(new double[0]);
  }

  private Schema schema(BinPlanner.Plan plan) {
    Header header = survey.request().inputs();
    Optional<Offset> offset =
        header
            .offset()
            .or(() -> Optional.of(UNNAMED_OFFSET).filter(any -> survey.profile().hasBaseMargins()));
    return new Schema(
        plan.scheme().features(),
        true,
        survey.parameters().get(ParameterTable.MISSING),
        survey.request().dialect(),
        header.label(),
        survey.target().classes(),
        header.groupColumn(),
        offset.map(Offset::baseMargin).orElse(null),
        frontEnd().thresholds().isEmpty()
            ? survey
                .request()
                .options()
                .initialModel()
                .map(model -> model.schema().thresholds())
                .orElse(List.of())
            : frontEnd().thresholds(),
        notations().withPooled(plan.pooledNames()),
        header.upperBoundColumn(),
        header.exposureColumn(),
        header.labels());
  }

  /** An initial model goes on reading text as it did, and may gain levels. */
  private Notations notations() {
    Optional<Notations> old =
        survey.request().options().initialModel().map(model -> model.schema().notations());
    return old.map(known -> Continuation.notations(known, frontEnd().notations()))
        .orElse(frontEnd().notations());
  }
}
