package coppice.boost;

import coppice.dataset.LabelCoder;
import coppice.objective.Loss;
import coppice.objective.Objective;
import coppice.objective.Target;
import coppice.parameter.Parameters;
import coppice.shardstate.LeafQuantiles;
import coppice.tree.GrownTree;
import coppice.tree.TreeSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Boosting as in XGBoost: a tree fits the loss's gradients and hessians, and a leaf's value is a
 * regularised Newton step times eta.
 */
public final class NewtonBoosting extends BoostingMethod {
  public static final NewtonBoosting INSTANCE = new NewtonBoosting();

  private NewtonBoosting() {}

  @Override
  boolean imitates() {
    return false;
  }

  @Override
  Optional<Target> target(Parameters parameters) {
    return Optional.empty();
  }

  @Override
  LabelCoder labelCoder(Target target, Parameters parameters) {
    return target.coder(parameters);
  }

  @Override
  boolean cutsAreInclusive() {
    return false;
  }

  @Override
  Objective objective(Objective ofLoss) {
    return ofLoss;
  }

  @Override
  TreeSettings settings(TreeSettings given, double weight) {
    return given;
  }

  @Override
  boolean needsSquares() {
    return false;
  }

  /** A tree that has fitted only the signs of the residuals gets their quantiles as its leaves. */
  @Override
  List<GrownTree> finish(List<GrownTree> grown, LeafRows leaves) {
    List<GrownTree> finished = new ArrayList<>(grown);
    Target target = leaves.target();
    for (int k = 0; k < leaves.scales().length; k++) {
      if (leaves.scales()[k].bySign()) {
        LeafQuantiles quantiles = LeafQuantiles.of(grown.get(k), leaves.labels().weightScale());
        finished.set(
            k,
            quantiles.refit(
                grown.get(k),
                leaves.shards().leafResiduals(quantiles),
                target.loss() == Loss.QUANTILE ? target.quantiles()[k] : 0.5,
                leaves.scales()[k].size(),
                leaves.eta(),
                leaves.regularizer()));
      }
    }
    return finished;
  }

  @Override
  double treeWeight(int round) {
    return 1;
  }

  @Override
  double tolerance() {
    return 0;
  }
}
