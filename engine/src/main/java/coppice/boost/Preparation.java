package coppice.boost;

import coppice.binning.BinLimits;
import coppice.binning.BinPlanner;
import coppice.binning.BinScheme;
import coppice.binning.ColumnFold;
import coppice.binning.DerivePlanner;
import coppice.binning.Profile;
import coppice.binning.RowScan;
import coppice.binning.Weighing;
import coppice.dataset.CheckedShards;
import coppice.dataset.Encoding;
import coppice.dataset.Input;
import coppice.dataset.LabelLimits;
import coppice.dataset.LabelRange;
import coppice.dataset.Shard;
import coppice.dataset.TermLayout;
import coppice.error.BadInputException;
import coppice.execution.Partitions;
import coppice.format.Checkpoint;
import coppice.formula.Design;
import coppice.message.Remedy;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.Link;
import coppice.model.Notations;
import coppice.model.Offset;
import coppice.model.Schema;
import coppice.objective.Loss;
import coppice.objective.Losses;
import coppice.objective.Target;
import coppice.objective.Totals;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.storage.Storage;
import coppice.table.Header;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import coppice.tree.TreeSettings;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that comes before the first tree: profiles the rows, decides the task, derives features and
 * bins.
 */
final class Preparation {
  private static final Offset UNNAMED_OFFSET = new Offset("base_margin", false);

  private final Header inputs;

  /** With a formula's features. */
  private final Header header;

  private final FrontEnd frontEnd;
  private final TrainingOptions options;
  private final Parameters given;
  private final boolean linear;
  private final RoundListener listener;

  /** Null unless the task is settled before the rows are profiled. */
  private final @Nullable Target settled;

  Preparation(
      Header inputs,
      FrontEnd frontEnd,
      TrainingOptions options,
      Parameters given,
      RoundListener listener,
      @Nullable Target settled) {
    this.settled = settled;
    this.inputs = inputs;
    this.header = frontEnd.design().extend(inputs);
    this.frontEnd = frontEnd;
    this.options = options;
    this.given = given;
    this.linear = given.get(ParameterTable.BOOSTER).equals("gblinear");
    this.listener = listener;
  }

  /**
   * A preparation for folds like this one, which all get the loss and the classes of the whole
   * table. A fold's own training rows may lack a class.
   */
  Preparation forFolds(Input input, ColumnFold fold) {
    Profile all =
        Profile.of(
            input.sources(),
            rules(List.of(), fold.whole(), Weighing.WITHOUT_ZEROS),
            limits(header.features().size(), given));
    all.checkRows();
    return new Preparation(inputs, frontEnd, options, given, listener, target(all));
  }

  /** How the rows are read, with the features that derive has {@code made}. */
  private RowScan.Rules rules(List<Feature> made, @Nullable ColumnFold fold, Weighing weighing) {
    Design design = frontEnd.design().withMade(made);
    return new RowScan.Rules(
            design.extend(inputs), design, given, dialect(), RowScan.Gaps.ALLOWED, fold)
        .with(weighing);
  }

  private BinLimits limits(int width, Parameters parameters) {
    return linear
        ? BinLimits.ofCategories(width, parameters.get(ParameterTable.MIN_CAT_COUNT))
        : BinLimits.of(width, parameters).withInclusiveCuts(frontEnd.method().cutsAreInclusive());
  }

