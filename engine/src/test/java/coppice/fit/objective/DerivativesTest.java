package coppice.fit.objective;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import coppice.Synthetic;
import coppice.fit.binning.ReadCounts;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.BlockBins;
import coppice.fit.dataset.Shard;
import coppice.fit.dataset.TermValues;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.ThreadPartitions;
import coppice.fit.execution.Workers;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DerivativesTest {

  private static final double STEP = 1e-4;

  /** The pairs of one block of rows with these labels, at margins by output and row. */
  private static float[][] pairs(String settings, double[] labels, double[][] margins) {
    Parameters parameters = Parameters.of(Synthetic.parameters(settings));
    Loss loss = Losses.named(parameters.get(ParameterTable.OBJECTIVE));
    Target target =
        Target.of(
            loss,
            loss.hasClasses()
                ? IntStream.range(0, Math.max(2, margins.length))
                    .mapToObj(Integer::toString)
                    .toList()
                : List.of(),
            parameters);
    Block block =
        new Block(
            labels.length,
            BlockBins.NONE,
            TermValues.NONE,
            labels,
            new double[0],
            new double[0],
            new long[labels.length],
            new long[0],
            new double[0],
            new int[0],
            new double[0][]);
    float[][] pairs = new float[margins.length][2 * labels.length];
    Shard shard = new Shard(List.of(block), List.of(), 0, 0, 0, ReadCounts.NONE);
    try (Partitions<Shard> shards = new ThreadPartitions<>(List.of(shard), Workers.SERIAL)) {
      TrainingRows rows =
          new TrainingRows(shards, Totals.of(shards, target).training(), target, parameters);
      Objective.of(rows, new double[0], false)
          .compute(block, margins, new Objective.Round(0), pairs);
    }
    return pairs;
  }

  private static double loss(String objective, double y, double m) {
    return switch (objective) {
      case "reg:squarederror" -> (m - y) * (m - y) / 2;
      case "reg:squaredlogerror" -> Math.pow(Math.log1p(m) - Math.log1p(y), 2) / 2;
      case "reg:pseudohubererror" -> 4 * (Math.sqrt(1 + (m - y) * (m - y) / 4) - 1);
      case "reg:gamma" -> y * Math.exp(-m) + m;
      case "reg:tweedie" -> y * Math.exp(-0.3 * m) / 0.3 + Math.exp(0.7 * m) / 0.7;
      case "count:poisson" -> Math.exp(m) - y * m;
      default -> Math.log1p(Math.exp(m)) - y * m;
    };
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "reg:squarederror",
        "reg:squaredlogerror",
        "reg:pseudohubererror",
        "reg:gamma",
        "reg:tweedie",
        "count:poisson",
        "reg:logistic",
        "binary:logistic",
        "binary:logitraw"
      })
  void smoothLossesMatchFiniteDifferences(String objective) {
    for (double y : new double[] {0.1, 0.6, 1}) {
      for (double m : new double[] {objective.endsWith("logerror") ? 0.05 : -0.5, 0.2, 1.4}) {
        float[] pair =
            pairs(
                "huber_slope=2 tweedie_variance_power=1.3 max_delta_step=0 objective=" + objective,
                new double[] {y},
                new double[][] {{m}})[0];
        double above = loss(objective, y, m + STEP);
        double below = loss(objective, y, m - STEP);
        assertThat((double) pair[0]).isCloseTo((above - below) / (2 * STEP), within(1e-5));
        assertThat((double) pair[1])
            .isCloseTo((above + below - 2 * loss(objective, y, m)) / (STEP * STEP), within(1e-5));
      }
    }
  }

  /** The rows fill several runs, and part of a last one. The runs have a rougher exponential. */
  @ParameterizedTest
  @ValueSource(ints = {3, 15, 100})
  void softmaxByRunsEqualsTheLinkRowByRow(int classes) {
    Random random = new Random(classes);
    double[] labels = random.ints(1500, 0, classes).asDoubleStream().toArray();
    double[][] margins =
        IntStream.range(0, classes)
            .mapToObj(k -> random.doubles(labels.length, -30, 30).toArray())
            .toArray(double[][]::new);
    float[][] plain = new float[classes][2 * labels.length];
    double[] p = new double[classes];
    for (int row = 0; row < labels.length; row++) {
      for (int k = 0; k < classes; k++) {
        p[k] = margins[k][row];
      }
      Link.SOFTMAX.apply(p, 0, classes);
      for (int k = 0; k < classes; k++) {
        plain[k][2 * row] = (float) (k == labels[row] ? p[k] - 1 : p[k]);
        plain[k][2 * row + 1] = (float) Math.max(2 * p[k] * (1 - p[k]), 1e-16);
      }
    }
    float[][] fast = pairs("objective=multi:softprob", labels, margins);
    for (int k = 0; k < classes; k++) {
      assertThat(fast[k]).containsExactly(plain[k], within(1e-7f));
    }
  }

  @Test
  void softmaxMatchesFiniteDifferencesWithADoubledHessian() {
    double[] m = {0.3, -1, 2};
    float[][] pairs =
        pairs(
            "objective=multi:softprob", new double[] {1}, new double[][] {{m[0]}, {m[1]}, {m[2]}});
    for (int k = 0; k < 3; k++) {
      int moved = k;
      DoubleUnaryOperator loss =
          d ->
              Math.log(
                      IntStream.range(0, 3)
                          .mapToDouble(j -> Math.exp(m[j] + (j == moved ? d : 0)))
                          .sum())
                  - m[1]
                  - (moved == 1 ? d : 0);
      assertThat((double) pairs[k][0])
          .isCloseTo(
              (loss.applyAsDouble(STEP) - loss.applyAsDouble(-STEP)) / (2 * STEP), within(1e-5));
      assertThat((double) pairs[k][1])
          .isCloseTo(
              2
                  * (loss.applyAsDouble(STEP)
                      + loss.applyAsDouble(-STEP)
                      - 2 * loss.applyAsDouble(0))
                  / (STEP * STEP),
              within(1e-5));
    }
  }

  @Test
  void theOthersMatchTheirFormulas() {
    assertThat(
            pairs(
                "objective=binary:hinge", new double[] {1, 0, 0}, new double[][] {{0.5, 0.5, -2}})[
                0])
        .containsExactly(-1, 1, 1, 1, 0, Float.MIN_NORMAL);
    assertThat(pairs("objective=count:poisson", new double[] {3}, new double[][] {{0}})[0])
        .containsExactly(new float[] {-2, (float) Math.exp(0.7)}, within(1e-6f));
    float[][] quantiles =
        pairs(
            "objective=reg:quantileerror quantile_alpha=0.1,0.8",
            new double[] {3, 4},
            new double[][] {{4, 4}, {2, 4}});
    assertThat(quantiles[0])
        .containsExactly(new float[] {1.8f * 0.85f, 0.085f, 0, 0.1f}, within(1e-6f));
    assertThat(quantiles[1])
        .containsExactly(new float[] {-1.6f * 0.85f, 0.085f, 0, 0.1f}, within(1e-6f));
  }

  /** Floats hold 24 bits, of which the far tails may lose the last few. */
  @Test
  void logisticByRunsEqualsTheLinkRowByRow() {
    Random random = new Random(1);
    double[] labels = random.ints(2500, 0, 2).asDoubleStream().toArray();
    double[] margins = random.doubles(labels.length, -20, 20).toArray();
    margins[0] = -1e9;
    margins[1] = 1e9;
    float[] fast = pairs("objective=binary:logistic", labels, new double[][] {margins})[0];
    for (int row = 0; row < labels.length; row++) {
      double p = 1 / (1 + Math.exp(-margins[row]));
      double gradient = p - labels[row];
      double hessian = Math.max(p * (1 - p), 1e-16);
      assertThat((double) fast[2 * row])
          .isCloseTo(gradient, within(1e-6 * Math.abs(gradient) + 1e-20));
      assertThat((double) fast[2 * row + 1]).isCloseTo(hessian, within(1e-6 * hessian));
    }
  }

  @Test
  void aPairInOrderIsLeftAloneHoweverFarBelowTheTopItLies() {
    float[] found =
        pairs(
            "objective=rank:pairwise lambdarank_normalization=false",
            new double[] {2, 1, 0},
            new double[][] {{1000, 20, 0}})[0];
    assertThat(found[4])
        .isCloseTo((float) (1 / (1 + Math.exp(20)) / 20.01), withinPercentage(0.01));
  }

  /** The metric of labels in rank order, recomputed in full. */
  private static double metric(String objective, List<Double> ranked) {
    double sum = 0;
    double hits = 0;
    for (int rank = 0; rank < ranked.size(); rank++) {
      hits += ranked.get(rank);
      sum +=
          objective.equals("rank:map")
              ? ranked.get(rank) * hits / (rank + 1)
              : (Math.pow(2, ranked.get(rank)) - 1) * Math.log(2) / Math.log(rank + 2);
    }
    return sum;
  }

  @ParameterizedTest
  @ValueSource(strings = {"rank:pairwise", "rank:ndcg", "rank:map"})
  void rankingWeighsEachPairByWhatASwapWouldChange(String objective) {
    Random random = new Random(1);
    List<Double> labels =
        random.ints(12, 0, objective.equals("rank:map") ? 2 : 4).asDoubleStream().boxed().toList();
    double[] scores = IntStream.range(0, 12).mapToDouble(rank -> 2 - 0.3 * rank).toArray();
    double ideal = metric(objective, labels.stream().sorted(Comparator.reverseOrder()).toList());
    double[] expected = new double[24];
    double pull = 0;
    for (int high = 0; high < 12; high++) {
      for (int low = 0; low < 12; low++) {
        if (labels.get(high) > labels.get(low)) {
          List<Double> swapped = new ArrayList<>(labels);
          Collections.swap(swapped, high, low);
          double change =
              objective.equals("rank:pairwise")
                  ? 1
                  : Math.abs(metric(objective, swapped) - metric(objective, labels)) / ideal;
          double weight = change / (Math.abs(scores[high] - scores[low]) + 0.01);
          double p = 1 / (1 + Math.exp(scores[low] - scores[high]));
          expected[2 * high] += (p - 1) * weight;
          expected[2 * low] -= (p - 1) * weight;
          expected[2 * high + 1] += 2 * weight * p * (1 - p);
          expected[2 * low + 1] += 2 * weight * p * (1 - p);
          pull += 2 * (1 - p) * weight;
        }
      }
    }
    float[] pairs =
        pairs(
            "objective=" + objective,
            labels.stream().mapToDouble(label -> label).toArray(),
            new double[][] {scores})[0];
    for (int i = 0; i < 24; i++) {
      assertThat((double) pairs[i])
          .isCloseTo(expected[i] * Math.log1p(pull) / Math.log(2) / pull, within(1e-6));
    }
  }
}
