package coppice.fit.learner;

import static java.util.Objects.requireNonNull;

import coppice.base.math.PortableMath;
import coppice.base.math.RandomStream;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.calibration.Conformal;
import coppice.fit.dataset.Fold;
import coppice.fit.dataset.FoldRule;
import coppice.fit.derive.Kind;
import coppice.fit.evaluation.ScoredRows;
import coppice.fit.objective.LabelTotals;
import coppice.fit.objective.Loss;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.request.Survey;
import coppice.fit.run.FoldRows;
import coppice.fit.run.Preparation;
import coppice.model.Coverage;
import coppice.model.Link;
import coppice.model.Model;
import coppice.read.value.Numbers;
import coppice.score.Scorer;
import coppice.table.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The parameter coverage. It keeps some rows apart from the search and the fit, and then sizes the
 * model's intervals or sets on them.
 *
 * @param apart holds those rows out
 */
record Covering(Preparation table, double level, Fold apart) {
  /**
   * So many rows pin a coverage of 0.9 down to 0.4%. A higher one gets more, in proportion to its
   * misses.
   */
  private static final double WANTED_MISSES = 500;

  /** The rows are one of this many parts, and of at most so many. */
  private static final int LEAST_PARTS = 5;

  private static final int MOST_PARTS = 50;

  private static final double MOST_SHARE = 0.51;

  /** Empty unless it is asked for. Refuses what it cannot serve, before any long work. */
  static Optional<Covering> of(Preparation table) {
    Survey survey = table.survey();
    return survey
        .parameters()
        .find(ParameterTable.COVERAGE)
        .map(
            level -> {
              Loss loss = survey.target().loss();
              if (loss.onlyOrders()
                  || loss.hasCensoredLabels()
                  || loss.link() == Link.STEP
                  || (loss.hasClasses() && !survey.target().labels().isEmpty())) {
                throw new BadInputException(
                    "coverage is for numbers, or the probabilities of one label's classes, which "
                        + loss.name()
                        + " does not predict here");
              }
              long rows = survey.profile().rows();
              int parts =
                  (int)
                      Math.max(
                          LEAST_PARTS,
                          Math.min(
                              MOST_PARTS,
                              (double) rows * Math.min(0.1, 1 - level) / WANTED_MISSES));
              FoldRule rule =
                  table.rule(
                      table.basis(),
                      RandomStream.CONFORMAL_ROWS,
                      parts,
                      FoldRule.Strata.NONE,
                      Fold.all());
              if (rows / parts < Conformal.leastRows(level) || rule.parts() < 2) {
                throw Conformal.tooFew(level, rule.parts() < 2 ? 0 : rows / parts);
              }
              return new Covering(
                  table,
                  level,
                  withEveryLabel(table, rule.fold(rule.parts() - 1), level, 1.0 / parts));
            });
  }

  /**
   * The latest rows lack a label that lies far ahead, so earlier ones join them until each label
   * has enough.
   */
  private static Fold withEveryLabel(
      Preparation table, Fold first, double level, double firstShare) {
    Fold fold = first;
    for (double share = firstShare; !table.survey().target().labels().isEmpty(); ) {
      List<Long> rows;
      try (FoldRows own = table.open(Kind.withoutLearnt(table.survey().parameters()), fold)) {
        rows = own.totals().validation().byLabel().stream().map(LabelTotals::rows).toList();
      }
      long fewest = Collections.min(rows);
      share += firstShare / 2;
      boolean mayGrow = table.basis() == FoldRule.Basis.TIMES && share <= MOST_SHARE;
      if (mayGrow
          && fewest
              < Math.max(
                  (double) Conformal.leastRows(level),
                  firstShare / 3 * (double) table.survey().profile().rows())) {
        fold = table.latest(share);
      } else if (fewest < Conformal.leastRows(level)) {
        throw new BadInputException(
            "the label "
                + Names.quote(table.survey().target().labels().get(rows.indexOf(fewest)))
                + " is too often missing: "
                + Conformal.tooFew(level, fewest).getMessage());
      } else {
        break;
      }
    }
    return fold;
  }

  /** {@code model} was fitted to the training rows of {@code fit}, with these parameters. */
  Model addTo(Model model, Parameters parameters, Fold fit) {
    Survey survey = table.survey();
    Loss loss = survey.target().loss();
    Coverage draft =
        loss.hasClasses()
            ? new Coverage(level, 0, 0, List.of(), null, List.of())
            : intervals(model, parameters, fit);
    table.release();
    try (ScoredRows rows = table.scored(model.withCoverage(draft))) {
      Model sized =
          Conformal.size(
              model.withCoverage(limited(draft, rows.totals().training(), loss.link())),
              loss.metricLink(),
              rows,
              apart);
      survey
          .request()
          .listener()
          .note(
              "sized the "
                  + (loss.hasClasses() ? "sets" : "intervals")
                  + " on "
                  + Numbers.count(requireNonNull(sized.coverage()).rows(), "row")
                  + " that the fit did not see"
                  + (table.basis() == FoldRule.Basis.TIMES ? ", the latest" : ""));
      return survey
          .request()
          .options()
          .initialModel()
          .map(old -> guarded(sized, old.coverage()))
          .orElse(sized);
    }
  }

  private Model guarded(Model sized, @Nullable Coverage old) {
    if (old == null || old.level() != level) {
      table
          .survey()
          .request()
          .listener()
          .warn(
              "coverage holds only if these rows are new to the initial model too; if it was trained on some of them, train a new model with coverage");
      return sized;
    }
    return old.hasIntervals()
        ? SeenRows.choose(sized, sized.withCoverage(old), table, "intervals", Covering::width)
        : SeenRows.choose(
            sized,
            sized.withCoverage(old),
            table,
            "sets",
            (scorer, row) ->
                scorer.classSet(scorer.predict(row, new double[sized.outputs()])).size());
  }

  /** Of several labels, the geometric mean. */
  private static double width(Scorer scorer, Row row) {
    double[] bounds =
        scorer.interval(row, new double[2 * scorer.model().schema().labelColumns().size()]);
    return PortableMath.exp(
        IntStream.range(0, bounds.length / 2)
                .mapToDouble(
                    k ->
                        PortableMath.log(
                            Math.max(Double.MIN_NORMAL, bounds[2 * k + 1] - bounds[2 * k])))
                .reduce(0, Double::sum)
            * 2
            / bounds.length);
  }

  private Coverage intervals(Model model, Parameters parameters, Fold fit) {
    SpreadFit spread = new SpreadFit(table, model, model.outputs());
    return spread.coverage(level, spread.run(parameters, fit, 2));
  }

  /** A label that was never negative has no negative bounds, and a share none above 1. */
  private static Coverage limited(Coverage draft, LabelTotals labels, Link link) {
    List<Coverage.Bounds> bounds = new ArrayList<>();
    for (Coverage.Bounds own : draft.bounds()) {
      double least =
          (labels.byLabel().isEmpty() ? labels : labels.byLabel().get(bounds.size())).min();
      bounds.add(
          new Coverage.Bounds(
              own.output(),
              0,
              0,
              least >= 0 ? 0 : Double.NEGATIVE_INFINITY,
              link == Link.LOGISTIC ? 1 : Double.POSITIVE_INFINITY));
    }
    return new Coverage(draft.level(), 0, 0, bounds, draft.spread(), draft.features());
  }
}
