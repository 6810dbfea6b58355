package coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coppice.Synthetic.Sample;
import coppice.model.Model;
import coppice.read.value.Numbers;
import coppice.score.Scorer;
import coppice.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Intervals, sets and deviations hold on new rows, also for models that have learnt their own by
 * heart.
 */
class UncertaintyTest {
  private static final String OVERFIT = "num_round=60 eta=0.5 max_depth=8 ";
  private static final double[] QUIET = {0.5, 0.05, 0.5};
  private static final double[] NOISY = {0.5, 0.95, 0.5};

  private static Draws numbers(int rows, long seed) {
    return Draws.of(
        rows, seed, (x, random) -> 20 * x[0] + Math.exp(2 * x[1]) * random.nextGaussian());
  }

  private static Draws classes(int rows, long seed) {
    return Draws.of(rows, seed, (x, random) -> Math.floor(4 * (x[0] + 0.5 * random.nextDouble())));
  }

  /** 24 rows size each fit, so a rank that is one off would move the mean by 0.04. */
  @Test
  void smallTablesAreCoveredOnAverage() {
    Draws fresh = numbers(500, 0);
    assertThat(
            IntStream.range(1, 121)
                .parallel()
                .mapToDouble(
                    seed ->
                        fresh.measure(
                            numbers(120, seed).train("num_round=8 threads=1 coverage=0.8"),
                            "coverage"))
                .average()
                .orElseThrow())
        .isBetween(0.79, 0.835);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"reg:squarederror", "reg:quantileerror quantile_alpha=0.1,0.5,0.9", "reg:normal"})
  void anIntervalHoldsAndFollowsTheRow(String objective) {
    Model model = numbers(8000, 1).train(OVERFIT + "coverage=0.9 objective=" + objective);
    assertThat(numbers(10_000, 2).measure(model, "coverage")).isCloseTo(0.9, within(0.02));
    double[] quiet = Coppice.scorer(model).interval(QUIET, new double[2]);
    double[] noisy = Coppice.scorer(model).interval(NOISY, new double[2]);
    assertThat(noisy[1] - noisy[0]).isGreaterThan(3 * (quiet[1] - quiet[0]));
  }

  @Test
  void theLatestRowsSizeTheIntervals() {
    Draws table = Draws.of(10_000, 1, (x, random) -> (x[2] > 0.78 ? 5 : 1) * random.nextGaussian());
    Draws later = Draws.of(5000, 2, (x, random) -> 5 * random.nextGaussian());
    Arrays.stream(later.x()).forEach(x -> x[2]++);
    assertThat(later.measure(table.train("num_round=3 coverage=0.8 time_column=f2"), "coverage"))
        .isCloseTo(0.8, within(0.04));
  }

  @Test
  void aSetHolds() {
    Model model =
        classes(8000, 1).train(OVERFIT + "num_round=15 coverage=0.8 objective=multi:softprob");
    Scorer scorer = Coppice.scorer(model);
    Draws fresh = classes(5000, 2);
    double covered =
        IntStream.range(0, 5000)
                .filter(
                    r ->
                        scorer
                            .classSet(scorer.predict(fresh.x()[r], new double[6]))
                            .contains(Numbers.text(fresh.y()[r])))
                .count()
            / 5000.0;
    assertThat(covered)
        .isCloseTo(0.8, within(0.03))
        .isCloseTo(fresh.measure(model, "coverage"), within(1e-9));
  }

  @Test
  void aDeviationIsThatOfNewRowsAndLeavesTheMeanAlone() {
    Draws table = numbers(3000, 1);
    Scorer scorer = Coppice.scorer(table.train(OVERFIT + "objective=reg:normal"));
    Draws fresh = numbers(5000, 2);
    assertThat(
            IntStream.range(0, 5000)
                .mapToDouble(
                    r -> {
                      double[] predicted = scorer.predict(fresh.x()[r], new double[2]);
                      return Math.pow((fresh.y()[r] - predicted[0]) / predicted[1], 2);
                    })
                .average()
                .orElseThrow())
        .isBetween(0.85, 1.2);
    double[] quiet = scorer.predict(QUIET, new double[2]);
    assertThat(scorer.predict(NOISY, new double[2])[1]).isGreaterThan(3 * quiet[1]);
    assertThat(quiet[0]).isEqualTo(Coppice.scorer(table.train(OVERFIT)).score(QUIET));
  }

  @Test
  void aDeviationFollowsCategories() {
    Random random = new Random(1);
    List<Sample> rows =
        Synthetic.rows(4000, "reg:squarederror", 1).stream()
            .map(
                row -> row.withLabel(("grey".equals(row.colour()) ? 6 : 1) * random.nextGaussian()))
            .toList();
    Scorer scorer =
        Coppice.scorer(
            Coppice.train(
                Synthetic.table(rows),
                Synthetic.options("num_round=1 max_depth=1 objective=reg:normal")));
    assertThat(
            rows.stream()
                .collect(
                    Collectors.groupingBy(
                        row -> "" + row.colour(),
                        Collectors.averagingDouble(row -> Synthetic.predict(scorer, row)[1]))))
        .hasSize(7)
        .allSatisfy(
            (colour, deviation) ->
                assertThat(deviation / (colour.equals("grey") ? 6 : 1)).isBetween(0.7, 1.25));
  }

  @Test
  void whatCannotHoldIsRefused() {
    assertThatThrownBy(() -> numbers(200, 1).train("num_round=2 coverage=0.99"))
        .hasMessageStartingWith("coverage 0.99 takes at least 199 rows");
    Model model = numbers(200, 1).train("num_round=2 coverage=0.8");
    assertThatThrownBy(() -> Coppice.scorer(model).withTreeLimit(1).interval(QUIET, new double[2]))
        .hasMessageStartingWith("the model has no intervals");
    assertThatThrownBy(
            () ->
                Coppice.train(
                    numbers(200, 1).table().withBaseMargins(new double[200]),
                    Synthetic.options("objective=reg:normal")))
        .hasMessageStartingWith("reg:normal takes no offset");
  }

  @Test
  void aLabelThatTheLatestRowsLackIsSizedOnEarlierOnes() {
    Draws table = numbers(2000, 1);
    double[][] labels =
        IntStream.range(0, 2000)
            .mapToObj(
                r ->
                    new double[] {table.y()[r], table.x()[r][2] > 0.75 ? Double.NaN : table.y()[r]})
            .toArray(double[][]::new);
    assertThat(
            Coppice.train(
                    Table.of(table.x(), labels),
                    Synthetic.options("num_round=3 coverage=0.9 time_column=f2"))
                .coverage()
                .rows())
        .isBetween(130L, 400L);
  }

  @Test
  void rowsThatTheInitialModelHasSeenDoNotNarrowIt() {
    Draws table = numbers(2000, 1);
    Draws fresh = numbers(4000, 2);
    Model model = table.train(OVERFIT + "objective=reg:normal coverage=0.9");
    Model refitted = Coppice.refit(model, table.table(), 0.9);
    assertThat(fresh.measure(refitted, "coverage")).isGreaterThan(0.86);
    assertThat(fresh.measure(refitted, "normal-nloglik"))
        .isLessThan(fresh.measure(model, "normal-nloglik") + 0.05);
  }

  @Test
  void aResumedFitHasTheSameIntervalsAndDeviation(@TempDir Path folder) {
    String settings = "num_round=20 objective=reg:normal coverage=0.9 checkpoint_path=" + folder;
    assertThat(numbers(1000, 1).train(settings)).isEqualTo(numbers(1000, 1).train(settings));
  }
}
