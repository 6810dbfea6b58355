package coppice.fit.objective;

import coppice.base.math.Hash;
import coppice.base.math.RandomStream;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The arrays of gradients and hessians that a block has while trees grow. With a tree for each
 * output, those are the outputs' own.
 *
 * <p>A vector tree's splits are searched on a few random projections of the gradients, which keep
 * their distances on average (SketchBoost: Iosipoi and Vakhrushev, 2022). So its histograms do not
 * grow with the outputs. Its channels are:
 *
 * <pre>
 * | sizes | projections ... | outputs ... |
 * </pre>
 *
 * The first has the sum of the sizes of a row's gradients, which rows are drawn by and which bounds
 * every sum. It shares the mean hessian with the projections. Only the leaves' values come from the
 * outputs' own.
 *
 * @param projections 0 for a tree for each output
 */
public record Channels(int outputs, int projections, long seed) implements Serializable {
  private static final int MOST_PROJECTIONS = 3;

  /** The value of multi_strategy that asks for vector trees. */
  public static final String VECTOR = "multi_output_tree";

  public static Channels of(Parameters parameters, int outputs) {
    boolean vector = outputs > 1 && parameters.get(ParameterTable.MULTI_STRATEGY).equals(VECTOR);
    return new Channels(
        outputs,
        vector ? Math.min(outputs, MOST_PROJECTIONS) : 0,
        RandomStream.PROJECTIONS.seed(parameters.get(ParameterTable.SEED)));
  }

  public boolean isVector() {
    return projections > 0;
  }

  /** The trees that grow at once. Channel t decides the draw of tree t. */
  public int trees() {
    return isVector() ? 1 : outputs;
  }

  /** The tree that a channel or an output belongs to. */
  public int treeOf(int channel) {
    return isVector() ? 0 : channel;
  }

  /** The first of the channels that get histograms. */
  public int firstSearched() {
    return isVector() ? 1 : 0;
  }

  /** The channels up to the last of those, whose sizes are measured. */
  public int measured() {
    return isVector() ? 1 + projections : outputs;
  }

  /** The channel of output 0. */
  public int firstOutput() {
    return isVector() ? measured() : 0;
  }

  public int count() {
    return firstOutput() + outputs;
  }

  /** Up to as many outputs as projections are taken as they are. */
  private double weight(int round, int output, int projection) {
    if (outputs == projections) {
      return output == projection ? 1 : 0;
    }
    return (2 * Hash.uniform(Hash.of(Hash.of(seed, round), output, projection)) - 1)
        * Math.sqrt(3.0 / projections);
  }

  /**
   * Fills a vector tree's other channels from the outputs'. Each loop takes gradients and hessians
   * alike, which lets the JIT vectorise it.
   */
  void project(float[][] pairs, int rows, int round, Scales scales) {
    for (int c = 0; c < measured(); c++) {
      Arrays.fill(pairs[c], 0, 2 * rows, 0);
    }
    float[] sizes = pairs[0];
    for (int k = 0; k < outputs; k++) {
      float[] own = pairs[firstOutput() + k];
      if (scales.gradients().length == 0) {
        addSizes(sizes, own, 2 * rows);
      } else {
        addSizes(sizes, own, rows, (float) scales.ofGradients(k), (float) scales.ofHessians(k));
      }
      for (int p = 0; p < projections; p++) {
        add(pairs[1 + p], own, 2 * rows, (float) (scales.ofGradients(k) * weight(round, k, p)));
      }
    }
    for (int i = 1; i < 2 * rows; i += 2) {
      float hessian = sizes[i] / outputs;
      for (int c = 0; c <= projections; c++) {
        pairs[c][i] = hessian;
      }
    }
  }

  private static void add(float[] sums, float[] values, int count, float factor) {
    for (int i = 0; i < count; i++) {
      sums[i] += factor * values[i];
    }
  }

  private static void addSizes(float[] sums, float[] values, int count) {
    for (int i = 0; i < count; i++) {
      sums[i] += Math.abs(values[i]);
    }
  }

  private static void addSizes(
      float[] sums, float[] pairs, int rows, float ofGradient, float ofHessian) {
    for (int row = 0; row < rows; row++) {
      sums[2 * row] += ofGradient * Math.abs(pairs[2 * row]);
      sums[2 * row + 1] += ofHessian * pairs[2 * row + 1];
    }
  }
}
