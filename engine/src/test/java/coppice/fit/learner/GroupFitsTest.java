package coppice.fit.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.Coppice;
import coppice.DumpFormat;
import coppice.ModelFormat;
import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.model.Importance;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.score.ScorerTest;
import coppice.table.Row;
import coppice.table.Table;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GroupFitsTest {
  private static final String TREES = "num_round=5 max_depth=3 ";

  private static Model train(List<Sample> rows, String settings) {
    return Coppice.train(Synthetic.table(rows), Synthetic.options(settings));
  }

  private static List<Sample> of(List<Sample> rows, String colour) {
    return rows.stream().filter(row -> colour.equals(row.colour())).toList();
  }

  private static Row row(Sample sample) {
    Row row = new Row(Synthetic.HEADER.features().size());
    sample.write(row);
    return row;
  }

  private static double[] predict(Scorer scorer, Sample sample) {
    return scorer.predict(row(sample), new double[scorer.model().outputs()]);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        TREES + "objective=binary:logistic subsample=0.7",
        TREES + "objective=multi:softprob multi_strategy=multi_output_tree",
        TREES + "objective=reg:normal coverage=0.8",
        TREES + "objective=rank:ndcg",
        TREES + "objective=reg:absoluteerror derive=pairs,arithmetic",
        "num_round=5 objective=count:poisson booster=gblinear",
        "objective=reg:squarederror effort=quick"
      })
  void eachRowIsScoredAsByAFitOfItsGroupAlone(String settings) throws IOException {
    List<Sample> rows = Synthetic.rows(2500, Synthetic.parameters(settings).get("objective"), 1);
    Model model = train(rows, settings + " model_per=colour");
    assertThat(model.groups()).containsExactly("blue", "cyan", "green", "grey", "pink", "red");
    Map<String, Scorer> alone = new HashMap<>();
    model
        .groups()
        .forEach(colour -> alone.put(colour, Coppice.scorer(train(of(rows, colour), settings))));
    Scorer whole = Coppice.scorer(train(rows, settings));
    Scorer scorer = Coppice.scorer(model);
    List<Sample> fresh = new ArrayList<>(Synthetic.rows(200, "reg:squarederror", 2));
    fresh.add(new Sample(fresh.get(0).numbers(), "mauve", 0, 1, -1));
    for (Sample sample : fresh) {
      Scorer own = alone.getOrDefault(sample.colour(), whole);
      assertThat(predict(scorer, sample)).isEqualTo(predict(own, sample));
      assertThat(scorer.contributions(row(sample), new double[scorer.contributionCount()]))
          .isEqualTo(own.contributions(row(sample), new double[scorer.contributionCount()]));
      if (model.coverage() != null) {
        assertThat(scorer.interval(row(sample), new double[2]))
            .isEqualTo(own.interval(row(sample), new double[2]));
      }
    }
    for (ModelFormat format : List.of(ModelFormat.COPPICE, ModelFormat.COMPACT)) {
      ByteArrayOutputStream file = new ByteArrayOutputStream();
      Coppice.export(model, format, file);
      assertThat(Coppice.load(new ByteArrayInputStream(file.toByteArray()))).isEqualTo(model);
    }
  }

  @Test
  void arraysNumberTheCategoriesOfTheWholeModel() {
    List<Sample> rows = Synthetic.rows(4000, "reg:squarederror", 1);
    Model model = train(rows, TREES + "model_per=count cat_penalty=0");
    assertThat(model.groups()).contains("0", "5").doesNotContain("20");
    assertThat(model.groups())
        .anyMatch(
            group ->
                !model
                    .ofGroup(group)
                    .schema()
                    .features()
                    .get(4)
                    .equals(model.schema().features().get(4)));
    Scorer scorer = Coppice.scorer(model);
    List<Sample> fresh = Synthetic.rows(300, "reg:squarederror", 2);
    fresh.forEach(sample -> ScorerTest.assertEveryFormScoresAlike(scorer, sample));
    assertThat(
            scorer.predict(
                fresh.stream()
                    .map(sample -> ScorerTest.dense(model, sample))
                    .toArray(double[][]::new),
                new double[300]))
        .isEqualTo(fresh.stream().mapToDouble(sample -> predict(scorer, sample)[0]).toArray());
    assertThat(
            Coppice.drift(model, Synthetic.table(Synthetic.rows(2000, "reg:squarederror", 3)))
                .hasMoved())
        .isFalse();
    assertThat(model.importances(Importance.WEIGHT).get("x"))
        .isEqualTo(
            Stream.concat(Stream.of(model.ofAllRows()), model.groups().stream().map(model::ofGroup))
                .mapToDouble(own -> own.importances(Importance.WEIGHT).get("x"))
                .sum());
  }

  @Test
  void aGroupKeepsAllClassesAndOneOfASingleClassGetsTheModelOfAllRows() {
    List<Sample> rows =
        Synthetic.rows(2000, "multi:softprob", 1).stream()
            .map(
                row ->
                    "red".equals(row.colour())
                        ? row.withLabel(0)
                        : "blue".equals(row.colour())
                            ? row.withLabel(Math.max(1, row.label()))
                            : row)
            .toList();
    Synthetic.Notes notes = new Synthetic.Notes();
    Model model =
        Coppice.train(
            Synthetic.table(rows),
            Synthetic.options("num_round=20 objective=multi:softprob model_per=colour")
                .withListener(notes));
    assertThat(model.groups()).contains("blue").doesNotContain("red");
    assertThat(notes.lines)
        .anyMatch(line -> line.contains("for 'red', the label 'y' has only one class"));
    assertThat(of(rows, "blue")).allMatch(row -> predict(Coppice.scorer(model), row)[0] < 0.05);
  }

  @Test
  void aLargeGroupIsFittedWhereItLies() {
    List<Sample> rows =
        Synthetic.rows(110_000, "reg:squarederror", 1).stream()
            .map(
                row ->
                    row.numbers()[0] > 2
                        ? row
                        : new Sample(row.numbers(), "red", row.label(), row.weight(), -1))
            .toList();
    Synthetic.Notes notes = new Synthetic.Notes();
    Model model =
        Coppice.train(
            Synthetic.table(rows),
            Synthetic.options(TREES + "model_per=colour").withListener(notes));
    assertThat(notes.lines).anyMatch(line -> line.startsWith("fitting 'red'"));
    assertThat(model.ofGroup("red").trees()).isEqualTo(train(of(rows, "red"), TREES).trees());
  }

  @Test
  void whatNeedsOneModelIsRefused() {
    List<Sample> rows = Synthetic.rows(1500, "binary:logistic", 1);
    Table table = Synthetic.table(rows);
    Model model = train(rows, TREES + "model_per=colour");
    for (ThrowingCallable call :
        List.<ThrowingCallable>of(
            () -> Coppice.export(model, ModelFormat.ONNX, new ByteArrayOutputStream()),
            () -> Coppice.dump(model, DumpFormat.TEXT, new ByteArrayOutputStream()),
            () -> Coppice.calibrate(model, table),
            () -> Coppice.refit(model, table, 0.5),
            () -> Coppice.scorer(model).withTreeLimit(9),
            () -> Coppice.scorer(model).leaves(row(rows.get(0)), new int[5]))) {
      assertThatThrownBy(call).hasMessageContaining("a model for each 'colour' cannot");
    }
    assertThatThrownBy(() -> model.ofGroup("rde")).hasMessageContaining("'red'");
    Map.of(
            "model_per=color",
            "did you mean 'colour'",
            "min_rows_per_model=5",
            "needs model_per",
            "model_per=x",
            "no value of 'x' has the 100",
            "model_per=colour coverage=0.9",
            "no sets")
        .forEach(
            (settings, message) ->
                assertThatThrownBy(() -> train(rows, TREES + settings))
                    .hasMessageContaining(message));
  }

  @Test
  void aChangedMemberIsFoundWhenTheFileIsRead() {
    String file =
        Synthetic.file(
            train(Synthetic.rows(1500, "reg:squarederror", 1), TREES + "model_per=colour"));
    int at = file.lastIndexOf("\"red\"") + 200;
    byte[] damaged =
        (file.substring(0, at) + (file.charAt(at) == 'A' ? 'B' : 'A') + file.substring(at + 1))
            .getBytes(StandardCharsets.UTF_8);
    assertThatThrownBy(() -> Coppice.load(new ByteArrayInputStream(damaged)))
        .hasMessageContaining("damaged");
  }
}
