package coppice.boost;

import coppice.binning.BinScheme;
import coppice.dataset.Shard;
import coppice.dataset.TermLayout;
import coppice.execution.Partitions;
import coppice.histogram.HistogramPool;
import coppice.metric.MetricSet;
import coppice.model.Link;
import coppice.objective.BaseMargins;
import coppice.objective.LabelTotals;
import coppice.objective.Loss;
import coppice.objective.Objective;
import coppice.objective.Target;
import coppice.objective.Totals;
import coppice.parameter.Parameters;
import coppice.shardstate.TaskSetup;
import coppice.table.Column;
import coppice.training.CustomObjective;
import coppice.tree.SplitContext;
import coppice.tree.TreeSettings;
import java.util.List;
import java.util.Optional;

/**
 * What is fitted, apart from the rows and the parameters.
 *
 * @param columns the table's features and a formula's, but not those that derive made
 * @param layout the terms, if the model is linear
 * @param start the initial model's trees, or none
 * @param knownBaseMargins the initial model's, or zeros if rows have their own; empty if they are
 *     to be estimated
 */
record Problem(
    List<Column> columns,
    BinScheme scheme,
    Optional<TermLayout> layout,
    Target target,
    MetricSet metrics,
    Optional<CustomObjective> custom,
    FrontEnd frontEnd,
    Progress start,
    double[] knownBaseMargins) {
  /**
   * Dart rounds what it adds to a margin to this many bits below the labels' size. Sums of up to
   * 2^13 times that size are then exact.
   */
  private static final int QUANTUM_BITS = 40;

  BoostingMethod method() {
    return frontEnd.method();
  }

  Problem withBaseMargins(double[] margins) {
    return new Problem(columns, scheme, layout, target, metrics, custom, frontEnd, start, margins);
  }

  Problem withMetrics(MetricSet others) {
    return new Problem(
        columns, scheme, layout, target, others, custom, frontEnd, start, knownBaseMargins);
  }

  double[] baseMargins(Partitions<Shard> shards, Parameters parameters, Totals totals) {
    return knownBaseMargins.length > 0
        ? knownBaseMargins
        : BaseMargins.of(shards, target, parameters, totals.training());
  }

  /** What the tasks need to grow and measure trees on these rows. */
  TaskSetup setup(Partitions<Shard> shards, Parameters parameters, Totals totals) {
    LabelTotals labels = totals.training();
    return new TaskSetup(
        new SplitContext(scheme, method().settings(settings(parameters, labels), labels.weight())),
        new HistogramPool(scheme),
        objective(parameters, totals),
        metrics,
        baseMargins(shards, parameters, totals),
        Dart.of(parameters).isPresent() ? quantum(target, labels) : 0,
        labels.weightScale(),
        totals.validation().weightScale());
  }

  private TreeSettings settings(Parameters parameters, LabelTotals labels) {
    return TreeSettings.of(
            parameters,
            columns,
            Objective.maxDeltaStep(target.loss(), parameters),
            gainScale(target, labels))
        .without(frontEnd.design().hidden())
        .withMade(
            frontEnd.design().made(),
            start.rounds() > 0 ? feature -> true : DerivedFeatures.keptBy(parameters));
  }

  /** Gains go with the weights, and in a regression with the labels' size or its square. */
  private static double gainScale(Target target, LabelTotals labels) {
    Loss loss = target.loss();
    double spread = labels.max() - labels.min();
    double ofLabels =
        loss.kind() != Loss.Kind.REGRESSION
                || loss == Loss.GAMMA
                || loss.isSurvival()
                || spread == 0
            ? 1
            : loss.link() == Link.EXP ? spread : spread * spread;
    return Math.min(1, ofLabels) * Math.min(1, labels.weight() / (double) labels.rows());
  }

  private static double quantum(Target target, LabelTotals labels) {
    boolean likeLabels =
        target.loss().kind() == Loss.Kind.REGRESSION && target.loss().link() != Link.EXP;
    double size =
        likeLabels
            ? Math.max(0x1p-60, Math.max(Math.abs(labels.min()), Math.abs(labels.max())))
            : 1;
    return Math.scalb(1.0, Math.getExponent(size) - QUANTUM_BITS);
  }

  Objective objective(Parameters parameters, Totals totals) {
    Objective builtIn = Objective.of(target, parameters, totals.training());
    return custom.map(builtIn::withDerivatives).orElseGet(() -> method().objective(builtIn));
  }

  /** Whether each round's gradients wait for the size of the residuals. */
  boolean needsResiduals() {
    return target.loss().needsResidualScale() && custom.isEmpty();
  }

  /** Whether they wait for the risk sets. */
  boolean needsRisks() {
    return target.loss() == Loss.COX && custom.isEmpty();
  }
}
