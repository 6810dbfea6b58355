package coppice.boost;

import coppice.base.Draw;
import coppice.base.Names;
import coppice.base.Numbers;
import coppice.base.Remedy;
import coppice.data.BinLimits;
import coppice.data.BinPlanner;
import coppice.data.BinScheme;
import coppice.data.CheckedShards;
import coppice.data.Encoding;
import coppice.data.Fingerprints;
import coppice.data.Fitted;
import coppice.data.Input;
import coppice.data.Profile;
import coppice.data.RowScan;
import coppice.data.Shard;
import coppice.data.TermLayout;
import coppice.error.BadInputException;
import coppice.format.Checkpoint;
import coppice.metric.MetricChoice;
import coppice.model.Dialect;
import coppice.model.Model;
import coppice.model.Notations;
import coppice.model.Schema;
import coppice.objective.LabelTotals;
import coppice.objective.Loss;
import coppice.objective.Target;
import coppice.objective.Totals;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.seam.Partitions;
import coppice.storage.Storage;
import coppice.table.Header;
import coppice.training.TrainingOptions;
import coppice.tree.TreeSettings;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** One fit: profiles the rows, bins them, and boosts. Every front end comes through here. */
public final class Learner {
  private static final double LINEAR_ETA = 0.5;

  /** With the derived features. */
  private final Header header;

  private final FrontEnd frontEnd;
  private final boolean linear;
  private final TrainingOptions options;
  private final Consumer<String> notes;
  private final Parameters given;

  /** Checks all that can be checked before a row is read. */
  public Learner(Header inputs, TrainingOptions options) {
    this(inputs, options, FrontEnd.PLAIN);
  }

  public Learner(Header inputs, TrainingOptions options, FrontEnd frontEnd) {
    this.header = frontEnd.design().extend(inputs);
    this.frontEnd = frontEnd;
    this.options = options;
    this.notes = options.listener()::note;
    Parameters parameters = Parameters.of(options.parameters());
    options.initialModel().ifPresent(model -> Continuation.checkFeatures(model, header));
    Parameters merged =
        options
            .initialModel()
            .map(model -> Continuation.parameters(model, parameters, notes))
            .orElse(parameters);
    linear = merged.get(ParameterTable.BOOSTER).equals("gblinear");
    given =
        linear && !merged.isGiven(ParameterTable.ETA)
            ? merged.with(ParameterTable.ETA, LINEAR_ETA)
            : linear ? merged : RowSampling.withMethod(merged);
    TreeSettings.of(given, header.features(), 0);
    given.get(ParameterTable.EVAL_METRIC).words().forEach(MetricChoice::checkName);
  }

  public Parameters parameters() {
    return given;
  }

  /** Checks that a second table has the columns of the first. */
  public void checkValidation(Header validation) {
    if (!frontEnd.design().extend(validation).features().equals(header.features())) {
      throw new BadInputException(
          "the validation table's features differ from the training table's in number, names, order or types");
    }
  }

  /** {@code storage} is where checkpoints go. */
  public Fitted fit(Input input, Storage storage) {
    Checkpoints.checkWritable(storage, given);
    // A fit that starts again on a pinned input does not repeat itself.
    Set<String> said = new HashSet<>();
    Consumer<String> note = once(said, notes);
    Consumer<String> warn = once(said, options.listener()::warn);
    int width = header.features().size() - frontEnd.design().factors().size();
    return Fingerprints.onOneVersion(input, width, note, () -> fit(input, storage, note, warn));
  }

  private static Consumer<String> once(Set<String> said, Consumer<String> listener) {
    return line -> {
      if (said.add(line)) {
        listener.accept(line);
      }
    };
  }

