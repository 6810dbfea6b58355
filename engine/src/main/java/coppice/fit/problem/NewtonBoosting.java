package coppice.fit.problem;

import coppice.fit.dataset.LabelCoder;
import coppice.fit.objective.Objective;
import coppice.fit.objective.Target;
import coppice.fit.objective.TrainingRows;
import coppice.fit.parameter.Parameters;
import coppice.fit.tree.GrownTree;
import coppice.fit.tree.TreeSettings;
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
  public boolean imitates() {
    return false;
  }

  @Override
  public Optional<Target> target(Parameters parameters) {
    return Optional.empty();
  }

  @Override
  public LabelCoder labelCoder(Target target, Parameters parameters) {
    return target.coder(parameters);
  }

  @Override
  public boolean cutsAreInclusive() {
    return false;
  }

  @Override
  public Objective objective(TrainingRows rows, double[] known, boolean linear) {
    return Objective.of(rows, known, linear);
  }

  @Override
  public TreeSettings settings(TreeSettings given, double weight) {
    return given;
  }

  @Override
  public boolean needsSquares() {
    return false;
  }

  @Override
  public List<GrownTree> finish(List<GrownTree> grown, LeafRows leaves) {
    return leaves
        .setup()
        .objective()
        .leaves()
        .map(rule -> grown.stream().map(tree -> LeafRefit.of(tree, rule, leaves)).toList())
        .orElse(grown);
  }

  @Override
  public double treeWeight(int round) {
    return 1;
  }

  @Override
  public double tolerance() {
    return 0;
  }
}
