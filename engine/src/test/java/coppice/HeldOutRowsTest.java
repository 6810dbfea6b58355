package coppice;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coppice.model.HeldOut;
import coppice.model.Model;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.table.Table;
import coppice.training.Folding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The search holds out rows that are like those which the model will meet. */
class HeldOutRowsTest {
  private static final double DAY = 86_400;
  private static final String QUICK = "effort=quick max_depth=3 ";

  /** Each row has its features, and then its label. */
  private static Table table(List<double[]> rows, Column... columns) {
    return Table.of(
        new Header(List.of(columns), "y"),
        List.of(
            RowSource.of(
                rows,
                (own, row) ->
                    row.addAll(Arrays.copyOf(own, columns.length)).label(own[columns.length]))));
  }

  private static List<double[]> rows(int count, IntFunction<double[]> row) {
    return IntStream.range(0, count).mapToObj(row).toList();
  }

  private static double metric(Model model, Table table, String name) {
    return Coppice.evaluate(model, table).metrics().get(name);
  }

  /** The label follows x and the weekend, and has slow noise that only its neighbours tell. */
  private static List<double[]> days(int count) {
    Random random = new Random(3);
    double[] slow = new double[1];
    return rows(
        count,
        day -> {
          slow[0] = 0.95 * slow[0] + 0.5 * random.nextGaussian();
          double x = random.nextGaussian();
          return new double[] {
            DAY * day, x, 2 * x + (day % 7 == 2 || day % 7 == 3 ? 3 : 0) + slow[0]
          };
        });
  }

  private static Table daily(List<double[]> rows) {
    return table(rows, Column.time("day"), Column.number("x"));
  }

  @Test
  void aDateThatOnlyMemorisesIsLeftOutAndItsWeekdayKept() {
    List<double[]> days = days(3000);
    Table past = daily(days.subList(0, 2000));
    Table future = daily(days.subList(2000, 3000));
    Synthetic.Notes notes = new Synthetic.Notes();
    Model model = Coppice.train(past, options(QUICK).withListener(notes));
    assertThat(model.summary().parameters())
        .containsEntry("withheld_features", "day")
        .containsEntry("derive", "weekly");
    assertThat(notes.lines)
        .anyMatch(line -> line.startsWith("holding out the latest rows by 'day'"))
        .anyMatch(line -> line.startsWith("kept the hours and weekdays"))
        .anyMatch(line -> line.startsWith("left out 'day' itself"));
    HeldOut held = model.summary().heldOut();
    double later = metric(model, future, "rmse");
    assertThat(held.by()).isEqualTo("the latest by 'day'");
    assertThat(held.metrics().get("rmse")).isCloseTo(later, within(0.2 * later));
    assertThat(Coppice.train(past, model.summary().parameters()).trees()).isEqualTo(model.trees());

    Model unordered = Coppice.train(past, options(QUICK + "time_column=none"));
    assertThat(unordered.summary().heldOut().metrics().get("rmse")).isLessThan(0.7 * later);
    assertThat(metric(unordered, future, "rmse")).isGreaterThan(later);
  }

  @Test
  void aDateThatTellsTheLatestLevelIsKept() {
    Random random = new Random(1);
    List<double[]> days =
        rows(
            1000,
            day ->
                new double[] {
                  DAY * day, random.nextGaussian(), day / 50.0 + random.nextGaussian()
                });
    Model model = Coppice.train(daily(days), options(QUICK));
    assertThat(model.summary().parameters()).doesNotContainKey("withheld_features");
    assertThat(model.summary().heldOut().by()).isEqualTo("the latest by 'day'");
  }

  @Test
  void aTimeThatSaysNothingLeavesTheFoldsRandom() {
    Random random = new Random(1);
    List<double[]> days =
        rows(
            4000,
            day -> {
              double x = random.nextGaussian();
              return new double[] {DAY * day, x, x + random.nextGaussian()};
            });
    Model model = Coppice.train(daily(days), options(QUICK));
    assertThat(model.summary().heldOut().by()).isEmpty();
    assertThat(model.summary().parameters()).containsEntry("withheld_features", "day");
  }

  @Test
  void validationRowsAreWhatTheSearchIsJudgedOn() {
    List<double[]> days = days(700);
    Table later = daily(days.subList(500, 700));
    Model model = Coppice.train(daily(days.subList(0, 500)), later, options(QUICK));
    HeldOut held = model.summary().heldOut();
    assertThat(held.rows()).isEqualTo(200);
    assertThat(held.metrics().get("rmse")).isCloseTo(metric(model, later, "rmse"), within(0.1));
  }