  private Fitted fit(Input input, Storage storage, Consumer<String> note, Consumer<String> warn) {
    RowScan.Rules rules =
        new RowScan.Rules(header, frontEnd.design(), given, dialect(), RowScan.Gaps.ALLOWED);
    BinLimits limits =
        linear
            ? BinLimits.ofCategories(
                header.features().size(), given.get(ParameterTable.MIN_CAT_COUNT))
            : BinLimits.of(header.features().size(), given)
                .withInclusiveCuts(frontEnd.recipe().filter(Recipe::cutsAreInclusive).isPresent());
    Profile profile = Profile.of(input.sources(), rules, limits);
    checkRows(profile);
    Target target = target(profile);
    Schema.checkThresholds(frontEnd.thresholds(), target.classes().size());
    Parameters asked = given.with(ParameterTable.OBJECTIVE, target.loss().objective());
    MetricSelection metrics =
        MetricSelection.of(
            target, asked, List.of(target.loss().defaultMetric()), options.metrics());
    if (!profile.hasGroups() && target.loss().kind() == Loss.Kind.RANKING) {
      throw new BadInputException(
          target.loss().objective() + " needs query groups; " + Remedy.GROUPS.text());
    }
    Checkpoints checkpoints =
        new Checkpoints(storage, asked, header, frontEnd.design(), options, profile);
    Optional<Checkpoint> saved = checkpoints.latest();
    BinPlanner.Plan plan =
        BinPlanner.plan(
            input.sources(),
            rules,
            profile,
            limits,
            options.initialModel(),
            saved.map(checkpoint -> checkpoint.model().trees()).orElse(List.of()),
            note,
            frontEnd.recipe().isEmpty() ? warn : note);
    BinScheme scheme = plan.scheme();
    Optional<TermLayout> layout =
        linear
            ? Optional.of(new TermLayout(scheme, frontEnd.design(), profile, false))
            : Optional.empty();
    Problem problem =
        new Problem(
            header.features(),
            scheme,
            layout,
            target,
            metrics.set(),
            options.objective(),
            frontEnd,
            options.initialModel().map(Progress::after).orElse(Progress.NONE),
            knownBaseMargins(profile, target));
    RoundCost cost = new RoundCost(problem, profile.rows());
    Parameters parameters = withSampling(asked, cost, saved, note);
    if (frontEnd.recipe().isEmpty()) {
      IdleParameters.report(parameters, problem, warn);
      boolean guessed = !given.isGiven(ParameterTable.OBJECTIVE);
      LabelWarnings.report(header.label(), profile.labels(), target, guessed, warn);
      LabelWarnings.reportMarker(
          header.label(), profile.markedLabels(), given.get(ParameterTable.MISSING), target, warn);
    }
    double ratio = parameters.get(ParameterTable.TRAIN_TEST_RATIO);
    boolean keyed = ratio < 1 || RowSampling.isAsked(parameters) || Tuner.isNeeded(parameters);
    Encoding encoding =
        new Encoding(
            rules,
            linear ? BinScheme.empty() : scheme,
            layout.orElse(null),
            frontEnd.recipe().map(Recipe::coder).orElseGet(() -> target.coder(parameters)),
            profile.hasBaseMargins() ? target.outputs() : 0,
            profile.hasGroups(),
            keyed,
            null);
    try (Partitions<Shard> all =
            CheckedShards.of(input, encoding, profile, cost.load(parameters), note);
        Partitions<Shard> shards =
            ratio < 1
                ? all.map(
                    "split",
                    new Shard.HoldOut(
                        Draw.VALIDATION_ROWS.seed(parameters.get(ParameterTable.SEED)), ratio, 1))
                : all) {
      Totals totals = Totals.of(shards, target);
      totals.counts().report(warn);
      checkTotals(totals, target);
      metrics.check(totals);
      note.accept(summary(totals, target));
      Fit fit =
          new Fit(shards, totals, problem, schema(plan, target), options.listener(), checkpoints);
      Model model = fit.run(parameters, saved);
      if (frontEnd.recipe().isEmpty()) {
        SplitlessModel.warning(model, totals.training(), parameters).ifPresent(warn);
        FeatureWarnings.report(model, profile.sample().rows(), profile.rows(), warn);
      }
      return new Fitted(model, plan.pooled(), true);
    }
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

  private void checkRows(Profile profile) {
    profile.checkRows();
    boolean holdsOut = given.get(ParameterTable.TRAIN_TEST_RATIO) < 1;
    if (holdsOut && profile.validationRows() > 0) {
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

  private Target target(Profile profile) {
    return options
        .initialModel()
        .map(
            model ->
                Target.of(
                    Loss.named(given.get(ParameterTable.OBJECTIVE)),
                    model.schema().classes(),
                    given))
        .or(() -> frontEnd.recipe().map(recipe -> recipe.target(given)))
        .orElseGet(() -> Target.infer(given, profile, header.label(), frontEnd.classifies()));
  }

  private double[] knownBaseMargins(Profile profile, Target target) {
    return options
        .initialModel()
        .map(
            model ->
                profile.hasBaseMargins()
                    ? model.underRowMargins()
                    : model.baseMargins().stream().mapToDouble(Double::doubleValue).toArray())
        .orElse(
            new double
                [profile.hasBaseMargins() || frontEnd.recipe().isPresent() ? target.outputs() : 0]);
  }

  private void checkTotals(Totals totals, Target target) {
    if (given.get(ParameterTable.TRAIN_TEST_RATIO) < 1
        && (totals.training().rows() == 0 || totals.validation().rows() == 0)) {
      throw new BadInputException(
          "train_test_ratio leaves no rows to "
              + (totals.training().rows() == 0 ? "train" : "validate")
              + " on; the table is too small for it");
    }
    totals.checkWeights();
    if (frontEnd.recipe().isEmpty()) {
      totals.checkClasses(header.label(), target.classes());
    }
  }

  private static String summary(Totals totals, Target target) {
    LabelTotals training = totals.training();
    return "training "
        + target.loss().objective()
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

  private Dialect dialect() {
    return options.initialModel().map(model -> model.schema().dialect()).orElse(Dialect.COPPICE);
  }

  private Schema schema(BinPlanner.Plan plan, Target target) {
    return new Schema(
        plan.scheme().features(),
        true,
        given.get(ParameterTable.MISSING),
        dialect(),
        header.label(),
        target.classes(),
        header.groupColumn(),
        header.baseMarginColumn(),
        frontEnd.thresholds(),
        notations().withPooled(plan.pooledNames()));
  }

  /** An initial model goes on reading text as it did, and may gain levels. */
  private Notations notations() {
    Optional<Notations> old = options.initialModel().map(model -> model.schema().notations());
    return old.map(known -> Continuation.notations(known, frontEnd.notations()))
        .orElse(frontEnd.notations());
  }
}
