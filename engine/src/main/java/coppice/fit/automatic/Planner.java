package coppice.fit.automatic;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.binning.BinScheme;
import coppice.fit.binning.FoldColumn;
import coppice.fit.dataset.Fold;
import coppice.fit.dataset.FoldModels;
import coppice.fit.dataset.FoldRule;
import coppice.fit.dataset.RawFold;
import coppice.fit.derive.Kind;
import coppice.fit.derive.Sample;
import coppice.fit.objective.FarLabels;
import coppice.fit.objective.LabelTotals;
import coppice.fit.objective.Totals;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.Units;
import coppice.fit.request.Request;
import coppice.fit.request.Space;
import coppice.fit.request.Survey;
import coppice.fit.run.FoldRows;
import coppice.fit.run.Preparation;
import coppice.model.Attempt;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.read.value.Numbers;
import coppice.training.RoundListener;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Makes the {@link Plan} of a fit. In the automatic mode it settles, in turn, what to make of far
 * labels, which rows to hold out, the features ({@link Screening}) and the trees ({@link Tuner}).
 * All but the last is done on the sample, in this JVM; so is the last if the sample is whole.
 */
public final class Planner {
  /** With fewer rows or queries than this, held-out rows say nothing. */
  private static final int LEAST_UNITS = 40;

  /** Fewer validation rows than this are not gone by. */
  private static final int LEAST_VALIDATION_ROWS = 20;

  /** Far labels are so few that all parts are held out to judge them, up to this many rows. */
  private static final int FEW_ROWS = 200_000;

  /** The part of the budget that a fold needs to be of use. */
  private static final int ROUNDS_OF_A_FOLD = 400;

  private final Preparation table;
  private final Survey survey;
  private final Fold fit;
  private final RoundListener listener;
  private final Effort effort;
  private final Bench bench;
  private final Totals totals;
  private final Units units;
  private final BinScheme scheme;

  /** Those among all the training rows. */
  private final List<FarLabels> far;

  private Planner(Preparation table, Fold fit) {
    this.table = table;
    this.fit = fit;
    survey = table.survey();
    listener = survey.request().listener();
    effort = Effort.of(survey.parameters());
    bench = new Bench(listener);
    try (FoldRows rows = table.open(Kind.withoutLearnt(survey.parameters()), fit)) {
      rows.check();
      totals = rows.totals();
      units = rows.units();
      scheme = rows.scheme();
      far = rows.farLabels();
    }
  }

  /**
   * Settles what must be known before any row is binned.
   *
   * @param holdsOut whether the caller will hold rows out, whatever the settings are
   */
  public static Preparation prepare(Survey survey, boolean holdsOut) {
    Request request = survey.request();
    boolean fresh = survey.saved().isEmpty();
    if (!request.choosesFeatures() || !(fresh || holdsOut)) {
      return new Preparation(survey, request.folds(), null);
    }
    List<String> ids = request.mayHaveOrder() && fresh ? RowOrder.ofSortedIds(survey) : List.of();
    Parameters parameters = withoutSorted(survey.parameters(), ids, request.listener());
    if (!request.isAutomatic()
        && !(holdsOut && request.mayHaveOrder() && RowOrder.mayHaveRunningNumber(survey))) {
      return new Preparation(survey.with(parameters), request.folds(), null);
    }
    long rows = survey.profile().rows();
    Sample sample = Sample.of(survey.input(), survey.rules(), survey.profile());
    RowOrder order = new RowOrder(sample, rows);
    Optional<FoldColumn> found =
        !request.mayHaveOrder()
            ? Optional.empty()
            : order
                .numberingCopies()
                .filter(any -> !survey.profile().hasGroups())
                .or(() -> order.find(ids).filter(any -> request.isAutomatic()));
    return new Preparation(
        survey.with(
            request.isAutomatic() && fresh
                ? Portfolio.forBins(
                    parameters,
                    request.header().features(),
                    rows,
                    survey.target(),
                    request.listener()::note)
                : parameters),
        found.orElse(request.folds()),
        sample);
  }

