package coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.score.Scorer;
import coppice.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several labels, and vector trees. */
class SeveralOutputsTest {
  private static final String VECTOR = " multi_strategy=multi_output_tree";

  /** The labels' units are a million apart, and every third row lacks the second. */
  @ParameterizedTest
  @ValueSource(strings = {"", VECTOR})
  void eachLabelIsFittedAsWellAsByItself(String strategy) {
    IntFunction<Draws> first =
        seed -> Draws.of(3000, seed, (x, random) -> 1e3 * (x[0] + 0.1 * random.nextGaussian()));
    IntFunction<Draws> second =
        seed -> Draws.of(3000, seed, (x, random) -> 1e-3 * (x[1] + 0.1 * random.nextGaussian()));
    Draws a = first.apply(1);
    Draws b = second.apply(1);
    double[][] labels =
        IntStream.range(0, 3000)
            .mapToObj(r -> new double[] {a.y()[r], r % 3 == 0 ? Double.NaN : b.y()[r]})
            .toArray(double[][]::new);
    Scorer scorer =
        Coppice.scorer(
            Coppice.train(
                Table.of(a.x(), labels), Synthetic.options("num_round=20 max_depth=4" + strategy)));
    List<Draws> fresh = List.of(first.apply(2), second.apply(2));
    double[] predictions = scorer.predict(fresh.get(0).x(), new double[6000]);
    for (int k : new int[] {0, 1}) {
      double squares =
          IntStream.range(0, 3000)
              .mapToDouble(r -> Math.pow(predictions[2 * r + k] - fresh.get(k).y()[r], 2))
              .sum();
      assertThat(Math.sqrt(squares / 3000)).isLessThan(0.107 * (k == 0 ? 1e3 : 1e-3));
    }
  }

  @Test
  void labelsOfZeroAndOneAreClassesOfTheirOwn() {
    double[][] x = Draws.of(500, 1, (row, random) -> 0).x();
    double[][] labels =
        Arrays.stream(x)
            .map(row -> Arrays.stream(row).map(Math::rint).toArray())
            .toArray(double[][]::new);
    Scorer scorer = Coppice.scorer(Coppice.train(Table.of(x, labels), Map.of()));
    assertThat(scorer.labelsOf(scorer.predict(new double[] {0.9, 0.1, 0.9}, new double[3])))
        .containsExactly("label0", "label2");
  }

  @Test
  void manyClassesShareATreeAtNoWorseALoss() {
    IntFunction<Draws> draws =
        seed ->
            Draws.of(
                4000,
                seed,
                (x, random) ->
                    Math.floor(4 * x[0] + random.nextDouble())
                        + 5 * Math.floor(3 * x[1] + random.nextDouble()));
    String settings =
        "objective=multi:softprob num_round=200 max_depth=4 train_test_ratio=0.8 early_stopping_rounds=5";
    Model vector = draws.apply(1).train(settings + VECTOR);
    assertThat(vector.trees()).hasSize(vector.rounds());
    assertThat(draws.apply(2).measure(vector, "mlogloss"))
        .isLessThan(draws.apply(2).measure(draws.apply(1).train(settings), "mlogloss"));
  }

  /**
   * The plain twin of the search. Three outputs are their own projections, and the features have
   * few values.
   */
  @ParameterizedTest
  @ValueSource(strings = {"threads=1", "threads=3 max_histogram_mb=0.001"})
  void everySplitIsTheBestOfAllAndEveryLeafANewtonStep(String settings) {
    Random random = new Random(1);
    double[][] x =
        Stream.generate(
                () -> random.ints(5, -1, 12).mapToDouble(v -> v < 0 ? Double.NaN : v).toArray())
            .limit(6000)
            .toArray(double[][]::new);
    double[][] y =
        Arrays.stream(x)
            .map(
                row ->
                    IntStream.range(0, 3)
                        .mapToDouble(k -> row[k] + row[k + 2] < 20 * random.nextDouble() ? 1 : 0)
                        .toArray())
            .toArray(double[][]::new);
    Model model =
        Coppice.train(
            Table.of(x, y),
            Synthetic.options("num_round=1 eta=0.1 max_depth=4 lambda=1 " + settings + VECTOR));
    double[] p = model.baseMargins().stream().mapToDouble(Link.LOGISTIC::apply).toArray();
    assertThat(model.trees().get(0).nodes()).hasSize(31);
    new Twin(x, y, p, model.trees().get(0)).check(0, IntStream.range(0, x.length).toArray());
  }

  private record Twin(double[][] x, double[][] y, double[] p, Tree tree) {
    double gradient(int[] rows, int k) {
      return Arrays.stream(rows).mapToDouble(r -> p[k] - y[r][k]).sum();
    }

    double score(int[] rows) {
      double hessian = rows.length * Arrays.stream(p).map(own -> own * (1 - own)).sum() / 3;
      return IntStream.range(0, 3).mapToDouble(k -> Math.pow(gradient(rows, k), 2)).sum()
          / (hessian + 1);
    }

    int[] side(int[] rows, Split split, boolean left) {
      return Arrays.stream(rows)
          .filter(r -> split.goesLeft(x[r][split.feature()]) == left)
          .toArray();
    }

    double gain(int[] rows, Split split) {
      return score(side(rows, split, true)) + score(side(rows, split, false)) - score(rows);
    }

    void check(int index, int[] rows) {
      Node node = tree.nodes().get(index);
      if (node.isLeaf()) {
        for (int k = 0; k < 3; k++) {
          assertThat(node.value(k))
              .isCloseTo(
                  -0.1 * gradient(rows, k) / (rows.length * p[k] * (1 - p[k]) + 1), within(1e-5));
        }
        return;
      }
      double best =
          IntStream.range(0, 5 * 12 * 2)
              .mapToDouble(i -> gain(rows, Split.below(i % 5, i / 5 % 12 - 0.5, i < 60)))
              .max()
              .orElseThrow();
      assertThat(gain(rows, node.split())).isCloseTo(best, withinPercentage(0.1));
      assertThat(node.gain()).isCloseTo(best, withinPercentage(1));
      check(node.left(), side(rows, node.split(), true));
      check(node.right(), side(rows, node.split(), false));
    }
  }

  @Test
  void theAutomaticModeAndEarlyStoppingServeASmallLabelBesideLargeNoise() {
    Draws noise = Draws.of(1500, 1, (x, random) -> 1e5 * (x[0] / 4 + random.nextGaussian()));
    double[][] labels =
        IntStream.range(0, 1500)
            .mapToObj(r -> new double[] {noise.y()[r], noise.x()[r][1] / 100})
            .toArray(double[][]::new);
    for (String settings :
        List.of("", "num_round=100 max_depth=3 train_test_ratio=0.7 early_stopping_rounds=5")) {
      Scorer scorer =
          Coppice.scorer(Coppice.train(Table.of(noise.x(), labels), Synthetic.options(settings)));
      assertThat(scorer.predict(new double[] {0.5, 0.9, 0.5}, new double[2])[1])
          .isCloseTo(0.009, within(5e-4));
    }
  }
}
