package coppice.fit.shardstate;

import coppice.fit.histogram.NodeRows;
import coppice.fit.metric.Tally;
import coppice.fit.objective.RiskSets;
import coppice.fit.tree.GrownTree;
import coppice.model.Tree;
import java.util.List;

/** The changes to margins, and what is measured on them. */
public final class MarginChanges {
  /** Trees that pass over a block while it is in the cache. */
  private static final int TREES_AT_ONCE = 64;

  /** More nodes than this make a change large. */
  private static final int FEW_NODES = 256;

  /** The same for the values of a vector tree, which travel far more cheaply. */
  private static final int FEW_VALUES = 4096;

  private MarginChanges() {}

  /** Sets the margins to what they are before the first tree. Every history starts with this. */
  public record Reset() implements Change {
    @Override
    public void apply(ActiveShard active) {
      double[] base = active.setup.baseMargins();
      active.defer(
          (b, block, scratch) -> {
            for (int k = 0; k < base.length; k++) {
              double[] margins = active.state.margins[b][k];
              for (int row = 0; row < margins.length; row++) {
                margins[row] = active.setup.round(base[k] + block.offset(row, k));
              }
            }
          });
    }
  }

  /** Adds trees to the margins, or with {@code sign} -1 takes them out. */
  public record AddTrees(List<Tree> trees, int sign) implements Change {
    @Override
    public boolean isLarge() {
      return trees.stream().mapToLong(Tree::numbers).sum() > FEW_NODES;
    }

    @Override
    public void apply(ActiveShard active) {
      for (int from = 0; from < trees.size(); from += TREES_AT_ONCE) {
        List<TreeWalk> walks =
            trees.subList(from, Math.min(trees.size(), from + TREES_AT_ONCE)).stream()
                .map(tree -> new TreeWalk(tree, sign, active.setup))
                .toList();
        if (from > 0) {
          active.catchUp();
        }
        active.defer((b, block, scratch) -> walks.forEach(walk -> walk.add(active, b, scratch)));
      }
    }
  }

  /** Adds the trees that have just grown in the shards, each with this weight. */
  public record AddGrown(List<GrownTree> trees, double weight) implements Change {
    @Override
    public boolean isLarge() {
      return trees.stream()
          .anyMatch(own -> own.tree().isVector() && own.tree().numbers() > FEW_VALUES);
    }

    @Override
    public void apply(ActiveShard active) {
      List<TreeWalk> walks =
          trees.stream()
              .map(own -> new TreeWalk(own.tree().withWeight(weight), 1, active.setup))
              .toList();
      TreeState grown = active.trees();
      active.defer(
          (b, block, scratch) -> {
            for (int t = 0; t < walks.size(); t++) {
              if (b >= active.trainingBlocks()) {
                walks.get(t).add(active, b, scratch);
                continue;
              }
              NodeRows rows =
                  grown.rows[b][active.setup.channels().treeOf(trees.get(t).tree().output())];
              walks.get(t).addGrown(active, b, rows, trees.get(t).ids(), scratch);
            }
          });
    }
  }

  /** Starts new measures, with the metrics of the rows that are asked for. */
  public record Measure(boolean training, boolean validation) implements Change {
    @Override
    public void apply(ActiveShard active) {
      TaskSetup setup = active.setup;
      int first = active.trainingBlocks();
      active.state.statistics =
          RoundStatistics.ofMetrics(
              training
                  ? setup
                      .metrics()
                      .measure(
                          active.shard.training(),
                          active::margins,
                          setup.trainingWeightScale(),
                          active.workers,
                          active::metricBuffers)
                  : new Tally[0],
              validation
                  ? setup
                      .metrics()
                      .measure(
                          active.shard.validation(),
                          (b, worker) -> active.margins(first + b, worker),
                          setup.validationWeightScale(),
                          active.workers,
                          active::metricBuffers)
                  : new Tally[0]);
    }
  }

  /** Reports the risk sets of the training rows. */
  public record MeasureRisks() implements Change {
    @Override
    public void apply(ActiveShard active) {
      double scale = active.setup.trainingWeightScale();
      active.state.statistics =
          active.state.statistics.withRisks(
              active.total(
                  1,
                  RiskSets::new,
                  RiskSets::add,
                  (b, block, scratch, totals) ->
                      totals.get(0).add(block, active.state.margins[b][0], scale)));
    }
  }
}
