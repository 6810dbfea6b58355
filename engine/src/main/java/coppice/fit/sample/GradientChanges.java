package coppice.fit.sample;

import coppice.base.math.ExactSum;
import coppice.fit.histogram.GradientStats;
import coppice.fit.histogram.NodeRows;
import coppice.fit.objective.Objective;
import coppice.fit.shardstate.ActiveShard;
import coppice.fit.shardstate.Change;
import coppice.fit.shardstate.RankCounts;
import coppice.fit.shardstate.TreeState;
import coppice.fit.tree.NodeSplit;
import java.util.List;

/** The changes to gradients, and to the rows of the trees that fit them. */
public final class GradientChanges {
  private GradientChanges() {}

  /** Computes the gradients at the present margins, and reports their sizes. */
  public record ComputeGradients(Objective.Round round) implements Change {
    @Override
    public void apply(ActiveShard active) {
      TreeState trees = active.trees();
      trees.forgetPacked();
      List<GradientStats> stats =
          active.total(
              active.setup.channels().measured(),
              GradientStats::empty,
              GradientStats::add,
              (b, block, scratch, totals) -> {
                active
                    .setup
                    .objective()
                    .compute(block, active.state.margins[b], round, trees.pairs[b]);
                for (int k = 0; k < totals.size(); k++) {
                  totals.get(k).add(trees.pairs[b][k]);
                }
              });
      active.state.statistics = active.state.statistics.withGradients(stats);
    }
  }

  /**
   * Reports the ranks that the rows have in a draw by gradient with these lots.
   *
   * @param keepsGradients whether a {@link SampleRows} is to follow, which then needs no new ones
   */
  public record CountRanks(Objective.Round round, Lots lots, boolean keepsGradients)
      implements Change {
    @Override
    public void apply(ActiveShard active) {
      float[][][] kept = keepsGradients ? active.trees().pairs : new float[0][][];
      List<RankCounts> counts =
          active.total(
              active.setup.channels().trees(),
              RankCounts::new,
              RankCounts::add,
              (b, block, scratch, totals) -> {
                float[][] pairs =
                    keepsGradients
                        ? kept[b]
                        : scratch.pairs(block, active.setup.channels().count());
                active.setup.objective().compute(block, active.state.margins[b], round, pairs);
                float[] own = scratch.lots(block);
                for (int k = 0; k < totals.size(); k++) {
                  lots.write(block.keys(), k, own);
                  RowDraw.countRanks(pairs[k], own, block.rows(), totals.get(k));
                }
              });
      active.state.statistics = active.state.statistics.withRanks(counts);
    }
  }

  /**
   * Puts the drawn rows at the root of a new tree for each output, and reports their gradients'
   * sizes.
   *
   * @param computesGradients whether the gradients are still to be computed
   */
  public record SampleRows(Objective.Round round, RowDraw draw, boolean computesGradients)
      implements Change {
    @Override
    public void apply(ActiveShard active) {
      TreeState trees = active.trees();
      trees.forgetPacked();
      boolean keepsChances = !draw.isUniform() && active.setup.objective().leaves().isPresent();
      List<GradientStats> stats =
          active.total(
              active.setup.channels().measured(),
              GradientStats::empty,
              GradientStats::add,
              (b, block, scratch, totals) -> {
                if (computesGradients) {
                  active
                      .setup
                      .objective()
                      .compute(block, active.state.margins[b], round, trees.pairs[b]);
                }
                float[] lots = scratch.lots(block);
                for (int k = 0; k < trees.rows[b].length; k++) {
                  draw.lots().write(block.keys(), k, lots);
                  trees.chances[b][k] = new float[keepsChances ? block.rows() : 0];
                  draw.selectRows(k, trees, b, lots, scratch.ids(block));
                }
                trees.measure(b, totals);
              });
      active.state.markGrowsHere();
      active.state.statistics = active.state.statistics.withRanks(List.of()).withGradients(stats);
    }
  }

  /** Puts all rows at the root of a new tree for each output. */
  public record SelectAllRows() implements Change {
    @Override
    public void apply(ActiveShard active) {
      NodeRows[][] rows = active.trees().rows;
      active.forTraining(
          (b, block, scratch) -> {
            for (NodeRows own : rows[b]) {
              own.reset();
            }
          });
      active.state.markGrowsHere();
    }
  }

  /**
   * Reports the weighted sum of the squared targets of a least-squares fit, whose gradients no draw
   * by gradient has changed.
   */
  public record MeasureSquares() implements Change {
    @Override
    public void apply(ActiveShard active) {
      TreeState trees = active.trees();
      List<ExactSum> sums =
          active.total(
              1,
              ExactSum::new,
              ExactSum::add,
              (b, block, scratch, totals) -> {
                float[] pairs = trees.pairs[b][0];
                ExactSum sum = totals.get(0);
                for (int i = 0; i < pairs.length; i += 2) {
                  sum.add(pairs[i + 1] > 0 ? (double) pairs[i] * pairs[i] / pairs[i + 1] : 0);
                }
              });
      active.state.statistics = active.state.statistics.withSquares(sums);
    }
  }

  /** Divides the rows of nodes between their children. */
  public record PartitionRows(List<NodeSplit> splits) implements Change {
    @Override
    public void apply(ActiveShard active) {
      active.growing().divide(splits);
    }
  }
}
