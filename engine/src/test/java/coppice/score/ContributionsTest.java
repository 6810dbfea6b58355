package coppice.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.model.Importance;
import coppice.model.LinearLeaf;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Tree;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TreeSHAP beside Shapley's formula, summed over every subset of the features. */
class ContributionsTest {
  /** The mean output of a subtree, given the features in {@code known}. */
  private static double expectation(
      Model model, Tree tree, int index, double[] row, Set<Integer> known) {
    Node node = tree.nodes().get(index);
    if (node.isLeaf()) {
      LinearLeaf linear = node.linear();
      double sum =
          linear == null || !known.containsAll(linear.features())
              ? Double.NaN
              : linear.constant()
                  + IntStream.range(0, linear.features().size())
                      .mapToDouble(
                          i -> linear.coefficients().get(i) * row[linear.features().get(i)])
                      .sum();
      return Double.isNaN(sum) ? node.value() : sum;
    }
    int feature = node.split().feature();
    if (known.contains(feature)) {
      return expectation(
          model,
          tree,
          node.split().goesLeft(ScorerTest.decoded(model, row, feature))
              ? node.left()
              : node.right(),
          row,
          known);
    }
    double left = tree.nodes().get(node.left()).cover();
    double right = tree.nodes().get(node.right()).cover();
    return (left * expectation(model, tree, node.left(), row, known)
            + right * expectation(model, tree, node.right(), row, known))
        / (left + right);
  }

  private static double factorial(int n) {
    return n == 0 ? 1 : n * factorial(n - 1);
  }

  static void assertExact(Model model, double[] row) {
    int width = row.length + 1;
    double[] expected = new double[model.outputs() * width];
    double[] pairs = new double[expected.length * width];
    for (Tree tree : model.scalarTrees()) {
      List<Integer> used =
          tree.nodes().stream()
              .flatMap(
                  node ->
                      node.isLeaf()
                          ? Stream.ofNullable(node.linear())
                              .flatMap(linear -> linear.features().stream())
                          : Stream.of(node.split().feature()))
              .distinct()
              .toList();
      int n = used.size();
      double[] worth =
          IntStream.range(0, 1 << n)
              .mapToDouble(
                  subset ->
                      tree.weight()
                          * expectation(
                              model,
                              tree,
                              0,
                              row,
                              IntStream.range(0, n)
                                  .filter(i -> (subset >> i & 1) == 1)
                                  .mapToObj(used::get)
                                  .collect(Collectors.toSet())))
              .toArray();
      int first = tree.output() * (row.length + 1);
      expected[first + row.length] += worth[0];
      for (int subset = 0; subset < worth.length; subset++) {
        int size = Integer.bitCount(subset);
        for (int i = 0; i < n && size < n; i++) {
          expected[first + used.get(i)] +=
              factorial(size)
                  * factorial(n - size - 1)
                  / factorial(n)
                  * (worth[subset | 1 << i] - worth[subset]);
          for (int j = 0; j < n && size < n - 1; j++) {
            if (i != j && (subset & (1 << i | 1 << j)) == 0) {
              pairs[(first + used.get(i)) * width + used.get(j)] +=
                  factorial(size)
                      * factorial(n - size - 2)
                      / (2 * factorial(n - 1))
                      * (worth[subset | 1 << i | 1 << j]
                          - worth[subset | 1 << i]
                          - worth[subset | 1 << j]
                          + worth[subset]);
            }
          }
        }
      }
    }
    Scorer scorer = Coppice.scorer(model);
    double[] actual = scorer.contributions(row, new double[expected.length]);
    for (int k = 0; k < model.outputs(); k++) {
      expected[k * (row.length + 1) + row.length] += model.baseMargins().get(k);
      assertThat(Arrays.stream(actual, k * (row.length + 1), (k + 1) * (row.length + 1)).sum())
          .isCloseTo(scorer.margins(row, new double[model.outputs()])[k], within(1e-12));
    }
    assertThat(actual).containsExactly(expected, within(1e-12));
    if (!model.hasLinearLeaves()) {
      for (int at = 0; at < expected.length; at++) {
        pairs[at * width + at % width] =
            expected[at] - Arrays.stream(pairs, at * width, (at + 1) * width).sum();
      }
      assertThat(scorer.interactions(row, new double[pairs.length]))
          .containsExactly(pairs, within(1e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "objective=multi:softprob max_depth=5",
        "objective=reg:squarederror max_depth=9 gamma=1 booster=dart rate_drop=0.5"
      })
  void contributionsAreShapleyValuesAndSumToTheMargin(String parameters) {
    List<Sample> rows = Synthetic.rows(2000, Synthetic.parameters(parameters).get("objective"), 1);
    Model model =
        Coppice.train(
            Synthetic.table(rows),
            Synthetic.options(parameters + " num_round=3 cat_penalty=0.1 min_child_weight=10"));
    assertThat(model.importances(Importance.WEIGHT).get("colour")).isPositive();
    rows.subList(0, 8).forEach(sample -> assertExact(model, ScorerTest.dense(model, sample)));
  }

  @Test
  void soAreThoseOfLinearTrees() {
    Model model = Coppice.load(Path.of("src/test/resources/peers/lightgbm-4.7.0/linear.model"));
    assertThat(model.hasLinearLeaves()).isTrue();
    assertExact(model, new double[] {0.3, -1, 2, 20180120, 14});
    assertExact(model, new double[] {-2, Double.NaN, 0, 20180102, 7});
  }
}
