package coppice;

import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.ArrayTable;
import coppice.table.Row;
import coppice.table.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Starts, offsets, weights, far labels and continued fits, with nothing set to help them. */
class RightByDefaultTest {
  private static final int ROWS = 1200;
  private static final double[][] X = features(1);
  private static final double[] NOISE = new Random(2).doubles(ROWS, -1, 1).toArray();
  private static final double[] EXPOSURES = new Random(3).doubles(ROWS, 0.01, 1).toArray();

  private static double[][] features(long seed) {
    Random random = new Random(seed);
    double[][] x = new double[ROWS][];
    Arrays.setAll(x, i -> random.doubles(3, -2, 2).toArray());
    return x;
  }

  private static double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, ROWS).mapToDouble(value).toArray();
  }

  private static double signal(double[] x) {
    return 3 * x[0] + x[1] * x[2];
  }

  private static ArrayTable table() {
    return Table.of(X, each(i -> signal(X[i]) + NOISE[i]));
  }

  private static double[] scores(Model model, double[][] x) {
    return Coppice.scorer(model).predict(x, new double[x.length]);
  }

  private static double error(Model model) {
    double[][] fresh = features(4);
    double[] scores = scores(model, fresh);
    return Math.sqrt(
        Arrays.stream(each(i -> Math.pow(scores[i] - signal(fresh[i]), 2)))
            .average()
            .orElseThrow());
  }

  /** Each metric here is the objective's own loss. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "reg:squarederror",
        "reg:squaredlogerror",
        "reg:absoluteerror",
        "reg:quantileerror quantile_alpha=0.9",
        "reg:pseudohubererror huber_slope=3",
        "reg:gamma",
        "reg:tweedie",
        "count:poisson",
        "survival:aft",
        "survival:aft aft_loss_distribution=logistic",
        "survival:aft aft_loss_distribution=extreme",
        "binary:logistic"
      })
  void noOtherConstantHasLessLoss(String objective) {
    boolean binary = objective.startsWith("binary");
    ArrayTable plain =
        Table.of(
            X,
            each(
                i ->
                    binary
                        ? (NOISE[i] > 0.8 ? 1 : 0)
                        : 500 * EXPOSURES[i] * Math.exp(2 * NOISE[i])));
    for (boolean hasOffsets : new boolean[] {false, true}) {
      double[] offsets = each(i -> hasOffsets ? 4 + Math.log(EXPOSURES[i]) : 0);
      Model start =
          Coppice.train(
              hasOffsets ? plain.withBaseMargins(offsets) : plain,
              options("num_round=0 objective=" + objective));
      double step = 0.04 * Math.max(1, Math.abs(start.baseMargins().get(0)));
      double[] losses =
          Arrays.stream(new double[] {-step, 0, step})
              .map(
                  move ->
                      Coppice.evaluate(start, plain.withBaseMargins(each(i -> offsets[i] + move)))
                          .metrics()
                          .values()
                          .iterator()
                          .next())
              .toArray();
      assertThat(losses[1]).isLessThan(losses[0]).isLessThan(losses[2]);
    }
  }

  @Test
  void aUsersOwnLossStartsAtItsBestConstantToo() {
    Table table =
        Table.of(X, each(i -> 5000 * EXPOSURES[i]))
            .withBaseMargins(each(i -> Math.log(EXPOSURES[i])));
    Model start =
        Coppice.train(
            table,
            options("num_round=0")
                .withObjective(
                    (label, margins, gradients, hessians) -> {
                      hessians[0] = Math.exp(margins[0]);
                      gradients[0] = hessians[0] - label;
                    }));
    assertThat(start.baseMargins().get(0)).isCloseTo(Math.log(5000), within(1e-4));
  }

  @Test
  void anExposureMultipliesTheRateAndNoRowIsScoredWithoutIt() throws IOException {
    Model trained =
        Coppice.train(
            Table.of(new double[ROWS][1], each(i -> 3 * EXPOSURES[i])).withExposures(EXPOSURES),
            options("num_round=1"));
    String file = Synthetic.file(trained);
    assertThat(file).contains("\"format_version\":3", "count:poisson");
    Scorer scorer =
        Coppice.scorer(
            Coppice.load(new ByteArrayInputStream(file.getBytes(StandardCharsets.UTF_8))));
    assertThat(scorer.score(Map.of("f0", 0, "exposure", 10)))
        .isCloseTo(30, within(1e-3))
        .isEqualTo(scorer.score(Map.of("f0", 0, "exposure", "10")))
        .isEqualTo(scorer.predict(new Row(1).exposure(10), new double[1])[0]);
    assertThat(scorer.withoutOffset().score(new double[1])).isCloseTo(3, within(1e-4));
    assertThatThrownBy(() -> scorer.score(Map.of("f0", 0)))
        .hasMessageContaining("lacks the exposure 'exposure'");
    assertThatThrownBy(() -> scorer.score(new double[1])).hasMessageContaining("withoutOffset");
    assertThatThrownBy(() -> scorer.predict(new double[2][1], new double[2]))
        .hasMessageContaining("lacks");
    assertThatThrownBy(() -> scorer.contributions(Map.of("f0", 0))).hasMessageContaining("lacks");
    assertThatThrownBy(() -> scorer.score(Map.of("f0", 0, "exposure", 0)))
        .hasMessageContaining("must be above 0");
    assertThatThrownBy(
            () ->
                Coppice.train(
                    Table.of(new double[9][1], new double[9]),
                    options("").withInitialModel(trained)))
        .hasMessageContaining("the new rows need one too");
    assertThatThrownBy(
            () ->
                Coppice.train(
                    table().withExposures(EXPOSURES), options("objective=reg:squarederror")))
        .hasMessageContaining("an exposure multiplies a rate");
  }

  @Test
  void theConstantGuessHasTheOffset() {
    Table table =
        Table.of(X, each(i -> 100 * EXPOSURES[i] + NOISE[i] + 50))
            .withBaseMargins(each(i -> 100 * EXPOSURES[i]));
    assertThat(
            Coppice.train(table, options("effort=quick"))
                .summary()
                .heldOut()
                .constant()
                .get("rmse"))
        .isCloseTo(Math.sqrt(1 / 3.0), within(0.03));
  }

  @ParameterizedTest
  @ValueSource(strings = {"num_round=10 subsample=0.7", "effort=quick"})
  void rowsOfWeightZeroChangeNothing(String settings) {
    double[] y = each(i -> i < 9 ? Double.NaN : i < 100 ? 1e9 : signal(X[i]));
    Model with =
        Coppice.train(Table.of(X, y).withWeights(each(i -> i < 100 ? 0 : 1)), options(settings));
    Model without =
        Coppice.train(
            Table.of(Arrays.copyOfRange(X, 100, ROWS), Arrays.copyOfRange(y, 100, ROWS)),
            options(settings));
    assertThat(with.trees()).isEqualTo(without.trees());
  }

  @Test
  void theUnitOfTheWeightsDoesNotChangeAnAutomaticFit() {
    Model model = Coppice.train(table().withWeights(EXPOSURES), options("effort=quick"));
    for (double unit : new double[] {1e-7, 3, 1e12}) {
      assertThat(
              Coppice.train(
                  table().withWeights(each(i -> unit * EXPOSURES[i])), options("effort=quick")))
          .isEqualTo(model);
    }
    assertThat(Coppice.train(table().withWeights(EXPOSURES), model.summary().parameters()).trees())
        .isEqualTo(model.trees());
  }

  @ParameterizedTest
  @CsvSource({"1, 1e4", "3, -1e9"})
  void aFewSlipsDoNotStopTheSearch(int slips, double label) {
    Synthetic.Notes notes = new Synthetic.Notes();
    Table table = Table.of(X, each(i -> i < slips ? label : signal(X[i]) + NOISE[i]));
    Model model = Coppice.train(table, options("max_depth=4").withListener(notes));
    assertThat(error(model)).isLessThan(0.8);
    assertThat(notes.lines)
        .anyMatch(line -> line.startsWith("the label is far from all others in " + slips));
    assertThat(model.summary().heldOut().metrics().get("rmse"))
        .as("on the labels as they are")
        .isGreaterThan(100);
    assertThat(Coppice.train(table, model.summary().parameters()).trees()).isEqualTo(model.trees());
  }

  @Test
  void aSlipBeyondARareEffectIsLimitedAlone() {
    double[][] x = features(1);
    IntStream.range(0, ROWS).forEach(i -> x[i][2] = i < 8 ? 1 : 0);
    Model model =
        Coppice.train(
            Table.of(x, each(i -> i == 9 ? 1000 : x[i][0] + 100 * x[i][2])),
            options("effort=quick"));
    assertThat(Coppice.scorer(model).score(new double[] {0, 0, 1})).isCloseTo(100, within(10.0));
    assertThat(model.summary().parameters().get("label_limits")).containsPattern(",10[01]");
  }

  @Test
  void theDefaultsFollowTheUsualWeightOfTheRowsAtHand() {
    Model heavyRow =
        Coppice.train(table().withWeights(each(i -> i == 0 ? 1e6 : 1)), options("num_round=50"));
    assertThat(error(heavyRow)).isLessThan(1);
    Model first = Coppice.train(table().withWeights(each(i -> 1e6)), options("num_round=1"));
    assertThat(error(Coppice.train(table(), options("num_round=50").withInitialModel(first))))
        .isLessThan(1);
  }

  @Test
  void aRareEffectIsNoSlipAndNorIsALongTail() {
    double[][] x = features(1);
    IntStream.range(0, ROWS).forEach(i -> x[i][2] = i < 2 ? 1 : 0);
    for (int seed = 0; seed < 8; seed++) {
      Model rare =
          Coppice.train(
              Table.of(x, each(i -> x[i][0] + 500 * x[i][2] + NOISE[i])),
              options((seed == 0 ? "" : "effort=quick ") + "seed=" + seed));
      assertThat(Coppice.scorer(rare).score(new double[] {0, 0, 1})).isCloseTo(500, within(100.0));
      Random random = new Random(seed);
      Table tailed = Table.of(X, each(i -> i % 2 * Math.exp(2 * random.nextGaussian())));
      assertThat(Coppice.train(tailed, options("effort=quick max_depth=1")).summary().parameters())
          .doesNotContainKey("label_limits");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "eta=0.05 max_depth=2 monotone_constraints=f1:1 interaction_constraints=[[f0],[f1,f2]]",
        "objective=reg:pseudohubererror subsample=0.6 seed=5 lambda=9",
        "objective=reg:absoluteerror monotone_constraints=f1:-1",
        "booster=dart rate_drop=0.3"
      })
  void aContinuedFitGoesOnAsItBegan(String settings) {
    Model half = Coppice.train(table(), options("num_round=5 " + settings));
    assertThat(Coppice.train(table(), options("num_round=5").withInitialModel(half)))
        .isEqualTo(Coppice.train(table(), options("num_round=10 " + settings)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"reg:absoluteerror", "reg:pseudohubererror"})
  void aTreeThatDrawsNoRowAddsNothing(String objective) {
    Model model =
        Coppice.train(
            table(), options("num_round=3 subsample=1e-9 lambda=0 objective=" + objective));
    assertThat(scores(model, X)).containsOnly(model.baseMargins().get(0));
  }

  @Test
  void whatIsGivenAnewHoldsInEveryAveragedFit() {
    Model first =
        Coppice.train(table(), options("num_round=2 max_depth=3 average_with=[[max_depth:5]]"));
    Model second =
        Coppice.train(table(), options("num_round=2 max_depth=1").withInitialModel(first));
    assertThat(second.trees().subList(4, second.trees().size()))
        .hasSize(4)
        .allMatch(tree -> tree.nodes().size() == 3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"reg:quantileerror quantile_alpha=0.9", "reg:pseudohubererror", "reg:gamma"})
  void leavesThatAreNoNewtonStepsKeepToMonotoneConstraints(String objective) {
    Table table = Table.of(X, each(i -> Math.exp(signal(X[i]) + NOISE[i])));
    Scorer scorer =
        Coppice.scorer(
            Coppice.train(
                table, options("num_round=30 monotone_constraints=f1:1 objective=" + objective)));
    for (double[] row : Arrays.copyOf(X, 50)) {
      assertThat(
              IntStream.range(-20, 20)
                  .mapToDouble(at -> scorer.score(new double[] {row[0], at / 10.0, row[2]}))
                  .toArray())
          .isSorted();
    }
  }

  @Test
  void theFirstRoundsOfADartModelAreRefusedUnlessNoneWasShrunk() {
    Model dart = Coppice.train(table(), options("num_round=8 booster=dart rate_drop=0.5"));
    Model continued =
        Coppice.train(table(), options("num_round=2 booster=gbtree").withInitialModel(dart));
    for (Model model : new Model[] {dart, continued}) {
      assertThatThrownBy(() -> Coppice.scorer(model).withTreeLimit(3))
          .hasMessageContaining("dart model cannot be limited");
    }
    assertThat(Coppice.train(table(), options("num_round=8 booster=dart")).firstRounds(3).trees())
        .hasSize(3);
  }

  /** The margin of the mean is linear in the features, over six powers of ten. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "reg:gamma",
        "reg:tweedie",
        "count:poisson",
        "reg:squaredlogerror",
        "survival:aft aft_loss_distribution=logistic"
      })
  void gblinearReachesWideLabels(String objective) {
    Table table = Table.of(X, each(i -> 1e6 * Math.exp(2.5 * X[i][0] - X[i][1] + 0.1 * NOISE[i])));
    Model model =
        Coppice.train(table, options("booster=gblinear num_round=200 objective=" + objective));
    assertThat(model.coefficients().get("f0").get(0)).isCloseTo(2.5, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "reg:absoluteerror",
        "reg:quantileerror quantile_alpha=0.9",
        "reg:pseudohubererror"
      })
  void gblinearPassesOverOutliers(String objective) {
    Table table = Table.of(X, each(i -> i % 100 == 0 ? 1e12 : 1e6 * (5 * X[i][0] + NOISE[i])));
    Model model =
        Coppice.train(table, options("booster=gblinear num_round=200 objective=" + objective));
    assertThat(model.coefficients().get("f0").get(0) / 1e6).isCloseTo(5, within(0.1));
  }
}