  private static Parameters withoutSorted(
      Parameters parameters, List<String> names, RoundListener listener) {
    if (!names.isEmpty()) {
      listener.warn(
          "left out "
              + Names.list(names)
              + ", which tells the label as a running number does in a sorted table, by the order of the rows; time_column=none keeps it");
    }
    return Screening.withheld(parameters, names);
  }

  /** The plan for the training rows of a fold. A resumed fit keeps that of its checkpoint. */
  public static Plan plan(Preparation table, Fold fit) {
    Survey survey = table.survey();
    if (survey.saved().isPresent() || !survey.request().isAutomatic()) {
      return new Plan(
          survey.parameters(),
          survey.saved().map(own -> own.model().summary().heldOut()).orElse(null),
          null);
    }
    return new Planner(table, fit).plan();
  }

  private Plan plan() {
    // Those of a search hold for its trials alone.
    Parameters given =
        survey.parameters().without(ParameterTable.ETA).without(ParameterTable.NUM_ROUND);
    if (unitsOf(totals.training()) < LEAST_UNITS) {
      return stopsEarly()
          ? stoppingEarly(given)
          : unsearched(given, "the table is too small to hold rows out");
    }
    try (Preparation sample = table.ofSample()) {
      boolean whole = table.sample().isWhole();
      if (whole) {
        table.release();
      }
      Preparation searched = whole ? sample : table;
      Parameters settled =
          stopsEarly()
              ? given
              : Outliers.settle(
                  given,
                  far,
                  (settings, group) -> predicts(searched, settings, group),
                  listener::warn);
      Screened screened = screen(sample, settled);
      Parameters features = screened.choice.features();
      if (stopsEarly()) {
        return stoppingEarly(features);
      }
      Holdout holdout = holdout(searched, screened.basis, totals.training().rows());
      try (Trials trials = new Trials(searched, features, holdout.folds())) {
        return trials.folds().isEmpty()
            ? unsearched(features, "no fold has weight on both of its sides")
            : search(trials, features, holdout, screened.choice.trial().filter(own -> whole));
      }
    }
  }

  private static long unitsOf(LabelTotals rows) {
    return rows.groups() > 0 ? rows.groups() : rows.rows();
  }

  private boolean stopsEarly() {
    return survey.parameters().get(ParameterTable.EARLY_STOPPING_ROUNDS) > 0
        && !survey.request().tunes();
  }

  private boolean validates() {
    return totals.validation().rows() >= LEAST_VALIDATION_ROWS && totals.validation().weight() > 0;
  }

  /** As many folds as it takes to hold enough of so many rows out. */
  private Holdout holdout(Preparation rows, FoldRule.Basis basis, long size) {
    // A random share of the rows is no judge once their order has turned out to matter.
    if (validates() && basis == table.basis()) {
      return Holdout.ofValidation(fit);
    }
    int wanted = (int) Math.ceil((double) Holdout.PARTS * effort.heldOutRows / (double) size);
    int count = Math.min(budget(size) / ROUNDS_OF_A_FOLD, wanted);
    return Holdout.of(
        rows,
        fit,
        basis,
        far.isEmpty() ? rows.classes() : far.get(far.size() - 1),
        Math.max(1, count));
  }

  /** Whether some far labels, held out, are predicted nearer to themselves than to the others. */
  private boolean predicts(Preparation rows, Parameters settings, FarLabels group) {
    long size = totals.training().rows();
    List<Fold> folds =
        Holdout.of(
                rows,
                fit,
                table.basis() == FoldRule.Basis.VALUES ? table.basis() : FoldRule.Basis.ROWS,
                group,
                size <= FEW_ROWS ? Holdout.PARTS : 1)
            .folds();
    try (Trials trials = new Trials(rows, Kind.withoutLearnt(settings), folds)) {
      if (trials.folds().isEmpty()) {
        return false;
      }
      Trial trial =
          bench.run("checking far labels", trials, units.complete(settings), budget(size) / 2);
      return trial.loss() < trials.loss(trial, group.others());
    }
  }

