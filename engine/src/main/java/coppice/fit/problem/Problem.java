package coppice.fit.problem;

import coppice.fit.binning.BinScheme;
import coppice.fit.dataset.Shard;
import coppice.fit.dataset.TermLayout;
import coppice.fit.execution.Partitions;
import coppice.fit.histogram.HistogramPool;
import coppice.fit.metric.MetricSet;
import coppice.fit.objective.LabelTotals;
import coppice.fit.objective.Objective;
import coppice.fit.objective.OwnLoss;
import coppice.fit.objective.Target;
import coppice.fit.objective.Totals;
import coppice.fit.objective.TrainingRows;
import coppice.fit.parameter.Parameters;
import coppice.fit.shardstate.TaskSetup;
import coppice.fit.tree.SplitContext;
import coppice.fit.tree.TreeSettings;
import coppice.model.Tree;
import coppice.table.Column;
import java.util.List;
import java.util.Optional;

/**
 * What is fitted, apart from the rows and the parameters.
 *
 * @param columns the table's features and a formula's, but not those that derive made
 * @param layout the terms, if the model is linear
 * @param start the initial model's trees, or none
 * @param renewed the trees whose leaves are to be fitted anew; then the start has none
 * @param knownBaseMargins those of the initial model or the checkpoint; empty if they are to be
 *     found
 */
public record Problem(
    List<Column> columns,
    BinScheme scheme,
    Optional<TermLayout> layout,
    Target target,
    MetricSet metrics,
    Optional<OwnLoss> custom,
    FrontEnd frontEnd,
    Progress start,
    List<Tree> renewed,
    double[] knownBaseMargins) {
  /**
   * Dart rounds what it adds to a margin to this many bits below the labels' size. Sums of up to
   * 2^13 times that size are then exact.
   */
  private static final int QUANTUM_BITS = 40;

  public BoostingMethod method() {
    return frontEnd.method();
  }

  public Problem withMetrics(MetricSet others) {
    return new Problem(
        columns,
        scheme,
        layout,
        target,
        others,
        custom,
        frontEnd,
        start,
        renewed,
        knownBaseMargins);
  }

  public TrainingRows rows(Partitions<Shard> shards, Totals totals, Parameters parameters) {
    return new TrainingRows(shards, totals.training(), target, parameters);
  }

  /** Only trees have settings in that unit. */
  public Units units(Partitions<Shard> shards, Totals totals, Parameters parameters) {
    if (method().imitates() || layout.isPresent()) {
      return Units.ONE;
    }
    TrainingRows rows = rows(shards, totals, parameters);
    return Units.of(
        custom.map(own -> own.hessianUnit(rows)).orElseGet(() -> target.loss().hessianUnit(rows)));
  }

  /** Makes the loss's passes over the rows. It serves whatever the settings of the trees are. */
  public Objective objective(Partitions<Shard> shards, Totals totals, Parameters parameters) {
    TrainingRows rows = rows(shards, totals, parameters);
    return custom
        .map(own -> Objective.of(rows, knownBaseMargins, own))
        .orElseGet(() -> method().objective(rows, knownBaseMargins, layout.isPresent()));
  }

  /** What the tasks need to grow and measure trees on these rows. */
  public TaskSetup setup(Objective objective, Parameters parameters, Totals totals) {
    LabelTotals labels = totals.training();
    return new TaskSetup(
        new SplitContext(
            scheme, method().settings(settings(objective, parameters, labels), labels.weight())),
        new HistogramPool(scheme),
        objective.forTrees(parameters),
        metrics,
        Dart.of(parameters).isPresent() ? quantum(labels) : 0,
        labels.weightScale(),
        totals.validation().weightScale());
  }

  private TreeSettings settings(Objective objective, Parameters parameters, LabelTotals labels) {
    double gainScale = Math.min(1, objective.gainUnit()) * Math.min(1, labels.usualWeight());
    return TreeSettings.of(
            parameters,
            columns,
            objective.step(),
            gainScale,
            RowSampling.of(parameters, labels.rows()).dampingRows())
        .without(frontEnd.design().hidden())
        .withMade(frontEnd.design().made())
        .without(TreeSettings.withheld(parameters, columns));
  }

  private double quantum(LabelTotals labels) {
    double size = Math.max(0x1p-60, target.loss().marginSize(labels));
    return Math.scalb(1.0, Math.getExponent(size) - QUANTUM_BITS);
  }
}
