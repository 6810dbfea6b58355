package coppice;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coppice.Reviews.Review;
import coppice.model.Feature;
import coppice.model.HeldOut;
import coppice.model.Importance;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.table.Table;
import coppice.training.Folding;
import coppice.training.TrainingOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The derived features that depend on the labels: arithmetic, and the linear score. */
class LearntFeaturesTest {
  private static final List<Review> ROWS = Flats.rows(1500, 1);
  private static final List<Review> NEW_ROWS = Flats.rows(1000, 2);
  private static final Table TABLE = Flats.table(ROWS, 1);
  private static final String BOTH = "num_round=60 eta=0.2 max_depth=3 derive=arithmetic,linear ";

  private static double rmse(Model model) {
    return Coppice.evaluate(model, Flats.table(NEW_ROWS, 1)).metrics().get("rmse");
  }

  @Test
  void theAutomaticModeKeepsBothAndItsParametersMakeThemAgain() {
    Model model = Coppice.train(TABLE, options("max_depth=3"));
    assertThat(model.summary().parameters()).containsEntry("derive", "arithmetic,linear");
    assertThat(model.schema().featureNames())
        .contains("linear_score")
        .containsAnyOf("rooms / people", "people / rooms");
    assertThat(rmse(model))
        .isLessThan(0.75 * rmse(Coppice.train(TABLE, options("max_depth=3 derive=none"))));
    assertThat(model.summary().heldOut().metrics().get("rmse")).isCloseTo(rmse(model), within(0.2));
    Model again = Coppice.train(TABLE, model.summary().parameters());
    assertThat(again.schema().equals(model.schema()) && again.trees().equals(model.trees()))
        .isTrue();
    assertThatThrownBy(
            () -> Coppice.export(model, ModelFormat.XGBOOST, new ByteArrayOutputStream()))
        .hasMessageContaining("derive=none");
  }

  /** Among so many levels and numbers, a fit to all the rows would find plenty. */
  @Test
  void labelsOfNoiseFlatterNeitherTheTreesNorTheFolds() {
    Random random = new Random(1);
    List<Column> columns =
        new ArrayList<>(IntStream.range(0, 30).mapToObj(f -> Column.number("x" + f)).toList());
    columns.add(Column.code("id"));
    List<double[]> rows =
        IntStream.range(0, 600).mapToObj(i -> random.doubles(32).toArray()).toList();
    rows.forEach(row -> row[30] = Math.floor(150 * row[30]));
    Table table =
        Table.of(
            new Header(columns, "y"),
            List.of(
                RowSource.of(
                    rows,
                    (own, row) ->
                        row.addAll(Arrays.copyOf(own, 31)).label(own[31] < 0.5 ? 1 : 0))));
    TrainingOptions options = options("num_round=10 max_depth=2 derive=arithmetic,linear");
    assertThat(Coppice.crossValidate(table, options, Folding.stratified(5)).means().get("auc"))
        .isLessThan(0.56);
    Model onScore =
        Coppice.train(
            table,
            options("num_round=1 max_depth=1 eval_metric=auc derive=linear withheld_features=id"));
    assertThat(onScore.summary().history().get(0).training().get("auc")).isLessThan(0.58);
    HeldOut held = Coppice.train(table, options("max_depth=2")).summary().heldOut();
    assertThat(held.metrics().get("logloss"))
        .isCloseTo(held.constant().get("logloss"), within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "missing=0", "missing=1"})
  void aSavedModelScoresValidationRowsAsTrainingSawThem(String marker) throws IOException {
    Model trained = Coppice.train(TABLE, Flats.table(NEW_ROWS, 1), options(BOTH + marker));
    Model model =
        Coppice.load(new ByteArrayInputStream(file(trained).getBytes(StandardCharsets.UTF_8)));
    assertThat(file(model)).isEqualTo(file(trained)).contains("\"format_version\":3");
    assertThat(rmse(model))
        .isCloseTo(model.summary().history().get(59).validation().get("rmse"), within(1e-12));
  }

  /** The search and the features go by a sample, which must not depend on the parts. */
  @Test
  void aTableLargerThanTheSampleGivesOneModelInAnyOrder() {
    List<Review> rows = Flats.rows(56_000, 3);
    TrainingOptions options =
        options("max_depth=2 max_bin=16 effort=quick max_model_mb=0.05 derive=arithmetic,linear");
    Model model = Coppice.train(Flats.table(rows, 1), options);
    assertThat(model.summary().heldOut().rows()).isBetween(11_100L, 11_300L);
    assertThat(
            file(Coppice.train(Flats.table(Synthetic.shuffled(rows, 1), 5), options))
                .equals(file(model)))
        .isTrue();
  }

  @Test
  void aResumedFitHasTheSameScoresInTraining(@TempDir Path folder) {
    TrainingOptions saving = options(BOTH + "checkpoint_interval=20 checkpoint_path=" + folder);
    Coppice.train(TABLE, saving.withListener((metrics, last) -> metrics.round() < 25));
    Synthetic.Notes notes = new Synthetic.Notes();
    Model resumed = Coppice.train(TABLE, saving.withListener(notes));
    assertThat(notes.lines).anyMatch(line -> line.startsWith("resuming after round 20"));
    assertThat(file(resumed).equals(file(Coppice.train(TABLE, options(BOTH))))).isTrue();
  }

  @Test
  void aScoreGivesEachInputTheCreditForItsOwnTerm() {
    Model model = Coppice.train(TABLE, options(BOTH));
    Scorer scorer = Coppice.scorer(model);
    double noise = 0;
    double miss = 0;
    for (Review flat : NEW_ROWS.subList(0, 39)) {
      double[] parts = scorer.contributions(Flats.row(flat), new double[12]);
      assertThat(Arrays.stream(parts).sum())
          .isCloseTo(scorer.predict(Flats.row(flat), new double[1])[0], within(1e-9));
      noise += Math.abs(parts[4]) / 39;
      miss += Math.abs(parts[5] - (Double) flat.values().get(5)) / 39;
    }
    assertThat(noise).isLessThan(0.1);
    assertThat(miss).isLessThan(0.3);
    Map<String, Double> gains = model.importances(Importance.TOTAL_GAIN);
    assertThat(gains.get("x0")).isGreaterThan(10 * gains.get("noise"));
  }

  @Test
  void constraintsHoldForTheirFactors() {
    Model model =
        Coppice.train(
            TABLE,
            options(
                BOTH
                    + "monotone_constraints=x0:1 feature_weights=x1:0 interaction_constraints=[[rooms,people,x2],[x3,x4,x5]]"));
    assertThat(model.schema().features())
        .filteredOn(Feature::isMade)
        .isNotEmpty()
        .allMatch(
            own ->
                List.of(0, 1, 7).containsAll(own.factors())
                    || List.of(8, 9, 10).containsAll(own.factors()));
  }
}
