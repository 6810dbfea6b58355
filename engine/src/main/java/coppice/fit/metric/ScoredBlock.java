package coppice.fit.metric;

import coppice.fit.dataset.Block;
import coppice.fit.objective.Softmax;
import coppice.model.Link;
import org.jspecify.annotations.Nullable;

/** A block with a model's view of it, for one thread. */
public final class ScoredBlock {
  private final Block block;
  private final double[][] margins;
  private final Link link;
  private final double weightScale;
  private final MetricBuffers buffers;
  private final int position;
  private double @Nullable [][] linked;

  /** Blocks that share {@code buffers} at one time must differ in their {@code position}. */
  ScoredBlock(
      Block block,
      double[][] margins,
      Link link,
      double weightScale,
      MetricBuffers buffers,
      int position) {
    this.buffers = buffers;
    this.position = position;
    this.block = block;
    this.margins = margins;
    this.link = link;
    this.weightScale = weightScale;
  }

  Block block() {
    return block;
  }

  /** The rows that have one of several labels, with its output alone. */
  ScoredBlock ofLabel(int label) {
    int[] ids = block.rowsWith(label);
    ScoredBlock own =
        new ScoredBlock(
            block.ofLabel(label),
            gather(margins[label], ids),
            link,
            weightScale,
            buffers,
            position);
    own.linked = gather(predictions()[label], ids);
    return own;
  }

  private static double[][] gather(double[] values, int[] ids) {
    double[] own = new double[ids.length];
    for (int i = 0; i < ids.length; i++) {
      own[i] = values[ids[i]];
    }
    return new double[][] {own};
  }

  /** By output, then row. */
  double[][] margins() {
    return margins;
  }

  /** Turns the weights of all the measured rows into integers whose sum fits a long. */
  double weightScale() {
    return weightScale;
  }

  MetricBuffers buffers() {
    return buffers;
  }

  /**
   * The margins after the link, which is applied only once a metric needs it. The arrays may be
   * longer than the block.
   */
  double[][] predictions() {
    if (linked == null) {
      linked = link == Link.IDENTITY ? margins : applyLink();
    }
    return linked;
  }

  private double[][] applyLink() {
    double[][] predictions = buffers.predictions(position, margins.length, block.rows());
    if (margins.length == 1) {
      for (int row = 0; row < block.rows(); row++) {
        predictions[0][row] = link.apply(margins[0][row]);
      }
      return predictions;
    }
    if (link == Link.SOFTMAX) {
      Softmax.probabilities(margins, 0, block.rows(), predictions);
      return predictions;
    }
    double[] values = new double[margins.length];
    for (int row = 0; row < block.rows(); row++) {
      for (int k = 0; k < values.length; k++) {
        values[k] = margins[k][row];
      }
      link.apply(values, 0, values.length);
      for (int k = 0; k < values.length; k++) {
        predictions[k][row] = values[k];
      }
    }
    return predictions;
  }
}
