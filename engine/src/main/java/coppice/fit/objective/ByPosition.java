package coppice.fit.objective;

import coppice.error.BadInputException;
import coppice.fit.dataset.Block;
import coppice.model.Link;
import coppice.training.ArrayFunctions;
import java.util.Arrays;

/** Gathers the labels and scores of blocks in the order in which their rows were given. */
public final class ByPosition {
  private final int rows;
  private final Link link;
  private final double[] scores;
  private double[] labels = {};

  public ByPosition(int rows, int outputs, Link link) {
    if (2L * rows * outputs > Integer.MAX_VALUE - 8) {
      throw new BadInputException("a function of arrays takes up to a billion margins");
    }
    this.rows = rows;
    this.link = link;
    scores = new double[rows * outputs];
    Arrays.fill(scores, Double.NaN);
  }

  private synchronized double[] labels(int width) {
    if (labels.length == 0) {
      labels = new double[rows * width];
      Arrays.fill(labels, Double.NaN);
    }
    return labels;
  }

  /** Threads may put different blocks at once. */
  public void put(Block block, double[][] margins) {
    int[] positions = block.positions();
    int width = Math.max(1, block.labelColumns().length);
    double[] all = labels(width);
    if (Double.isNaN(scores[positions[0] * margins.length])) {
      for (int k = 0; k < width; k++) {
        scatter(block.labelsOf(k), positions, all, width, k);
      }
    }
    for (int k = 0; k < margins.length; k++) {
      scatter(margins[k], positions, scores, margins.length, k);
    }
    for (int row = 0; link != Link.IDENTITY && row < positions.length; row++) {
      link.apply(scores, positions[row] * margins.length, margins.length);
    }
  }

  private static void scatter(
      double[] values, int[] positions, double[] to, int width, int column) {
    for (int row = 0; row < positions.length; row++) {
      to[positions[row] * width + column] = values[row];
    }
  }

  public ArrayFunctions.Arrays arrays() {
    return new ArrayFunctions.Arrays(labels(1), scores);
  }
}