  /**
   * Must be called within {@link OneVersion#run}.
   *
   * @param fold marks the validation rows of a cross-validation
   * @param keyed whether the caller will draw rows
   */
  BinnedTable run(Input input, Storage storage, @Nullable ColumnFold fold, boolean keyed) {
    BinLimits firstLimits = limits(header.features().size(), given);
    Profile raw =
        Profile.of(input.sources(), rules(List.of(), fold, Weighing.AS_GIVEN), firstLimits);
    raw.checkRows();
    Weighing weighing =
        frontEnd.method().imitates() ? Weighing.AS_GIVEN : Weighing.of(raw, normalizesWeights());
    Profile first =
        weighing.equals(Weighing.AS_GIVEN)
            ? raw
            : Profile.of(input.sources(), rules(List.of(), fold, weighing), firstLimits);
    checkRows(first, fold != null);
    Target found = settled != null ? settled : target(first);
    Schema.checkThresholds(frontEnd.thresholds(), found.classes().size());
    checkObjective(found.loss(), first);
    Parameters named = given.with(ParameterTable.OBJECTIVE, found.loss().name());
    Checkpoints checkpoints =
        new Checkpoints(storage, named, header, frontEnd.design(), options, raw);
    Optional<Checkpoint> saved = checkpoints.latest();
    Parameters asked =
        weighing.unit() > 0 ? named.with(ParameterTable.NORMALIZE_WEIGHTS, true) : named;
    Target target = saved.map(own -> found.through(own.model().link())).orElse(found);
    MetricSelection metrics = metrics(target, asked);

    List<Feature> made = derive(input, first, rules(List.of(), fold, weighing));
    RowScan.Rules rules = rules(made, fold, weighing);
    Parameters binned =
        saved
            .map(own -> Continuation.resuming(own.model(), asked))
            .orElseGet(
                () ->
                    Tuner.isNeeded(asked)
                        ? Portfolio.forBins(asked, header.features(), first.rows())
                        : asked);
    BinLimits limits = limits(header.features().size() + made.size(), binned);
    Profile profile = made.isEmpty() ? first : Profile.of(input.sources(), rules, limits);
    BinPlanner.Plan plan =
        BinPlanner.plan(
            input.sources(),
            rules,
            profile,
            limits,
            options.initialModel(),
            saved.map(checkpoint -> checkpoint.model().trees()).orElse(List.of()),
            listener::note,
            frontEnd.method().imitates() ? listener::note : listener::warn);
    Problem problem =
        new Problem(
            header.features(),
            plan.scheme(),
            linear
                ? Optional.of(new TermLayout(plan.scheme(), frontEnd.design(), profile, false))
                : Optional.empty(),
            target,
            metrics.set(),
            options.objective(),
            frontEnd.withMade(made),
            options.initialModel().map(Progress::after).orElse(Progress.NONE),
            knownBaseMargins(profile, saved));
    RoundCost cost = new RoundCost(problem, profile.rows());
    Parameters parameters = withSampling(binned, cost, saved, listener::note);
    if (!frontEnd.method().imitates()) {
      warnOfSettings(parameters, problem, profile);
    }
    Encoding encoding = encoding(rules, problem, parameters, profile, keyed);
    Partitions<Shard> shards =
        CheckedShards.of(input, encoding, profile, cost.load(parameters), listener::note);
    try {
      Parameters whole =
          target
              .loss()
              .completed(
                  parameters, () -> problem.rows(shards, Totals.of(shards, target), parameters));
      MetricSelection measured = metrics(target, whole);
      return new BinnedTable(
          shards,
          problem.withMetrics(measured.set()),
          schema(plan, target, profile),
          whole,
          measured,
          checkpoints,
          saved,
          rules,
          first.sample().rows(),
          plan.pooled());
    } catch (RuntimeException failure) {
      shards.close();
      throw failure;
    }
  }

  private MetricSelection metrics(Target target, Parameters parameters) {
    return MetricSelection.of(
        target, parameters, List.of(target.loss().defaultMetric()), options.metrics());
  }

  /** A penalty that is given is in the unit of the weights as they are. */
  private boolean normalizesWeights() {
    return given
        .find(ParameterTable.NORMALIZE_WEIGHTS)
        .orElse(
            Tuner.isNeeded(given)
                && Stream.of(
                        ParameterTable.LAMBDA,
                        ParameterTable.ALPHA,
                        ParameterTable.GAMMA,
                        ParameterTable.MIN_CHILD_WEIGHT)
                    .noneMatch(given::isGiven));
  }

  private List<Feature> derive(Input input, Profile profile, RowScan.Rules rules) {
    if (linear || frontEnd.method().imitates()) {
      return List.of();
    }
    TreeSettings settings =
        TreeSettings.of(given, header.features()).without(frontEnd.design().hidden());
    DerivePlanner planner = new DerivePlanner(rules, profile, settings::allowsFactors);
    return DerivedFeatures.plan(input.sources(), planner, given, options.initialModel(), listener);
  }

  private void warnOfSettings(Parameters parameters, Problem problem, Profile profile) {
    IdleParameters.report(
        parameters, Parameters.of(options.parameters()), problem, profile.rows(), listener::warn);
    boolean guessed = !given.isGiven(ParameterTable.OBJECTIVE);
    LabelWarnings.report(
        header.label(), profile.labels(), problem.target(), guessed, listener::warn);
    LabelWarnings.reportMarker(
        header.label(),
        profile.markedLabels(),
        given.get(ParameterTable.MISSING),
        problem.target(),
        listener::warn);
  }

  private Encoding encoding(
      RowScan.Rules rules, Problem problem, Parameters parameters, Profile profile, boolean keyed) {
    return new Encoding(
        rules,
        linear ? BinScheme.empty() : problem.scheme(),
        problem.layout().orElse(null),
        frontEnd.method().labelCoder(problem.target(), parameters),
        profile.hasBaseMargins() ? problem.target().outputs() : 0,
        profile.hasGroups(),
        keyed
            || parameters.get(ParameterTable.TRAIN_TEST_RATIO) < 1
            || Tuner.isNeeded(parameters)
            || AveragedFits.of(parameters).stream().anyMatch(RowSampling::isAsked),
        null);
  }

