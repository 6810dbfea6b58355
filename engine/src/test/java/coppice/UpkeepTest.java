package coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import coppice.Synthetic.Sample;
import coppice.model.Dialect;
import coppice.model.Drift;
import coppice.model.Evaluation;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.TrainingSummary;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import coppice.score.Scorer;
import coppice.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is done with a fitted model: calibration, a threshold, slices, drift and a refit. */
class UpkeepTest {
  private static Draws defaults(int rows, long seed) {
    return Draws.of(rows, seed, (x, random) -> random.nextDouble() < chance(x) ? 1 : 0);
  }

  private static double chance(double[] x) {
    return 1 / (1 + Math.exp(5 - 4 * x[0] - x[1]));
  }

  private static Draws amounts(long seed, double slope) {
    return Draws.of(3000, seed, (x, random) -> slope * x[0] + x[1] + 0.1 * random.nextGaussian());
  }

  @Test
  void calibrationUndoesClassWeightsAndCostsChooseTheThreshold() {
    Model weighted = defaults(8000, 1).train("num_round=20 max_depth=2 scale_pos_weight=8");
    Model calibrated = Coppice.calibrate(weighted, defaults(4000, 2).table());
    Draws fresh = defaults(4000, 3);
    ToDoubleFunction<Scorer> error =
        scorer ->
            Arrays.stream(fresh.x())
                .mapToDouble(x -> Math.abs(scorer.score(x) - chance(x)))
                .average()
                .orElseThrow();
    assertThat(error.applyAsDouble(Coppice.scorer(weighted))).isGreaterThan(0.2);
    assertThat(error.applyAsDouble(Coppice.scorer(calibrated))).isLessThan(0.025);
    Scorer decided = Coppice.scorer(calibrated.withCosts(9, 1));
    assertThat(decided.classOf(new double[] {0.101})).isEqualTo("1");
    assertThat(decided.classOf(new double[] {0.099})).isEqualTo("0");
    assertThatThrownBy(() -> Coppice.calibrate(amounts(1, 1).train("num_round=1"), fresh.table()))
        .hasMessageContaining("no probabilities");
  }

  @Test
  void aSliceIsMeasuredAsItsRowsAlone() {
    Model model = defaults(2000, 1).train("num_round=5");
    Draws fresh = defaults(3000, 2);
    String[] slices =
        IntStream.range(0, 3000).mapToObj(r -> r < 1000 ? "north" : null).toArray(String[]::new);
    Evaluation sliced = Coppice.evaluateBySlice(model, fresh.table().withSlices(slices), Map.of());
    assertThat(sliced.metrics()).isEqualTo(Coppice.evaluate(model, fresh.table()).metrics());
    assertThat(sliced.slices())
        .containsOnlyKeys("north", "")
        .containsEntry(
            "north",
            Coppice.evaluate(
                model, Table.of(Arrays.copyOf(fresh.x(), 1000), Arrays.copyOf(fresh.y(), 1000))));
  }

  @Test
  void driftRanksWhatMovedByWhatTheModelReliesOn() {
    Model model = amounts(1, 5).train("num_round=20");
    Draws fresh = amounts(2, 5);
    assertThat(Coppice.drift(model, fresh.table()).hasMoved()).isFalse();
    Arrays.stream(fresh.x()).forEach(x -> x[2] += 100);
    assertThat(Coppice.drift(model, fresh.table())).matches(drift -> !drift.hasMoved());
    Arrays.stream(fresh.x()).limit(900).forEach(x -> x[0] = Double.NaN);
    Drift drift = Coppice.drift(model, fresh.table());
    assertThat(drift.hasMoved()).isTrue();
    assertThat(drift.features()).extracting(Drift.Shift::name).containsExactly("f0", "f2", "f1");
    assertThat(drift.features())
        .extracting(Drift.Shift::shifted)
        .containsExactly(true, true, false);
    assertThat(drift.features().get(0).missing()).isEqualTo(0.3);
  }

  @Test
  void driftCountsUnseenCategoriesAndFewRowsRaiseNoAlarm() {
    List<Sample> rows = Synthetic.rows(3000, "reg:squarederror", 1);
    Model model =
        Coppice.train(Synthetic.table(rows), Synthetic.options("num_round=10 max_depth=4"));
    List<Sample> renamed =
        rows.stream().map(row -> new Sample(row.numbers(), "teal", 0, 1, -1)).toList();
    Drift.Shift worst = Coppice.drift(model, Synthetic.table(renamed)).features().get(0);
    assertThat(worst.name()).isEqualTo("colour");
    assertThat(worst.unseen()).isEqualTo(1);
    assertThat(
            IntStream.range(2, 42)
                .filter(
                    seed ->
                        Coppice.drift(
                                model,
                                Synthetic.table(Synthetic.rows(40, "reg:squarederror", seed)))
                            .hasMoved())
                .count())
        .isLessThan(3);
  }

