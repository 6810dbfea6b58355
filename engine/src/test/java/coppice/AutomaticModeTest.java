package coppice;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static coppice.Synthetic.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coppice.Synthetic.Sample;
import coppice.error.BadInputException;
import coppice.model.HeldOut;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.score.Scorer;
import coppice.table.Table;
import coppice.training.RoundListener;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AutomaticModeTest {
  @Test
  void theSearchShowsItsProgressBeforeTheFirstRound() {
    List<String> seen = new ArrayList<>();
    RoundListener listener =
        new RoundListener() {
          @Override
          public boolean afterRound(RoundMetrics metrics, int lastRound) {
            seen.add("round");
            return false;
          }

          @Override
          public void searching(String line) {
            seen.add(line.replaceFirst(" of at most \\d+  held-out logloss 0\\.\\d+", ""));
          }
        };
    Coppice.train(
        table(Synthetic.rows(300, "binary:logistic", 1)), options("").withListener(listener));
    assertThat(seen)
        .startsWith("choosing features: trial 1, round 1", "choosing features: trial 1, round 10")
        .contains("trying a linear score: trial 2, round 1", "search: trial 5, round 1")
        .endsWith("round");
  }

  @Test
  void theAutomaticModeBeatsTheFixedDefaultsAndSaysWhatItChose() {
    Table training = table(Synthetic.rows(1500, "binary:logistic", 1));
    Table test = table(Synthetic.rows(5000, "binary:logistic", 2));
    Synthetic.Notes notes = new Synthetic.Notes();
    Model chosen = Coppice.train(training, options("").withListener(notes));
    Model fixed = Coppice.train(training, options("num_round=100"));
    assertThat(fixed.summary().parameters()).containsEntry("eta", "0.3");
    assertThat(Coppice.train(training, options("eta=0.5 max_depth=1")).rounds()).isEqualTo(100);
    assertThat(notes.lines)
        .anyMatch(
            line ->
                line.startsWith(
                    "chose eta "
                        + chosen.summary().parameters().get("eta")
                        + " and num_round "
                        + chosen.rounds()));
    assertThat(Coppice.evaluate(chosen, test).metrics().get("logloss"))
        .isLessThan(0.9 * Coppice.evaluate(fixed, test).metrics().get("logloss"));
    assertThat(Coppice.train(training, chosen.summary().parameters()).trees())
        .isEqualTo(chosen.trees());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "objective=rank:ndcg",
        "objective=multi:softmax",
        "objective=survival:aft",
        "objective=survival:cox effort=quick",
        "objective=reg:quantileerror quantile_alpha=0.1,0.9",
        "objective=binary:hinge booster=dart rate_drop=0.1",
        "objective=reg:gamma train_test_ratio=0.8 early_stopping_rounds=5"
      })
  void theAutomaticModeServesEveryKindOfFit(String parameters) {
    String objective = Synthetic.parameters(parameters).get("objective");
    Model model =
        Coppice.train(
            table(Synthetic.rows(700, objective, 1)), options(parameters + " max_depth=3"));
    Table test = table(Synthetic.rows(2000, objective, 2));
    double loss = Coppice.evaluate(model, test).metrics().values().iterator().next();
    double constant =
        Coppice.evaluate(model.firstRounds(0), test).metrics().values().iterator().next();
    assertThat(objective.startsWith("rank") ? loss - constant : constant - loss)
        .isGreaterThan(0.02 * Math.abs(constant));
  }

  @Test
  void aSmallTableWhoseEffectsAddUpGetsStumps() {
    Table training = additive(300, 1);
    Table test = additive(3000, 2);
    Model chosen = Coppice.train(training, options("derive=none"));
    Model deep = Coppice.train(training, options("max_depth=6 derive=none"));
    assertThat(chosen.summary().parameters()).containsEntry("max_depth", "1");
    assertThat(Coppice.evaluate(chosen, test).metrics().get("rmse"))
        .isLessThan(0.9 * Coppice.evaluate(deep, test).metrics().get("rmse"));
  }

  /** The label is the sum of eight features, and a little noise. */
  private static Table additive(int rows, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] features = new double[rows][];
    Arrays.setAll(features, row -> random.doubles(8).toArray());
    double[] labels = new double[rows];
    Arrays.setAll(labels, row -> Arrays.stream(features[row]).sum() + 0.2 * random.nextGaussian());
    return Table.of(features, labels);
  }

  @Test
  void whatTheUserGaveHoldsInEveryFitOfTheMean() {
    Model model =
        Coppice.train(
            table(Synthetic.rows(500, "reg:squarederror", 1)),
            options("effort=best max_depth=2 subsample=1 min_child_samples=1 min_cat_count=3"));
    Map<String, String> used = model.summary().parameters();
    assertThat(used)
        .containsKey("average_with")
        .doesNotContainKeys("subsample", "min_child_samples", "min_cat_count");
    assertThat(used.get("average_with"))
        .doesNotContain("max_depth", "subsample", "min_child_samples");
    assertThat(model.trees()).allMatch(tree -> tree.depth() <= 2);
  }

  @Test
  void explicitRoundsKeepXgboostsDefaultsAndQuickIsOneFit() {
    Table rows = table(Synthetic.rows(400, "reg:squarederror", 1));
    Synthetic.Notes notes = new Synthetic.Notes();
    Model fixed = Coppice.train(rows, options("num_round=2 effort=best").withListener(notes));
    assertThat(fixed.trees()).isEqualTo(Coppice.train(rows, options("num_round=2")).trees());
    assertThat(fixed.summary().heldOut()).isNull();
    assertThat(notes.lines).anyMatch(line -> line.startsWith("effort has no effect"));
    Model quick = Coppice.train(rows, options("effort=quick"));
    assertThat(quick.trees()).hasSize(quick.rounds());
  }

  @Test
  void theHeldOutFigureIsCloseToThatOfNewRowsAndIsSaved() throws IOException {
    Model model =
        Coppice.train(table(Synthetic.rows(3000, "binary:logistic", 1)), options("max_depth=3"));
    Map<String, Double> fresh =
        Coppice.evaluate(model, table(Synthetic.rows(10_000, "binary:logistic", 2))).metrics();
    HeldOut held = model.summary().heldOut();
    assertThat(held.rows()).isEqualTo(3000);
    assertThat(held.metrics().get("logloss")).isCloseTo(fresh.get("logloss"), within(0.03));
    assertThat(held.metrics().get("auc")).isCloseTo(fresh.get("auc"), within(0.02));
    assertThat(held.metrics().get("accuracy")).isCloseTo(1 - fresh.get("error"), within(0.03));
    assertThat(held.constant().get("auc")).isEqualTo(0.5);
    assertThat(held.constant().get("logloss")).isBetween(0.6, 0.7);
    byte[] saved = file(model).getBytes(StandardCharsets.UTF_8);
    assertThat(Coppice.load(new ByteArrayInputStream(saved)).summary().heldOut()).isEqualTo(held);
  }

  @Test
  void onNoiseTheHeldOutFigureIsThatOfAConstantGuess() {
    List<Sample> rows = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(5);
    Synthetic.rows(2000, "binary:logistic", 1)
        .forEach(row -> rows.add(row.withLabel(random.nextInt(2))));
    HeldOut held = Coppice.train(table(rows), options("")).summary().heldOut();
    assertThat(held.metrics().get("logloss"))
        .isCloseTo(held.constant().get("logloss"), within(0.005));
  }

  @Test
  void anAveragedModelIsTheMeanOfItsFitsAndMeasuresThatMean() {
    List<Sample> rows = Synthetic.rows(600, "multi:softprob", 1);
    String common = "objective=multi:softprob num_round=5 ";
    Model mean =
        Coppice.train(
            table(rows), options(common + "max_depth=2 average_with=[[max_depth:4,eta:0.1]]"));
    List<Scorer> scorers =
        Stream.of(
                mean,
                Coppice.train(table(rows), options(common + "max_depth=2")),
                Coppice.train(table(rows), options(common + "max_depth=4 eta=0.1")))
            .map(Coppice::scorer)
            .toList();
    for (Sample sample : rows) {
      double[] margins =
          scorers.stream()
              .mapToDouble(scorer -> scorer.margins(sample.numbers(), new double[3])[2])
              .toArray();
      assertThat(margins[0]).isCloseTo((margins[1] + margins[2]) / 2, within(1e-12));
    }
    assertThat(mean.summary().history().get(4).training().get("mlogloss"))
        .isCloseTo(Coppice.evaluate(mean, table(rows)).metrics().get("mlogloss"), within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "average_with=max_bin:4",
        "average_with=eta",
        "average_with=eta:7",
        "average_with=eta:0.1 booster=dart"
      })
  void aFitOfTheMeanMayChangeOnlyItsTrees(String settings) {
    assertThatThrownBy(() -> Coppice.train(table(Synthetic.rows(50, "", 1)), options(settings)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(settings.endsWith("7") ? "eta" : "average_with");
  }

  @Test
  void extraTreesSpreadTheirThresholdsOverASmoothEffect() {
    double[][] x = IntStream.range(0, 200).mapToObj(i -> new double[] {i}).toArray(double[][]::new);
    Table line = Table.of(x, IntStream.range(0, 200).asDoubleStream().toArray());
    ToDoubleFunction<String> distinct =
        settings ->
            (double)
                Coppice.train(line, options("num_round=60 eta=0.001 max_depth=1 " + settings))
                    .trees()
                    .stream()
                    .map(tree -> tree.nodes().get(0).split().threshold())
                    .distinct()
                    .count();
    assertThat(distinct.applyAsDouble("")).isLessThan(15);
    assertThat(distinct.applyAsDouble("extra_trees=true")).isGreaterThan(40);
  }
}
