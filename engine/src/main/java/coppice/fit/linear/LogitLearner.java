package coppice.fit.linear;

import coppice.base.math.ArgSort;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.binning.BinLimits;
import coppice.fit.binning.BinPlanner;
import coppice.fit.binning.BinScheme;
import coppice.fit.binning.PooledLevels;
import coppice.fit.binning.Profile;
import coppice.fit.binning.RowScan;
import coppice.fit.dataset.CheckedShards;
import coppice.fit.dataset.Dealing;
import coppice.fit.dataset.Encoding;
import coppice.fit.dataset.Fitted;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.LabelCoder;
import coppice.fit.dataset.LabelRange;
import coppice.fit.dataset.OneVersion;
import coppice.fit.dataset.Shard;
import coppice.fit.dataset.TermLayout;
import coppice.fit.execution.Partitions;
import coppice.fit.formula.Design;
import coppice.fit.objective.LabelTotals;
import coppice.fit.objective.Losses;
import coppice.fit.objective.Target;
import coppice.fit.objective.Totals;
import coppice.fit.parameter.LogitTable;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Dialect;
import coppice.model.Model;
import coppice.model.Notations;
import coppice.model.RoundMetrics;
import coppice.model.Schema;
import coppice.model.TrainingSummary;
import coppice.read.value.Numbers;
import coppice.table.Header;
import coppice.training.RoundListener;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One logistic regression, as spark.logit fits it: finds the terms, encodes the rows, and
 * minimises.
 */
public final class LogitLearner {
  /** A mean loss this small means that some plane parts the classes. */
  private static final double SEPARATED = 1e-6;

  private final Header header;
  private final Design design;
  private final Parameters parameters;
  private final RoundListener listener;

  /**
   * Checks all that can be checked before a row is read. The parameters are those of {@link
   * LogitTable}.
   */
  public LogitLearner(Header inputs, Design design, Parameters parameters, RoundListener listener) {
    this.header = design.extend(inputs);
    this.design =
        new Design(
            design.factors(),
            design.effects(),
            design.intercept() && parameters.get(LogitTable.FIT_INTERCEPT),
            List.of());
    this.parameters = parameters;
    this.listener = listener;
    check(parameters, design.intercept());
  }

  /** Checks the parameters against each other and against a formula's intercept. */
  public static void check(Parameters parameters, boolean formulaHasIntercept) {
    if (!formulaHasIntercept && parameters.find(LogitTable.FIT_INTERCEPT).orElse(false)) {
      throw new BadInputException("fit_intercept is true, but the formula takes the intercept out");
    }
    Bounds.check(parameters, formulaHasIntercept && parameters.get(LogitTable.FIT_INTERCEPT));
    List<Double> thresholds = thresholds(parameters);
    Schema.checkThresholds(thresholds, thresholds.size());
  }

  private static List<Double> thresholds(Parameters parameters) {
    List<Double> given =
        parameters.get(LogitTable.THRESHOLDS).words().stream().map(Numbers::parse).toList();
    return given.size() == 1 ? List.of(1 - given.get(0), given.get(0)) : given;
  }

  public Fitted fit(Input input) {
    int width = header.features().size() - design.added();
    return OneVersion.run(input, width, listener::note, () -> fitOneVersion(input));
  }

  private Fitted fitOneVersion(Input input) {
    String invalid = parameters.get(LogitTable.HANDLE_INVALID);
    RowScan.Rules rules =
        new RowScan.Rules(
            header,
            design,
            parameters,
            Dialect.COPPICE,
            RowScan.Gaps.valueOf(invalid.toUpperCase(Locale.ROOT)));
    BinLimits limits = BinLimits.ofCategories(header.features().size(), 1);
    Profile profile = Profile.of(input.sources(), rules, limits);
    profile.checkRows();
    Target target = target(profile);
    BinPlanner.Plan plan = BinPlanner.plan(input.sources(), rules, profile, limits, listener::warn);
    TermLayout layout = new TermLayout(plan.scheme(), design, profile, !invalid.equals("keep"));
    Schema schema =
        new Schema(
            plan.scheme().features(),
            true,
            parameters.get(ParameterTable.MISSING),
            Dialect.COPPICE,
            header.label(),
            target.classes(),
            null,
            null,
            thresholds(parameters),
            Notations.PLAIN,
            null,
            null,
            List.of());
    Bounds bounds =
        Bounds.of(
            parameters,
            target.outputs(),
            layout.terms(new double[0][]).stream().map(term -> term.name(schema)).toList());
    Encoding encoding =
        new Encoding(
            rules,
            BinScheme.empty(),
            layout,
            new LabelCoder("a logistic regression", LabelRange.ZERO_OR_ONE, target.classes()),
            0,
            false,
            Dealing.NONE,
            null);
    try (Partitions<Shard> shards =
        CheckedShards.of(
            input,
            encoding,
            profile,
            layout.pass(profile.rows(), target.outputs()),
            listener::note)) {
      Totals totals = Totals.of(shards, target);
      totals.counts().report(listener::warn);
      totals.checkWeights();
      totals.checkClasses(header.label(), target.classes());
      return solve(new TermShards(shards, layout, totals), schema, target, bounds, plan.pooled());
    }
  }

