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
 * Everything in which the two ways of boosting differ. {@link NewtonBoosting} is Coppice's own, and
 * {@link ImpurityBoosting} that of MLlib and boosted_trees. Both run the same loop and the same
 * grower.
 */
public abstract sealed class BoostingMethod permits NewtonBoosting, ImpurityBoosting {

  BoostingMethod() {}

  /**
   * Whether the method stands in for another library. Such a fit does only what that library would:
   * it starts from a margin of 0, derives no features, measures no training rows, and gives no
   * advice.
   */
  public abstract boolean imitates();

  /** What is predicted; empty if the parameters and the labels are to decide. */
  public abstract Optional<Target> target(Parameters parameters);

  public abstract LabelCoder labelCoder(Target target, Parameters parameters);

  /** Whether a number that equals a threshold goes left. */
  public abstract boolean cutsAreInclusive();

  /** What is descended on these rows; the arguments are those of {@link Objective#of}. */
  abstract Objective objective(TrainingRows rows, double[] known, boolean linear);

  /** How trees split, given the parameters' settings and the weight of all training rows. */
  abstract TreeSettings settings(TreeSettings given, double weight);

  /** Whether a tree needs the sum of its squared targets. Its rows then stay in the shards. */
  public abstract boolean needsSquares();

  /** Finishes trees that have just grown, and whose rows still stand at their leaves. */
  public abstract List<GrownTree> finish(List<GrownTree> grown, LeafRows leaves);

  /** The weight of a round's trees, before any dropout. */
  public abstract double treeWeight(int round);

  /** The share by which the validation metric must improve for a round to count as better. */
  public abstract double tolerance();
}
