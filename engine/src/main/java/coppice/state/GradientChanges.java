package coppice.state;

import coppice.base.ExactSum;
import coppice.base.Hash;
import coppice.data.BinTest;
import coppice.histogram.GradientStats;
import coppice.histogram.Magnitudes;
import coppice.histogram.NodeRows;
import coppice.objective.Objective;
import coppice.tree.NodeSplit;
import java.util.Arrays;
import java.util.List;

/** The changes to gradients, and to the rows of the trees that fit them. */
public final class GradientChanges {
  /** The part of a row's hessian in its priority, as in XGBoost's sampling by gradient. */
  private static final double HESSIAN_SHARE = 0.1;

  private GradientChanges() {}

  private static float priority(float[] pairs, int row) {
    double gradient = pairs[2 * row];
    double hessian = pairs[2 * row + 1];
    return (float) Math.sqrt(gradient * gradient + HESSIAN_SHARE * hessian * hessian);
  }

  /**
   * Computes the gradients at the present margins, and reports their sizes and perhaps priorities.
   */
  public record Derive(Objective.Round round, boolean priorities) implements Change {
    @Override
    public void apply(ActiveShard active) {
      ShardState state = active.state;
      List<GradientStats> stats =
          active.total(
              GradientStats::empty,
              GradientStats::add,
              (b, block, totals) -> {
                active.setup.objective().compute(block, state.margins[b], round, state.pairs[b]);
                for (int k = 0; k < totals.size(); k++) {
                  totals.get(k).add(state.pairs[b][k]);
                }
              });
      state.measures =
          state.measures.withGradients(stats, priorities ? priorities(active) : List.of());
    }

    private static List<Magnitudes> priorities(ActiveShard active) {
      return active.total(
          Magnitudes::new,
          Magnitudes::add,
          (b, block, totals) -> {
            for (int k = 0; k < totals.size(); k++) {
              for (int row = 0; row < block.rows(); row++) {
                totals.get(k).add(priority(active.state.pairs[b][k], row));
              }
            }
          });
    }
  }

  /**
   * Gives each row a chance to be sampled, and divides its gradients by that, so that sums over a
   * sample are unbiased. Reports the new sizes.
   *
   * @param certain by output, the priority from which a row is always sampled
   */
  public record Prioritize(double[] certain) implements Change {
    @Override
    public void apply(ActiveShard active) {
      List<GradientStats> stats =
          active.total(
              GradientStats::empty,
              GradientStats::add,
              (b, block, totals) -> {
                for (int k = 0; k < totals.size(); k++) {
                  float[] pairs = active.state.pairs[b][k];
                  float[] chances = new float[block.rows()];
                  for (int row = 0; row < chances.length; row++) {
                    chances[row] = (float) Math.min(1, priority(pairs, row) / certain[k]);
                    if (chances[row] > 0) {
                      pairs[2 * row] /= chances[row];
                      pairs[2 * row + 1] /= chances[row];
                    }
                  }
                  active.state.chances[b][k] = chances;
                  totals.get(k).add(pairs);
                }
              });
      active.state.measures = Measures.EMPTY.withGradients(stats, List.of());
    }
  }

  /** Reports the weighted sum of the squared targets of a least-squares fit. */
  public record MeasureSquares() implements Change {
    @Override
    public void apply(ActiveShard active) {
      List<ExactSum> sums =
          active.total(
              ExactSum::new,
              ExactSum::add,
              (b, block, totals) -> {
                float[] pairs = active.state.pairs[b][0];
                ExactSum sum = totals.get(0);
                for (int i = 0; i < pairs.length; i += 2) {
                  sum.add(pairs[i + 1] > 0 ? (double) pairs[i] * pairs[i] / pairs[i + 1] : 0);
                }
              });
      active.state.measures = active.state.measures.withResiduals(sums, List.of());
    }
  }

  /** Puts a sample of the rows at the root of a new tree for each output. */
  public record Plant(double subsample, long seed) implements Change {
    @Override
    public void apply(ActiveShard active) {
      Arrays.fill(active.state.isPacked, false);
      active.forTraining(
          (b, block, scratch) -> {
            long[] keys = block.keys();
            for (int k = 0; k < active.setup.outputs(); k++) {
              NodeRows rows = active.state.rows[b][k];
              float[] chances = active.state.chances[b][k];
              long treeSeed = Hash.of(seed, k);
              if (subsample == 1) {
                rows.reset();
              } else {
                rows.reset(
                    row ->
                        Hash.uniform(Hash.mix(keys[row] ^ treeSeed))
                            < (chances.length == 0 ? subsample : chances[row]),
                    scratch);
              }
            }
          });
    }
  }

  /** Divides the rows of nodes between their children. */
  record Divide(List<NodeSplit> splits) implements Change {
    @Override
    public void apply(ActiveShard active) {
      BinTest[] tests =
          splits.stream()
              .map(split -> new BinTest(split.split(), active.setup.scheme()))
              .toArray(BinTest[]::new);
      active.forTraining(
          (b, block, scratch) -> {
            for (int s = 0; s < tests.length; s++) {
              NodeSplit split = splits.get(s);
              active.state.rows[b][split.output()].split(
                  active.columns(b), split.node(), tests[s], split.left(), scratch);
            }
          });
    }
  }
}
