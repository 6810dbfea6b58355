package coppice.fit.calibration;

import coppice.base.math.ExactSum;
import coppice.base.math.PortableMath;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.Fold;
import coppice.fit.dataset.RowScores;
import coppice.fit.dataset.Shard;
import coppice.fit.evaluation.ScoredRows;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.linear.Minimizer;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Term;
import coppice.model.Tree;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A slope and a shift for each margin: Platt's scaling, or for several classes a temperature with a
 * shift for each. A shift is what class weights do to a margin, and a slope what overfitting does.
 * A row's offset is not scaled. Being linear, a scaling goes into the trees themselves, so every
 * scorer, explanation and export has it.
 */
record Scaling(double[] slopes, double[] shifts) implements Serializable {
  private static final int MOST_STEPS = 200;
  private static final double TOLERANCE = 1e-9;

  /** The order of the rows must survive. */
  private static final double LEAST_SLOPE = 1e-3;

  /**
   * The variances of weak priors around no change. They keep the scaling finite if the rows are
   * parted perfectly, or lack a class.
   */
  private static final double SLOPE_VARIANCE = 1;

  private static final double SHIFT_VARIANCE = 25;

  /**
   * The one with the least log loss on the rows that a fold trains on. They have the {@code
   * scores}, with offsets.
   */
  static Scaling fit(ScoredRows rows, RowScores scores, Fold fold) {
    int outputs = scores.model().outputs();
    boolean shared = scores.model().link() == Link.SOFTMAX;
    int slopes = shared ? 1 : outputs;
    double rowWeight =
        (rows.totals().training().weight() + rows.totals().validation().weight())
            / (double) rows.rows();
    Function<double[], Scaling> at =
        x ->
            new Scaling(
                IntStream.range(0, outputs).mapToDouble(k -> x[k % slopes]).toArray(),
                Arrays.copyOfRange(x, slopes, x.length));
    double[] start =
        IntStream.range(0, slopes + outputs).mapToDouble(i -> i < slopes ? 1 : 0).toArray();
    Minimizer.Function loss =
        (x, gradient) -> {
          ExactSum[] sums = rows.shards().run(new Pass(at.apply(x), shared, fold));
          double value = sums[0].value() / rowWeight;
          Arrays.fill(gradient, 0);
          for (int k = 0; k < outputs; k++) {
            gradient[k % slopes] += sums[1 + 2 * k].value() / rowWeight;
            gradient[slopes + k] += sums[2 + 2 * k].value() / rowWeight;
          }
          for (int i = 0; i < x.length; i++) {
            double pull = (x[i] - start[i]) / (i < slopes ? SLOPE_VARIANCE : SHIFT_VARIANCE);
            value += pull * (x[i] - start[i]) / 2;
            gradient[i] = (gradient[i] + pull) / (double) rows.rows();
          }
          return value / (double) rows.rows();
        };
    return at.apply(
        Minimizer.solve(
            loss,
            Arrays.stream(start)
                .map(own -> own == 1 ? LEAST_SLOPE : Double.NEGATIVE_INFINITY)
                .toArray(),
            start,
            MOST_STEPS,
            TOLERANCE));
  }

  Model applyTo(Model model) {

    return new Model(
        model.schema(),
        model.objective(),
        model.link(),
        IntStream.range(0, slopes.length)
            .mapToObj(k -> slopes[k] * model.baseMargins().get(k) + shifts[k])
            .toList(),
        model.trees().stream().map(this::applyTo).toList(),
        model.terms().stream()
            .map(
                term ->
                    new Term(
                        term.number(),
                        term.categorical(),
                        term.category(),
                        scaled(term.coefficients())))
            .toList(),
        model.summary(),
        scaled(model.baseScores()),
        model.coverage(),
        null);
  }

  private List<Double> scaled(List<Double> byOutput) {
    return IntStream.range(0, byOutput.size()).mapToObj(k -> slopes[k] * byOutput.get(k)).toList();
  }

  private Tree applyTo(Tree tree) {
    if (!tree.isVector()) {
      return tree.withWeight(tree.weight() * slopes[tree.output()]);
    }
    return tree.withVectors(
        IntStream.range(0, slopes.length)
            .mapToObj(
                k -> tree.nodes().stream().mapToDouble(node -> slopes[k] * node.value(k)).toArray())
            .toArray(double[][]::new));
  }

  /** Sums the log loss, and then for each output its derivatives by the slope and the shift. */
  private record Pass(Scaling scaling, boolean softmax, Fold fold)
      implements Task<Shard, ExactSum[]> {
    @Override
    public String name() {
      return "calibration";
    }

    @Override
    public ExactSum[] run(Shard shard, TaskEnvironment environment) {
      int outputs = scaling.slopes.length;
      ExactSum[] sums =
          Stream.generate(ExactSum::new).limit(1 + 2L * outputs).toArray(ExactSum[]::new);
      double[] margins = new double[outputs];
      double[] probabilities = new double[outputs];
      for (Block block : fold.apply(shard).training()) {
        for (int row = 0; row < block.rows(); row++) {
          for (int k = 0; k < outputs; k++) {
            double offset = block.offset(row, outputs + k);
            margins[k] = block.offset(row, k) - offset;
            probabilities[k] = scaling.slopes[k] * margins[k] + scaling.shifts[k] + offset;
          }
          add(block, row, margins, probabilities, sums);
        }
      }
      return sums;
    }

    /** {@code values} come as the scaled margins. */
    private void add(Block block, int row, double[] margins, double[] values, ExactSum[] sums) {
      double weight = block.weight(row);
      if (softmax) {
        Link.SOFTMAX.apply(values, 0, values.length);
      }
      for (int k = 0; k < values.length; k++) {
        double label = softmax ? (block.labels()[row] == k ? 1 : 0) : block.labelsOf(k)[row];
        double probability = softmax ? values[k] : Link.LOGISTIC.apply(values[k]);
        if (!Double.isNaN(label)) {
          sums[0].add(
              weight
                  * (surprise(label, probability)
                      + (softmax ? 0 : surprise(1 - label, Link.LOGISTIC.apply(-values[k])))));
          sums[1 + 2 * k].add(weight * (probability - label) * margins[k]);
          sums[2 + 2 * k].add(weight * (probability - label));
        }
      }
    }

    private static double surprise(double share, double probability) {
      return share == 0 ? 0 : -share * PortableMath.log(Math.max(probability, Double.MIN_NORMAL));
    }

    @Override
    public ExactSum[] merge(ExactSum[] a, ExactSum[] b) {
      for (int i = 0; i < a.length; i++) {
        a[i].add(b[i]);
      }
      return a;
    }

    @Override
    public long resultBytes() {
      return 1200L * (scaling.slopes.length + 1);
    }
  }
}