  /** A trend of a fiftieth of the step leaves all later rows at one end of their cluster. */
  @Test
  void scoresHaveShiftedOnlyIfTheyMovedFar() {
    Draws table = Draws.of(3000, 1, (x, random) -> 50 * Math.rint(x[0]) + x[1]);
    Model model = table.train("num_round=30 max_depth=3");
    Arrays.stream(table.x()).forEach(x -> x[1]++);
    Drift slight = Coppice.drift(model, table.table());
    assertThat(slight.scores().get(0).shift()).isGreaterThan(1);
    assertThat(slight.hasMoved()).isFalse();
    Arrays.stream(table.x()).forEach(x -> x[0]++);
    assertThat(Coppice.drift(model, table.table()).scores().get(0).shifted()).isTrue();
  }

  @Test
  void theBaselineHoldsNoRow() {
    Draws table = amounts(1, 5);
    table.x()[0][0] = 987654.321;
    String file = Synthetic.file(table.train("num_round=1 max_depth=1"));
    assertThat(file).contains("baseline").doesNotContain("98765").hasSizeLessThan(4000);
    assertThat(List.of(table.x())).noneMatch(x -> file.contains(Numbers.text(x[1])));
  }

  @ParameterizedTest
  @ValueSource(strings = {"reg:squarederror", "reg:absoluteerror"})
  void aRefitKeepsTheSplitsAndFollowsTheNewRowsByItsDecay(String objective) {
    Model model = amounts(1, 5).train("num_round=20 max_depth=3 objective=" + objective);
    Draws fresh = amounts(3, 7);
    List<Model> refits =
        Stream.of(1.0, 0.9, 0.0)
            .map(decay -> Coppice.refit(model, amounts(2, 7).table(), decay))
            .toList();
    Function<Model, List<Split>> splits =
        own ->
            own.trees().stream().flatMap(tree -> tree.nodes().stream()).map(Node::split).toList();
    assertThat(refits).allMatch(refit -> splits.apply(refit).equals(splits.apply(model)));
    double stale = fresh.measure(model, "rmse");
    assertThat(fresh.measure(refits.get(0), "rmse")).isCloseTo(stale, within(1e-5));
    assertThat(fresh.measure(refits.get(1), "rmse")).isBetween(0.25 * stale, 0.9 * stale);
    assertThat(fresh.measure(refits.get(2), "rmse")).isLessThan(0.25 * stale);
  }

  @Test
  void aRefitOfACalibratedModelDoesNotBringItsClassWeightsBack() {
    Model calibrated =
        Coppice.calibrate(
            defaults(4000, 1).train("num_round=20 max_depth=2 scale_pos_weight=8"),
            defaults(3000, 2).table());
    Draws fresh = defaults(4000, 3);
    assertThat(fresh.measure(Coppice.refit(calibrated, defaults(3000, 4).table(), 0.5), "logloss"))
        .isCloseTo(fresh.measure(calibrated, "logloss"), withinPercentage(2));
    assertThat(Coppice.evaluate(calibrated.withThreshold(0.25), fresh.table()).metrics())
        .containsKey("error@0.25");
  }

  @Test
  void aRefitKeepsTheInterceptThatLightgbmHasInItsFirstTree() {
    Draws table = Draws.of(2000, 1, (x, random) -> 100 + x[0]);
    Model own = table.train("num_round=5 eta=0.1 base_score=100");
    List<Tree> trees = new ArrayList<>(own.trees());
    trees.set(
        0,
        new Tree(
            0,
            0,
            1,
            trees.get(0).nodes().stream()
                .map(
                    node ->
                        new Node(
                            node.split(),
                            node.left(),
                            node.value() + 100,
                            node.gain(),
                            node.cover()))
                .toList()));
    Model imported =
        new Model(
            own.schema().withMissing(Double.NaN, Dialect.LIGHTGBM),
            own.objective(),
            own.link(),
            List.of(0.0),
            trees,
            new TrainingSummary(Map.of("eta", "0.1"), 0, 0, List.of()));
    assertThat(table.measure(Coppice.refit(imported, table.table(), 0.5), "rmse"))
        .isLessThan(1.05 * table.measure(imported, "rmse"));
  }
}