  private Target target(Profile profile) {
    Target found = Target.infer(parameters, profile, header, true);
    String family = parameters.get(LogitTable.FAMILY);
    if (family.equals("binomial") && found.classes().size() > 2) {
      throw new BadInputException(
          "family is binomial, but the label "
              + Names.quote(header.label())
              + " has "
              + found.classes().size()
              + " classes: "
              + Names.list(found.classes()));
    }
    return family.equals("multinomial")
        ? Target.of(Losses.MANY_CLASSES, found.classes(), parameters)
        : found;
  }

  private Fitted solve(
      TermShards rows, Schema sorted, Target target, Bounds bounds, PooledLevels pooled) {
    Ranges ranges = Ranges.of(rows, target.classes().size());
    boolean byFrequency = parameters.get(LogitTable.CLASS_ORDER).equals("frequency");
    int[] order =
        ArgSort.of(
            0,
            target.classes().size(),
            (a, b) -> byFrequency ? Long.compare(ranges.classRows[b], ranges.classRows[a]) : 0);
    int[] classOf = ArgSort.of(0, order.length, (a, b) -> Integer.compare(order[a], order[b]));
    Schema schema =
        sorted.withClasses(Arrays.stream(order).mapToObj(target.classes()::get).toList());
    LabelTotals labels = rows.totals().training();
    listener.note(
        "fitting "
            + Numbers.count(rows.layout().count(), "term")
            + " on "
            + Numbers.count(labels.rows(), "row")
            + "; classes "
            + Names.list(schema.classes())
            + (target.outputs() == 1 ? " (the last is positive)" : ""));
    LogitProblem problem =
        new LogitProblem(rows, ranges, classOf, bounds, design.intercept(), parameters);
    double[] classWeights = labels.classWeights();
    Minimizer minimizer =
        problem.minimizer(Arrays.stream(order).mapToDouble(c -> classWeights[c]).toArray());
    List<RoundMetrics> history = new ArrayList<>();
    boolean converged = iterate(minimizer, history);
    double[][] coefficients = problem.coefficients(minimizer.position());
    int terms = rows.layout().count();
    // Adding one number to every class changes no probability, so MLlib takes the mean off where no
    // penalty or bound decides it.
    for (int t = parameters.get(LogitTable.REG_PARAM) == 0 ? 0 : terms;
        t <= terms && coefficients.length > 1 && !Bounds.areGiven(parameters);
        t++) {
      centre(coefficients, t);
    }
    Model model =
        new Model(
            schema,
            target.loss().name(),
            target.loss().link(),
            Arrays.stream(coefficients).map(output -> output[terms] + 0.0).toList(),
            List.of(),
            rows.layout().terms(coefficients),
            new TrainingSummary(parameters.changed(LogitTable.all()), labels.rows(), 0, history));
    return new Fitted(model, pooled, converged);
  }

  /** Returns whether it converged. */
  private boolean iterate(Minimizer minimizer, List<RoundMetrics> history) {
    int most = parameters.get(LogitTable.MAX_ITER);
    double tolerance = parameters.get(LogitTable.TOL);
    for (boolean goOn = true;
        goOn && history.size() < most && !minimizer.hasConverged(tolerance); ) {
      minimizer.step();
      history.add(
          new RoundMetrics(history.size() + 1, Map.of("objective", minimizer.value()), Map.of()));
      goOn = listener.afterRound(history.get(history.size() - 1), most);
    }
    if (minimizer.value() < SEPARATED && parameters.get(LogitTable.REG_PARAM) == 0) {
      listener.warn(
          "the fit has not converged: the features separate the classes, so the coefficients grow without end; give reg_param");
      return false;
    } else if (!minimizer.hasConverged(tolerance)) {
      listener.warn(
          "the fit has not converged after "
              + Numbers.count(history.size(), "iteration")
              + "; raise max_iter or reg_param");
      return false;
    }
    return true;
  }

  private static void centre(double[][] coefficients, int term) {
    double mean =
        Arrays.stream(coefficients).mapToDouble(output -> output[term]).reduce(0, Double::sum)
            / coefficients.length;
    for (double[] output : coefficients) {
      output[term] -= mean;
    }
  }
}