  @Test
  void timeColumnAlsoPartsTheRowsOfAnExplicitFitAndOfACrossValidation() {
    List<double[]> days = days(500);
    Table table = table(days, Column.number("t"), Column.number("x"));
    Model model = Coppice.train(table, options("num_round=5 train_test_ratio=0.8 time_column=t"));
    assertThat(model.summary().rows()).isEqualTo(400);
    assertThat(model.summary().history().get(4).validation().get("rmse"))
        .isCloseTo(
            metric(
                model,
                table(days.subList(400, 500), Column.number("t"), Column.number("x")),
                "rmse"),
            within(1e-9));
    assertThat(
            Coppice.crossValidate(
                table, options("num_round=5 time_column=t"), Folding.stratified(3)))
        .isEqualTo(Coppice.crossValidate(table, options("num_round=5"), Folding.byTime(3, "t")));
  }

  @Test
  void foldColumnKeepsAPatientsRowsTogetherAndIsNoFeature() {
    Random random = new Random(1);
    double[] heights = random.doubles(200).toArray();
    double[] effects = random.doubles(200, -3, 3).toArray();
    IntFunction<double[]> visit =
        i -> {
          double x = random.nextGaussian();
          int patient = i / 8;
          return new double[] {heights[patient], patient, x, x + effects[patient]};
        };
    List<double[]> visits = rows(1600, visit);
    Column[] columns = {Column.number("height"), Column.code("patient"), Column.number("x")};
    Model model =
        Coppice.train(
            table(visits.subList(0, 800), columns), options(QUICK + "fold_column=patient"));
    assertThat(model.schema().inputNames()).containsExactly("height", "x");
    Table others =
        table(
            visits.subList(800, 1600).stream()
                .map(own -> new double[] {own[0], own[2], own[3]})
                .toList(),
            columns[0],
            columns[2]);
    assertThat(model.summary().heldOut().metrics().get("rmse"))
        .isCloseTo(metric(model, others, "rmse"), within(0.3));
    assertThat(
            file(
                Coppice.train(
                    table(Synthetic.shuffled(visits.subList(0, 800), 1), columns),
                    options(QUICK + "fold_column=patient"))))
        .isEqualTo(file(model));
    Table alone =
        table(rows(200, i -> new double[] {i % 50, 7, i % 3}), Column.code("shop"), columns[1]);
    assertThat(Coppice.train(alone, options("fold_column=patient")).summary().heldOut()).isNull();
    assertThatThrownBy(
            () ->
                Coppice.train(table(visits, columns), options("fold_column=patient time_column=x")))
        .hasMessageContaining("only one column");
  }

  private static List<double[]> rare(int count, long seed) {
    Random random = new Random(seed);
    return rows(
        count,
        i -> {
          double x = random.nextGaussian();
          return new double[] {
            x,
            random.nextGaussian(),
            random.nextGaussian(),
            random.nextDouble() < 1 / (1 + Math.exp(2.5 - x)) ? 1 : 0
          };
        });
  }

  @Test
  void copiesOfARowShareAFold() {
    Column[] columns = {Column.number("a"), Column.number("b"), Column.number("c")};
    List<double[]> oversampled = new ArrayList<>();
    rare(1000, 1).forEach(row -> oversampled.addAll(Collections.nCopies(row[3] == 1 ? 9 : 1, row)));
    Table table = table(oversampled, columns);
    Model model = Coppice.train(table, options("effort=quick"));
    assertThat(model.summary().heldOut().metrics().get("auc"))
        .isCloseTo(metric(model, table(rare(5000, 2), columns), "auc"), within(0.07));
    assertThat(
            Coppice.crossValidate(table, options("num_round=30"), Folding.stratified(5))
                .means()
                .get("auc"))
        .isLessThan(0.75);
  }

