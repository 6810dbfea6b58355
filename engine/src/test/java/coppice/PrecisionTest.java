package coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.Table;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrecisionTest {
  private static double[][] oneFeature(int rows, IntToDoubleFunction value) {
    return IntStream.range(0, rows)
        .mapToObj(i -> new double[] {value.applyAsDouble(i)})
        .toArray(double[][]::new);
  }

  private static double[] labels(double[][] rows, DoubleUnaryOperator label) {
    return Arrays.stream(rows).mapToDouble(row -> label.applyAsDouble(row[0])).toArray();
  }

  @Test
  void epochSecondsOneApartAreSplit() {
    double[][] rows = oneFeature(2000, i -> 1_700_000_000 + i % 100);
    Scorer scorer =
        Coppice.scorer(
            Coppice.train(
                Table.of(rows, labels(rows, x -> x > 1_700_000_042 ? 1 : 0)),
                Map.of("num_round", 20)));
    assertThat(scorer.score(new double[] {1_700_000_042})).isLessThan(0.02);
    assertThat(scorer.score(new double[] {1_700_000_043})).isGreaterThan(0.98);
  }

  /** The larger table would get packed cells if its range did not forbid them. */
  @ParameterizedTest
  @ValueSource(ints = {20_000, 100_000})
  void twoHugeLabelsLeaveTheOtherRowsFitted(int count) {
    double[][] rows = oneFeature(count + 2, i -> i < count ? i % 10 : 50);
    Model model =
        Coppice.train(
            Table.of(rows, labels(rows, x -> x == 50 ? 1e8 : Math.sin(x))),
            Map.of("num_round", 60));
    for (int x = 0; x < 10; x++) {
      assertThat(Coppice.scorer(model).score(new double[] {x}))
          .isCloseTo(Math.sin(x), within(1e-3));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {20_000, 100_000})
  void twoHugeWeightsLeaveTheOtherRowsFitted(int count) {
    double[][] rows = oneFeature(count + 2, i -> i < count ? i % 10 : 50);
    double[] labels = labels(rows, Math::sin);
    // The heavy rows disagree, so their gradients stay huge to the end.
    labels[count] = 5;
    Model model =
        Coppice.train(
            Table.of(rows, labels).withWeights(labels(rows, x -> x == 50 ? 1e7 : 1)),
            Map.of("num_round", 60));
    for (int x = 0; x < 10; x++) {
      assertThat(Coppice.scorer(model).score(new double[] {x}))
          .isCloseTo(Math.sin(x), within(1e-3));
    }
  }

  @Test
  void weightsOfTwelveOrdersOfMagnitudeAllCount() {
    double[][] rows = oneFeature(100_000, i -> i % 4);
    Table table =
        Table.of(rows, labels(rows, x -> x * x)).withWeights(labels(rows, x -> x < 2 ? 1e-6 : 1e6));
    Scorer scorer =
        Coppice.scorer(
            Coppice.train(
                table, Synthetic.options("num_round=5 eta=1 lambda=0 min_child_weight=0")));
    for (int x = 0; x < 4; x++) {
      assertThat(scorer.score(new double[] {x})).isCloseTo(x * x, within(0.01));
    }
  }

  @Test
  void onePositiveInTenThousandIsCalibrated() {
    double[][] rows = oneFeature(200_000, i -> i % 2);
    double[] labels =
        IntStream.range(0, rows.length)
            .mapToDouble(i -> i < 10 || (i < 30 && i % 2 == 1) ? 1 : 0)
            .toArray();
    Scorer scorer =
        Coppice.scorer(
            Coppice.train(
                Table.of(rows, labels), Synthetic.options("num_round=30 eta=0.5 lambda=0")));
    assertThat(scorer.score(new double[] {0})).isCloseTo(5e-5, withinPercentage(0.1));
    assertThat(scorer.score(new double[] {1})).isCloseTo(15e-5, withinPercentage(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"uniform", "gradient_based"})
  void samplingDrawsDuplicatesOneByOne(String method) {
    double[][] rows = oneFeature(40_000, i -> i % 4);
    double[] labels =
        IntStream.range(0, rows.length)
            .mapToDouble(i -> i / 4 % 10 < 2 * (i % 4) + 1 ? 1 : 0)
            .toArray();
    Model model =
        Coppice.train(
            Table.of(rows, labels),
            Synthetic.options("num_round=100 eta=0.1 subsample=0.5 sampling_method=" + method));
    for (int x = 0; x < 4; x++) {
      assertThat(Coppice.scorer(model).score(new double[] {x}))
          .isCloseTo((2 * x + 1) / 10.0, within(0.006));
    }
    // A uniform sample has half of the hessians, and one by gradient is weighted up to all of them.
    assertThat(model.trees().get(0).nodes().get(0).cover())
        .isCloseTo(40_000 * 0.24 / (method.equals("uniform") ? 2 : 1), withinPercentage(3));
  }
}