  /** Only the automatic mode samples unasked, and a resumed fit does as its checkpoint did. */
  private static Parameters withSampling(
      Parameters asked, RoundCost cost, Optional<Checkpoint> saved, Consumer<String> note) {
    if (!Tuner.isNeeded(asked)) {
      cost.advice(asked).ifPresent(note);
      return asked;
    }
    Parameters chosen = cost.withAutomaticSample(asked);
    String name = ParameterTable.SAMPLE_ROWS.name();
    if (asked.isGiven(ParameterTable.SAMPLE_ROWS)
        || !chosen.isGiven(ParameterTable.SAMPLE_ROWS)
        || saved.filter(own -> !own.model().summary().parameters().containsKey(name)).isPresent()) {
      return asked;
    }
    note.accept(
        "chose sample_rows "
            + RoundCost.ENOUGH_ROWS
            + ", since the table is large; sample_rows 0 grows each tree on all rows");
    return chosen;
  }

  private void checkRows(Profile profile, boolean isFold) {
    profile.checkRows();
    boolean holdsOut = given.get(ParameterTable.TRAIN_TEST_RATIO) < 1;
    if (holdsOut && profile.validationRows() > 0 && !isFold) {
      throw new BadInputException(
          "train_test_ratio and validation rows are both given; use one of them");
    }
    if (given.get(ParameterTable.EARLY_STOPPING_ROUNDS) > 0
        && !holdsOut
        && profile.validationRows() == 0) {
      throw new BadInputException(
          "early_stopping_rounds needs rows to validate on: "
              + Remedy.VALIDATION.text()
              + " or train_test_ratio");
    }
  }

  private void checkObjective(Loss loss, Profile profile) {
    if (!profile.hasGroups() && loss.kind() == Loss.Kind.RANKING) {
      throw new BadInputException(loss.name() + " needs query groups; " + Remedy.GROUPS.text());
    }
    if (header.exposureColumn() != null
        && loss.link() != Link.EXP
        && loss.link() != Link.LOGISTIC) {
      throw new BadInputException(
          "an exposure multiplies a rate, which "
              + loss.name()
              + " does not predict here; use count:poisson, reg:tweedie or reg:gamma, or give a base margin");
    }
    Optional<Offset> needed = options.initialModel().flatMap(model -> model.schema().offset());
    if (needed.isPresent() && !profile.hasBaseMargins()) {
      throw new BadInputException(
          "the initial model was trained with " + needed.get() + ", so the new rows need one too");
    }
    Optional<LabelLimits> limits = LabelLimits.of(given);
    if (limits.isPresent()) {
      LabelRange range = loss.labels(given);
      if (loss.kind() != Loss.Kind.REGRESSION || loss.hasCensoredLabels()) {
        throw new BadInputException("label_limits is for a regression, not for " + loss.name());
      } else if (!range.contains(Math.min(1, limits.get().most()))
          || !range.contains(Math.max(1, limits.get().least()))) {
        throw new BadInputException("label_limits leaves no label that " + loss.name() + " takes");
      }
    }
    loss.checkUse(linear, options.objective().isPresent());
  }

  private Target target(Profile profile) {
    return options
        .initialModel()
        .map(
            model ->
                Target.of(
                    Losses.named(given.get(ParameterTable.OBJECTIVE)).through(model.link()),
                    model.schema().classes(),
                    given))
        .or(() -> frontEnd.method().target(given))
        .orElseGet(() -> Target.infer(given, profile, header, frontEnd.classifies()));
  }

  /** A linear model's are its bias, which moves in each round. */
  private double[] knownBaseMargins(Profile profile, Optional<Checkpoint> saved) {
    return options
        .initialModel()
        .or(() -> saved.map(Checkpoint::model).filter(model -> !linear))
        .map(
            model ->
                profile.hasBaseMargins()
                    ? model.underRowMargins()
                    : model.baseMargins().stream().mapToDouble(Double::doubleValue).toArray())
        .orElse(new double[0]);
  }

  private Dialect dialect() {
    return options.initialModel().map(model -> model.schema().dialect()).orElse(Dialect.COPPICE);
  }

  private Schema schema(BinPlanner.Plan plan, Target target, Profile profile) {
    Optional<Offset> offset =
        header
            .offset()
            .or(() -> Optional.of(UNNAMED_OFFSET).filter(any -> profile.hasBaseMargins()));
    return new Schema(
        plan.scheme().features(),
        true,
        given.get(ParameterTable.MISSING),
        dialect(),
        header.label(),
        target.classes(),
        header.groupColumn(),
        offset.map(Offset::baseMargin).orElse(null),
        frontEnd.thresholds(),
        notations().withPooled(plan.pooledNames()),
        header.upperBoundColumn(),
        header.exposureColumn());
  }

  /** An initial model goes on reading text as it did, and may gain levels. */
  private Notations notations() {
    Optional<Notations> old = options.initialModel().map(model -> model.schema().notations());
    return old.map(known -> Continuation.notations(known, frontEnd.notations()))
        .orElse(frontEnd.notations());
  }
}