  @Test
  void soDoCopiesThatWereNumberedAfterwardsOrAreOnlyText() {
    Random random = new Random(1);
    List<double[]> numbered = new ArrayList<>();
    for (double[] row :
        Synthetic.shuffled(
            rare(1000, 1).stream()
                .flatMap(own -> Collections.nCopies(own[3] == 1 ? 9 : 1, own).stream())
                .toList(),
            1)) {
      numbered.add(new double[] {numbered.size(), row[1], row[2], row[3]});
    }
    List<String> texts =
        rows(600, i -> random.doubles(4).toArray()).stream().map(Arrays::toString).toList();
    Table ofText =
        Table.of(
            new Header(List.of(Column.text("text")), "y"),
            List.of(
                RowSource.of(
                    IntStream.range(0, 1200).map(i -> i < 600 ? i : i % 200).boxed().toList(),
                    (i, row) -> row.add(0, texts.get(i)).label(i < 200 ? 1 : 0))));
    for (Table noise :
        List.of(
            table(numbered, Column.number("n"), Column.number("b"), Column.number("c")), ofText)) {
      assertThat(
              Coppice.train(noise, options("effort=quick"))
                  .summary()
                  .heldOut()
                  .metrics()
                  .get("auc"))
          .isLessThan(0.62);
      assertThat(
              Coppice.crossValidate(noise, options("num_round=30"), Folding.stratified(5))
                  .means()
                  .get("auc"))
          .isLessThan(0.62);
    }
  }

  /** Twelve months, written as numbers and often missing, each with a shock of its own. */
  @Test
  void aFewPeriodsAreAnOrderTooAndARandomShareIsNoJudgeOfThem() {
    Random random = new Random(1);
    double[] shocks = random.doubles(12, -5, 5).toArray();
    Table months =
        table(
            rows(
                2400,
                i ->
                    new double[] {
                      i % 5 == 0 ? Double.NaN : 20_240_101 + 100 * (i % 12),
                      random.nextGaussian(),
                      shocks[i % 12]
                    }),
            Column.number("month"),
            Column.number("x"));
    Synthetic.Notes notes = new Synthetic.Notes();
    Model model =
        Coppice.train(months, options(QUICK + "train_test_ratio=0.8").withListener(notes));
    assertThat(model.summary().heldOut().by()).isEqualTo("the latest by 'month'");
    assertThat(notes.lines).anyMatch(line -> line.endsWith("give time_column=month"));
  }

  /** If equal rows shared a fold, a fit would see only the other class of each kind of row. */
  @Test
  void rowsThatAreEqualByChanceDoNot() {
    Random random = new Random(1);
    double[] chances = random.doubles(100).toArray();
    List<double[]> rows =
        rows(
            5000,
            i ->
                new double[] {
                  i % 10, i % 100 - i % 10, random.nextDouble() < chances[i % 100] ? 1 : 0
                });
    assertThat(
            Coppice.crossValidate(
                    table(rows, Column.number("a"), Column.number("b")),
                    options("num_round=30"),
                    Folding.stratified(5))
                .means()
                .get("auc"))
        .isGreaterThan(0.78);
  }

  @ParameterizedTest
  @ValueSource(strings = {"500000 num_round=20 max_depth=2", "0 effort=quick"})
  void aRunningNumberInASortedTableIsLeftOut(String start) {
    Random random = new Random(1);
    String[] words = start.split(" ", 2);
    IntFunction<double[]> customer =
        i -> {
          int label = i < 600 ? i / 300 : i % 2;
          return new double[] {
            Integer.parseInt(words[0]) + 3 * i, label + random.nextGaussian(), label
          };
        };
    List<double[]> rows = rows(1200, customer);
    Column[] columns = {Column.number("customer"), Column.number("x")};
    Table sorted = table(rows.subList(0, 600), columns);
    Synthetic.Notes notes = new Synthetic.Notes();
    Model model = Coppice.train(sorted, options(words[1]).withListener(notes));
    assertThat(metric(model, table(rows.subList(600, 1200), columns), "auc")).isGreaterThan(0.7);
    assertThat(notes.lines).anyMatch(line -> line.startsWith("left out 'customer'"));
    assertThat(
            Coppice.train(sorted, options(words[1] + " time_column=none")).summary().parameters())
        .doesNotContainKey("withheld_features");
  }

  @Test
  void aCountThatAloneTellsTheLabelStays() {
    Random random = new Random(1);
    Table table =
        table(
            rows(200, i -> new double[] {900 + i, random.nextGaussian(), i < 100 ? 0 : 1}),
            Column.number("dose"),
            Column.number("x"));
    for (Map<String, ?> settings : List.of(Map.of("num_round", 5), Map.of("effort", "quick"))) {
      assertThat(metric(Coppice.train(table, settings), table, "auc")).isEqualTo(1);
    }
  }
}