  /** The features, and what the folds go by. */
  private record Screened(Screening.Choice choice, FoldRule.Basis basis) {}

  private Screened screen(Preparation sample, Parameters settled) {
    Request request = survey.request();
    long size = Math.min(totals.training().rows(), table.sample().size());
    FoldRule.Basis basis = table.basis();
    if (size < LEAST_UNITS) {
      return new Screened(new Screening.Choice(settled, Optional.empty()), basis);
    }
    Screening screening =
        new Screening(
            sample,
            bench,
            features -> portfolio(features, size).get(0),
            features -> budget(features, size) / 2,
            listener::note);
    Parameters start = settled;
    List<String> ordered =
        table
            .column()
            .filter(own -> own.role() == FoldColumn.Role.IGNORED)
            .map(own -> List.of(own.column().name()))
            .orElse(List.of());
    if (!ordered.isEmpty()) {
      listener.note("left out " + Names.list(ordered) + ", which only tells copies of a row apart");
      start = Screening.withheld(settled, ordered);
      ordered = List.of();
    }
    FoldColumn column =
        table
            .column()
            .filter(own -> own.byTime() && own.role() != FoldColumn.Role.HIDDEN)
            .orElse(null);
    if (column != null) {
      ordered = new RowOrder(table.sample(), survey.profile().rows()).alike(column.feature());
      if (column.role() == FoldColumn.Role.FOUND && !(validates() && !fit.holdsOut())) {
        Holdout atRandom = holdout(sample, basis, size);
        Parameters without = Screening.withheld(settled, ordered);
        if (column.column().type() == FeatureType.NUMBER
            && RowOrder.sortsLabels(survey, column.feature())) {
          // The latest rows would have one label, which the number tells.
          start =
              screening.learns(without, atRandom)
                  ? withoutSorted(settled, ordered, listener)
                  : settled;
          ordered = List.of();
        } else if (screening.gainsBy(ordered, settled, atRandom)) {
          basis = FoldRule.Basis.TIMES;
          listener.note(
              "holding out the latest rows by "
                  + Names.quote(column.column().name())
                  + ", since the label changes with it; if new rows will lie among the old ones, give time_column=none");
          if (!fit.equals(Fold.all())) {
            listener.warn(
                "the figures of a cross-validation or of train_test_ratio, and the intervals of coverage, are from random rows, which flatters them; give time_column="
                    + column.column().name());
          }
        } else {
          listener.note(
              "left out " + Screening.raw(ordered) + ", with which the label does not change");
          start = without;
          ordered = List.of();
        }
      }
    }
    Set<Kind> open = request.given().isGiven(ParameterTable.DERIVE) ? Set.of() : effort.kinds();
    return new Screened(
        screening.choose(start, open, ordered, holdout(sample, basis, size)), basis);
  }

  private Plan search(Trials trials, Parameters features, Holdout holdout, Optional<Trial> first) {
    long size = totals.training().rows();
    listener.note(
        "choosing the settings on "
            + (holdout.isValidation()
                ? holdout.by()
                : Numbers.count(trials.folds().size(), "held-out fold"))
            + (survey.request().tunes() ? "" : "; give eta or num_round to skip this"));
    List<Parameters> portfolio = portfolio(features, size);
    int budget = effort.budget(trials.scheme(), portfolio.get(0), size, survey.target().outputs());
    Tuner tuner = new Tuner(trials, bench, effort, budget, !holdout.isValidation());
    Search search = survey.request().tunes() ? searchOf(trials, features, budget) : null;
    Tuner.Choice choice =
        search == null ? tuner.choose(portfolio, first) : tuned(search, tuner, portfolio);
    List<Attempt> attempts = search == null ? List.of() : search.attempts();
    tell(
        choice.parameters(),
        "held-out rows did best with "
            + (choice.trials().size() == 1 ? "that" : "that mean")
            + ", of "
            + Numbers.count(search == null ? choice.tried() : attempts.size(), "setting")
            + " tried");
    List<Model> models =
        IntStream.range(0, trials.folds().size())
            .mapToObj(k -> trials.model(choice.trials(), k, choice.parameters()))
            .toList();
    return new Plan(
        choice.parameters(),
        trials.heldOut(choice.trials(), holdout.by(), attempts),
        new FoldModels(
            models,
            choice.trials().get(0).curve(),
            trials.folds().stream()
                .map(fold -> new RawFold(fold, table.column().orElse(null)))
                .toList(),
            survey.rules()));
  }

