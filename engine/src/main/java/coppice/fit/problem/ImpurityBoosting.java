package coppice.fit.problem;

import coppice.fit.dataset.LabelCoder;
import coppice.fit.dataset.LabelRange;
import coppice.fit.leaf.LeafSums;
import coppice.fit.objective.Losses;
import coppice.fit.objective.Objective;
import coppice.fit.objective.Residual;
import coppice.fit.objective.Target;
import coppice.fit.objective.TrainingRows;
import coppice.fit.parameter.Parameters;
import coppice.fit.tree.GrownTree;
import coppice.fit.tree.ImpurityRule;
import coppice.fit.tree.Pruning;
import coppice.fit.tree.TreeSettings;
import java.util.List;
import java.util.Optional;

/**
 * Boosting as in MLlib and boosted_trees: a tree is a least-squares fit to a {@link Residual},
 * splits by an {@link ImpurityRule}, and has the mean of its rows' targets at each leaf. The step
 * is the tree's weight.
 */
public final class ImpurityBoosting extends BoostingMethod {
  private final Residual residual;
  private final ImpurityRule rule;
  private final double firstWeight;
  private final double laterWeight;
  private final double tolerance;

  /**
   * The method with these rules.
   *
   * @param firstWeight the weight of the first tree
   * @param laterWeight that of every other
   * @param tolerance the share by which the validation loss must fall for a round to be better
   */
  public ImpurityBoosting(
      Residual residual,
      ImpurityRule rule,
      double firstWeight,
      double laterWeight,
      double tolerance) {
    this.residual = residual;
    this.rule = rule;
    this.firstWeight = firstWeight;
    this.laterWeight = laterWeight;
    this.tolerance = tolerance;
  }

  @Override
  public boolean imitates() {
    return true;
  }

  @Override
  public Optional<Target> target(Parameters parameters) {
    return Optional.of(
        residual == Residual.LOGISTIC
            ? Target.of(Losses.TWO_CLASSES, List.of("0", "1"), parameters)
            : Target.of(Losses.REGRESSION, List.of(), parameters));
  }

  @Override
  public LabelCoder labelCoder(Target target, Parameters parameters) {
    return residual == Residual.LOGISTIC
        ? new LabelCoder("GBTClassifier", LabelRange.ZERO_OR_ONE, List.of())
        : new LabelCoder("a regression", LabelRange.ANY, List.of());
  }

  /** They are in MLlib, but not in boosted_trees, whose residual is the plain one. */
  @Override
  public boolean cutsAreInclusive() {
    return residual != Residual.PLAIN;
  }

  @Override
  public Objective objective(TrainingRows rows, double[] known, boolean linear) {
    return Objective.of(rows, residual);
  }

  @Override
  public TreeSettings settings(TreeSettings given, double weight) {
    return given.under(rule, weight);
  }

  @Override
  public boolean needsSquares() {
    return true;
  }

  /** The histograms' integers are too coarse for the rule's last word, so the leaves are summed. */
  @Override
  public List<GrownTree> finish(List<GrownTree> grown, LeafRows leaves) {
    LeafSums sums = LeafSums.of(residual, grown.get(0), leaves.labels().weight(), leaves.squares());
    return List.of(Pruning.finish(grown.get(0), leaves.shards().leafTotals(sums), rule));
  }

  @Override
  public double treeWeight(int round) {
    return round == 0 ? firstWeight : laterWeight;
  }

  @Override
  public double tolerance() {
    return tolerance;
  }
}
