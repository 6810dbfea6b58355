package coppice;

import static coppice.Synthetic.options;
import static coppice.Synthetic.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coppice.Synthetic.Sample;
import coppice.error.BadInputException;
import coppice.model.CrossValidation;
import coppice.model.Evaluation;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.table.Table;
import coppice.training.Folding;
import coppice.training.TrainingOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrossValidationTest {
  private static final Header VISITS =
      new Header(List.of(Column.text("patient"), Column.time("day")), "y");

  /** A patient's label is always the same, and otherwise rises with the day. */
  private static Table visits(int parts) {
    return Table.of(
        VISITS,
        IntStream.range(0, parts)
            .mapToObj(
                part ->
                    RowSource.of(
                        IntStream.range(0, 600).filter(i -> i % parts == part).boxed().toList(),
                        (i, row) ->
                            row.add(0, "p" + i % 30)
                                .add(1, 86_400.0 * i)
                                .label(i % 30 * 7 % 30 + i / 100.0)))
            .toList());
  }

  private static double rmse(Folding folding) {
    return Coppice.crossValidate(visits(1), options("num_round=30 derive=none"), folding)
        .means()
        .get("rmse");
  }

  @Test
  void theMeanIsCloseToTheLossOnNewRowsInAnyOrderAndParts() {
    List<Sample> rows = Synthetic.rows(4000, "binary:logistic", 1);
    TrainingOptions options = options("num_round=20 max_depth=3");
    CrossValidation result = Coppice.crossValidate(table(rows), options, Folding.stratified(4));
    assertThat(result.folds()).allSatisfy(fold -> assertThat(fold.rows()).isBetween(994L, 1006L));
    assertThat(result.rows()).isEqualTo(4000);
    Evaluation fresh =
        Coppice.evaluate(
            Coppice.train(table(rows), options),
            table(Synthetic.rows(10_000, "binary:logistic", 2)));
    assertThat(result.means().get("logloss"))
        .isCloseTo(fresh.metrics().get("logloss"), within(0.025));
    assertThat(result.means()).containsOnlyKeys("logloss", "error", "auc", "aucpr");
    assertThat(
            Coppice.crossValidate(
                table(Synthetic.shuffled(rows, 1), 3), options, Folding.stratified(4)))
        .isEqualTo(result);
  }

  @Test
  void spreadsAreSampleDeviationsOverTheFoldsThatHaveAValue() {
    CrossValidation result =
        new CrossValidation(
            DoubleStream.of(1, 2, Double.NaN, 6)
                .mapToObj(value -> new Evaluation(1, Map.of("auc", value)))
                .toList());
    assertThat(result.means().get("auc")).isEqualTo(3);
    assertThat(result.spreads().get("auc")).isCloseTo(Math.sqrt(7), within(1e-12));
  }

  @Test
  void everyFoldGetsItsShareOfARareClassAndOfEqualRows() {
    double[][] x =
        IntStream.range(0, 1000)
            .mapToObj(i -> new double[] {i < 5 ? 1 : 0})
            .toArray(double[][]::new);
    Table table = Table.of(x, Arrays.stream(x).mapToDouble(row -> row[0]).toArray());
    assertThat(
            Coppice.crossValidate(
                    table, options("num_round=3 min_child_weight=0"), Folding.stratified(5))
                .folds())
        .allSatisfy(
            fold -> {
              assertThat(fold.rows()).isEqualTo(200);
              assertThat(fold.metrics().get("auc")).isEqualTo(1);
            });
  }

  @Test
  void groupsKeepAModelFromRecognisingItsRows() {
    assertThat(rmse(Folding.stratified(5))).isLessThan(1);
    assertThat(rmse(Folding.byGroup(5, "patient"))).isGreaterThan(7);
    assertThat(
            Coppice.crossValidate(visits(3), options("num_round=2"), Folding.byGroup(30, "patient"))
                .folds())
        .allMatch(fold -> fold.rows() == 20);
  }

  @Test
  void foldsByTimeTrainOnlyOnThePast() {
    Synthetic.Notes notes = new Synthetic.Notes();
    CrossValidation result =
        Coppice.crossValidate(
            visits(2), options("num_round=30").withListener(notes), Folding.byTime(3, "day"));
    assertThat(result.folds()).map(Evaluation::rows).containsExactly(150L, 150L, 150L);
    assertThat(notes.lines)
        .filteredOn(line -> line.startsWith("training"))
        .map(line -> line.replaceAll("\\D", ""))
        .containsExactly("150", "300", "450");
    assertThat(rmse(Folding.byTime(3, "day").ignoringFeature()))
        .isGreaterThan(1.4 * rmse(Folding.byTime(3, "day")));
  }

  /** A time, and three features of which the label follows the second. */
  private static double[][] timed(int timeAt) {
    SplittableRandom random = new SplittableRandom(1);
    return IntStream.range(0, 600)
        .mapToObj(
            i -> {
              List<Double> row = new ArrayList<>(random.doubles(3).boxed().toList());
              row.add(timeAt, (double) i);
              return row.stream().mapToDouble(Double::doubleValue).toArray();
            })
        .toArray(double[][]::new);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "monotone_constraints=0,-1,0",
        "interaction_constraints=[[0,1],[2]]",
        "colsample_bytree=0.67 subsample=0.5"
      })
  void positionsInParametersDoNotCountAnIgnoredFeature(String settings) {
    double[][] x =
        Arrays.stream(timed(3)).map(row -> Arrays.copyOf(row, 3)).toArray(double[][]::new);
    double[] y = Arrays.stream(x).mapToDouble(row -> row[0] * row[2] - row[1]).toArray();
    Header names = new Header(Stream.of("a", "b", "c").map(Column::number).toList(), "y");
    TrainingOptions options = options("num_round=10 " + settings);
    List<CrossValidation> results = new ArrayList<>();
    for (int timeAt : new int[] {0, 1, 3}) {
      List<Column> columns = new ArrayList<>(names.features());
      columns.add(timeAt, Column.number("t"));
      Table table = rows(new Header(columns, "y"), timed(timeAt), y, 0, 600);
      results.add(Coppice.crossValidate(table, options, Folding.byTime(2, "t").ignoringFeature()));
    }
    assertThat(results).containsOnly(results.get(0));
  }

  private static Table rows(Header header, double[][] x, double[] y, int from, int to) {
    return Table.of(
        header,
        List.of(
            RowSource.of(
                IntStream.range(from, to).boxed().toList(),
                (i, row) -> row.addAll(x[i]).label(y[i]))));
  }

  @Test
  void everyFoldHasTheClassesOfTheWholeTable() {
    Table table =
        Table.of(
            Header.ofNumbers(2),
            List.of(
                RowSource.of(
                    IntStream.range(0, 300).boxed().toList(),
                    (i, row) ->
                        row.add(0, i).add(1, i % 2).label(i > 290 ? "late" : "c" + i % 2))));
    assertThat(
            Coppice.crossValidate(table, options("num_round=20"), Folding.byTime(2, "f0")).folds())
        .map(fold -> fold.metrics().get("merror"))
        .containsExactly(0.0, 0.09);
  }

  @Test
  void aMeanOverOnlySomeFoldsSaysSo() {
    double[] y = IntStream.range(0, 600).mapToDouble(i -> i < 400 ? i % 2 : 0).toArray();
    Synthetic.Notes notes = new Synthetic.Notes();
    Coppice.crossValidate(
        Table.of(timed(0), y), options("num_round=2").withListener(notes), Folding.byTime(2, "f0"));
    assertThat(notes.lines)
        .anyMatch(line -> line.startsWith("auc is defined in only 1 of the 2 folds"));
  }

  @Test
  void aQueryGoesWholeByItsEarliestRow() {
    IntFunction<CrossValidation> ofQueries =
        size ->
            Coppice.crossValidate(
                Table.of(
                    Header.ofNumbers(2),
                    List.of(
                        RowSource.of(
                            IntStream.range(0, 600).boxed().toList(),
                            (i, row) -> row.add(0, i).add(1, i % 3).label(i % 3).group(i / size)))),
                options("objective=rank:ndcg num_round=2"),
                Folding.byTime(2, "f0"));
    assertThat(ofQueries.apply(10).rows()).isEqualTo(400);
    assertThat(ofQueries.apply(7).folds().get(0).rows() % 7).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "objective=rank:ndcg num_round=3",
        "objective=reg:squarederror booster=gblinear num_round=3",
        "objective=survival:cox num_round=9 train_test_ratio=0.8 early_stopping_rounds=2",
        "objective=multi:softprob effort=quick max_depth=2"
      })
  void everyKindOfFitIsMeasured(String settings) {
    Table table = table(Synthetic.rows(600, Synthetic.parameters(settings).get("objective"), 1));
    CrossValidation result = Coppice.crossValidate(table, options(settings), Folding.stratified(3));
    assertThat(result.rows()).isEqualTo(600);
    assertThat(result.spreads().values()).isNotEmpty().allMatch(spread -> spread > 0);
  }

  @Test
  void whatWouldMisleadIsRefused() {
    Map<String, Runnable> refusals =
        Map.of(
            "needs train_test_ratio",
                () ->
                    Coppice.crossValidate(
                        visits(1), options("early_stopping_rounds=3"), Folding.stratified(3)),
            "no checkpoints",
                () ->
                    Coppice.crossValidate(
                        visits(1), options("checkpoint_path=x"), Folding.stratified(3)),
            "has 30 distinct values, but 31 folds need 31",
                () -> rmse(Folding.byGroup(31, "patient")),
            "has no order", () -> rmse(Folding.byTime(3, "patient")),
            "did you mean 'patient'", () -> rmse(Folding.byGroup(3, "patients")),
            "from 2 to 100", () -> Folding.stratified(1));
    refusals.forEach(
        (message, call) ->
            assertThatThrownBy(call::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message));
  }
}