  private Search searchOf(Trials trials, Parameters features, int budget) {
    long size = totals.training().rows();
    Parameters given = features.over(survey.parameters());
    Space space =
        Space.given(given)
            .orElseGet(
                () -> Portfolio.space(given, survey.request().header().features(), size, units));
    // What is searched counts as given, so that nothing is chosen which would undo it.
    Parameters base = portfolio(Space.asGiven(given), size).get(0);
    return new Search(
        survey, trials, bench, space, base, Math.max(1, budget / 2 / trials.folds().size()));
  }

  /**
   * With a space, an eta or a num_round of the user's, the one best trial is what was asked for.
   */
  private Tuner.Choice tuned(Search search, Tuner tuner, List<Parameters> portfolio) {
    Parameters given = survey.parameters();
    Optional<Space> space = Space.given(given);
    List<Trial> best =
        search.run(
            space.isPresent()
                ? List.of()
                : portfolio.stream().map(own -> own.over(given)).toList());
    boolean keepsEta = Space.asGiven(given).isGiven(ParameterTable.ETA);
    return keepsEta || space.isPresent() || given.isGiven(ParameterTable.NUM_ROUND)
        ? tuner.first(best, given, keepsEta)
        : tuner.among(best, tuner.budget() / 2);
  }

  private List<Parameters> portfolio(Parameters given, long rows) {
    Parameters floored =
        survey.target().loss().needsFullLeaves() && !given.isGiven(ParameterTable.MIN_CHILD_WEIGHT)
            ? given.with(ParameterTable.MIN_CHILD_WEIGHT, units.hessian())
            : given;
    return Portfolio.of(floored, survey.request().header().features(), rows, units);
  }

  /** The budget for so many rows with no derived features. */
  private int budget(long rows) {
    return budget(survey.parameters(), rows);
  }

  private int budget(Parameters settings, long rows) {
    return effort.budget(scheme, portfolio(settings, rows).get(0), rows, survey.target().outputs());
  }

  private Plan stoppingEarly(Parameters features) {
    long size = totals.training().rows();
    int rounds = Math.min(4000, budget(features, size));
    return told(
        portfolio(features, size).get(0),
        Math.max(0.05, Bench.REACH / rounds),
        rounds,
        "early stopping will end the fit");
  }

  private Plan unsearched(Parameters features, String reason) {
    if (survey.request().tunes()) {
      throw new BadInputException("no trials can be judged, since " + reason);
    }
    return told(features, 0.1, 100, reason);
  }

  private Plan told(Parameters settings, double eta, int rounds, String reason) {
    Parameters parameters =
        settings
            .with(ParameterTable.ETA, Bench.rounded(eta))
            .with(ParameterTable.NUM_ROUND, rounds);
    tell(parameters, reason);
    return Plan.of(parameters);
  }

  private void tell(Parameters chosen, String reason) {
    Map<String, String> others =
        new TreeMap<>(chosen.without(ParameterTable.ETA).without(ParameterTable.NUM_ROUND).asMap());
    others.keySet().removeAll(survey.parameters().asMap().keySet());
    listener.note(
        "chose eta "
            + Numbers.text(chosen.get(ParameterTable.ETA))
            + " and num_round "
            + chosen.get(ParameterTable.NUM_ROUND)
            + others.entrySet().stream()
                .map(own -> ", " + own.getKey() + " " + own.getValue())
                .collect(Collectors.joining())
            + ": "
            + reason);
  }
}
