package coppice.fit.tree;

import coppice.fit.histogram.GradientStats;
import coppice.fit.histogram.Quantizer;
import coppice.fit.objective.Objective;
import coppice.fit.objective.Step;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Asks for the sums of each output's own gradients and hessians at the leaves of a tree, and turns
 * those into Newton steps. The answer goes by output and then leaf, and has the gradients' sum and
 * then the hessians'.
 *
 * @param leaves their numbers in the {@link coppice.fit.histogram.NodeRows}
 * @param scales by output, what turns a gradient and a hessian into integers
 */
public record NewtonLeaves(int[] outputs, int[] leaves, double[][] scales) implements Serializable {
  /** {@code drawn} are the sizes in the channel that decided the tree's draw. */
  public static NewtonLeaves of(GrownTree grown, Objective objective, GradientStats drawn) {
    Quantizer wide = Quantizer.unpacked(drawn);
    int[] outputs = grown.outputs(objective.channels().outputs()).toArray();
    return new NewtonLeaves(
        outputs,
        grown.leafIds(),
        Arrays.stream(outputs)
            .mapToObj(k -> objective.integerScales(k, wide.gradientScale(), wide.hessianScale()))
            .toArray(double[][]::new));
  }

  public int size() {
    return 2 * outputs.length * leaves.length;
  }

  /** By output and then leaf, the step before eta. {@code meanHessian} is that of a row. */
  public List<double[]> steps(long[] sums, Regularizer regularizer, double meanHessian) {
    List<double[]> steps = new ArrayList<>();
    for (int i = 0; i < outputs.length; i++) {
      Regularizer own =
          regularizer.with(meanHessian, Step.ofOutput(regularizer.step(), outputs[i]));
      double[] values = new double[leaves.length];
      for (int leaf = 0, at = 2 * i * leaves.length; leaf < values.length; leaf++, at += 2) {
        values[leaf] =
            own.value(
                (double) sums[at] / scales[i][0],
                (double) sums[at + 1] / scales[i][1],
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY);
      }
      steps.add(values);
    }
    return steps;
  }

  /** By leaf, its share of the hessians of one of the {@link #outputs}; all 0 if there are none. */
  public double[] shares(long[] sums, int place) {
    double[] hessians =
        IntStream.range(0, leaves.length)
            .mapToDouble(leaf -> (double) sums[2 * (place * leaves.length + leaf) + 1])
            .toArray();
    double total = Math.max(1, Arrays.stream(hessians).reduce(0, Double::sum));
    return Arrays.stream(hessians).map(own -> own / total).toArray();
  }
}
