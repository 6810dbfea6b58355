package coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.model.Model;
import coppice.model.Node;
import coppice.score.Scorer;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowSource;
import coppice.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Weights, outliers, small leaves and suspect features. */
class HardInputsTest {
  private static final int ROWS = 4000;
  private static final double[] X = new Random(1).doubles(ROWS, -2, 2).toArray();

  /** The rows in a shuffled order, in three parts. */
  private static Table table(
      Header header, List<Integer> rows, long seed, BiConsumer<Integer, Row> writer) {
    List<Integer> order = Synthetic.shuffled(rows, seed);
    return Table.of(
        header,
        IntStream.range(0, 3)
            .mapToObj(
                p ->
                    RowSource.of(
                        order.subList(p * order.size() / 3, (p + 1) * order.size() / 3), writer))
            .toList());
  }

  private static Table table(long seed, BiConsumer<Integer, Row> writer) {
    return table(Header.ofNumbers(2), IntStream.range(0, ROWS).boxed().toList(), seed, writer);
  }

  private static List<Double> thresholds(Model model) {
    return model.trees().stream()
        .flatMap(tree -> tree.nodes().stream())
        .map(Node::split)
        .filter(Objects::nonNull)
        .map(split -> split.threshold())
        .toList();
  }

  /** A tenth of the values are 0 and a tenth missing, which the sketch does not hold. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 0x1p-40, 0x1p40})
  void aWeightGivesTheBinsOfThatManyCopies(double scale) {
    BiConsumer<Integer, Row> writer =
        (i, row) ->
            row.add(0, i % 10 == 0 ? 0 : i % 10 == 1 ? Double.NaN : X[i]).label(Math.sin(3 * X[i]));
    List<Integer> copies = new ArrayList<>();
    for (int i = 0; i < ROWS; i++) {
      for (int copy = 0; copy < (X[i] > 1 ? 20 : 1); copy++) {
        copies.add(i);
      }
    }
    String settings = "num_round=2 max_bin=16 lambda=0 min_child_weight=0";
    Model weighted =
        Coppice.train(
            table(1, writer.andThen((i, row) -> row.weight(scale * (X[i] > 1 ? 20 : 1)))),
            Synthetic.options(settings));
    assertThat(thresholds(weighted))
        .isEqualTo(
            thresholds(
                Coppice.train(
                    table(Header.ofNumbers(2), copies, 2, writer), Synthetic.options(settings))))
        .isNotEqualTo(thresholds(Coppice.train(table(1, writer), Synthetic.options(settings))));
  }

  /** The noise is uniform from 0 to 1, so its quantile is alpha. */
  @ParameterizedTest
  @CsvSource({
    "objective=reg:absoluteerror, 0.5, 0.01",
    "objective=reg:absoluteerror subsample=0.5 sampling_method=gradient_based, 0.5, 0.1",
    "objective=reg:absoluteerror monotone_constraints=f0:1, 0.5, 0.01",
    "objective=reg:quantileerror quantile_alpha=0.02, 0.02, 0.01",
    "objective=reg:quantileerror quantile_alpha=0.95, 0.95, 0.01"
  })
  void grossOutliersDoNotMoveAQuantile(String objective, double alpha, double outliers) {
    double[] noise = new Random(2).doubles(ROWS).toArray();
    double[] chance = new Random(3).doubles(ROWS).toArray();
    BiConsumer<Integer, Row> writer =
        (i, row) -> row.add(0, X[i]).label(chance[i] < outliers ? 1e7 : 10 + X[i] + noise[i]);
    String settings = objective + " num_round=150 eta=0.1 max_depth=3";
    Model model = Coppice.train(table(1, writer), Synthetic.options(settings + " threads=1"));
    Scorer scorer = Coppice.scorer(model);
    double[] errors =
        Arrays.stream(X)
            .map(x -> Math.abs(scorer.score(new double[] {x, 0}) - 10 - x - alpha))
            .sorted()
            .toArray();
    assertThat(errors[ROWS / 2]).isLessThan(0.1);
    assertThat(
            Synthetic.file(
                Coppice.train(table(2, writer), Synthetic.options(settings + " threads=3"))))
        .isEqualTo(Synthetic.file(model));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "quantile_alpha=0.9 max_depth=8",
        "quantile_alpha=0.1 max_depth=8",
        "quantile_alpha=0.9 max_depth=4 sample_rows=400"
      })
  void aSmallLeafDoesNotTakeAnOutlierButALargeGroupIsReached(String settings) {
    Random random = new Random(4);
    double[][] x = new double[6000][];
    Arrays.setAll(
        x, i -> new double[] {i % 20 == 0 ? 1 : 0, random.nextDouble(), random.nextDouble()});
    double[] y =
        Arrays.stream(x)
            .mapToDouble(
                row -> 1e4 * row[0] + random.nextGaussian() * (random.nextInt(100) == 0 ? 1e7 : 1))
            .toArray();
    Model model =
        Coppice.train(
            Table.of(x, y),
            Synthetic.options("objective=reg:quantileerror num_round=40 " + settings));
    double[] scores = Coppice.scorer(model).predict(x, new double[x.length]);
    assertThat(IntStream.range(0, x.length).filter(i -> Math.abs(scores[i] - 1e4 * x[i][0]) > 2000))
        .hasSizeLessThan(6);
    assertThat(Arrays.stream(scores).map(Math::abs).max().orElseThrow()).isLessThan(2e4);
  }

  /** With so many features, some leaf sooner or later holds several outliers among a few rows. */
  @ParameterizedTest
  @CsvSource({"0.9, 1e7", "0.1, -1e7"})
  void outliersThatATreeHasGatheredAreNoGroup(double alpha, double outlier) {
    Random random = new Random(6);
    double[][] x = new double[1000][];
    Arrays.setAll(x, i -> random.doubles(40).toArray());
    double[] y =
        Arrays.stream(x)
            .mapToDouble(
                row -> random.nextInt(30) == 0 ? outlier : 10 * row[0] + random.nextGaussian())
            .toArray();
    Model model =
        Coppice.train(
            Table.of(x, y),
            Synthetic.options(
                "objective=reg:quantileerror num_round=100 eta=0.1 quantile_alpha=" + alpha));
    double[] scores = Coppice.scorer(model).predict(x, new double[x.length]);
    assertThat(Arrays.stream(scores).map(Math::abs).max().orElseThrow()).isLessThan(500);
  }

  /** Newton steps reach a loss of 4.3 here, and rounds by sign stall at 5.4. */
  @Test
  void amountsAmongAMassOfZerosAreNoOutliers() {
    Random random = new Random(5);
    double[][] x = new double[1000][];
    Arrays.setAll(x, i -> random.doubles(5).toArray());
    double[] y =
        Arrays.stream(x).mapToDouble(row -> row[0] > 0.9 ? Math.exp(2 + 4 * row[1]) : 0).toArray();
    Table table = Table.of(x, y);
    Model model =
        Coppice.train(
            table, Synthetic.options("objective=reg:absoluteerror num_round=300 eta=0.1"));
    assertThat(Coppice.evaluate(model, table).metrics().get("mae")).isLessThan(4.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"reg:squarederror", "binary:logistic", "multi:softprob"})
  void everyLeafHasTheLeastRowsWhateverTheirWeights(String objective) {
    List<Synthetic.Sample> rows = Synthetic.rows(1500, objective, 1);
    for (int least : new int[] {1, 40}) {
      Model model =
          Coppice.train(
              Synthetic.table(rows),
              Synthetic.options(
                  "objective="
                      + objective
                      + " num_round=3 min_child_weight=0 cat_penalty=0 min_data_in_leaf="
                      + least));
      Scorer scorer = Coppice.scorer(model);
      Map<List<Integer>, Integer> counts = new HashMap<>();
      for (RowSource part : Synthetic.table(rows).parts()) {
        Row row = new Row(model.schema().inputs().size());
        try (var reader = part.open()) {
          for (; reader.next(row); row.clear()) {
            int[] leaves = scorer.leaves(row, new int[model.trees().size()]);
            IntStream.range(0, leaves.length)
                .forEach(t -> counts.merge(List.of(t, leaves[t]), 1, Integer::sum));
          }
        }
      }
      assertThat(counts.values().stream().mapToInt(Integer::intValue).min().orElseThrow())
          .isBetween(least, least + 3);
    }
  }

  private static List<String> warnings(
      Header header, BiConsumer<Integer, Row> writer, String settings) {
    Synthetic.Notes notes = new Synthetic.Notes();
    Coppice.train(
        table(header, IntStream.range(0, ROWS).boxed().toList(), 1, writer),
        Synthetic.options("num_round=2 min_child_weight=0 " + settings).withListener(notes));
    return notes.lines.stream().filter(line -> !line.startsWith("training ")).toList();
  }

  @Test
  void aFeatureThatIsFilledForOneClassIsNamed() {
    Header header = new Header(List.of(Column.number("x"), Column.text("reason")), "left");
    assertThat(
            warnings(
                header,
                (i, row) ->
                    row.add(0, X[i])
                        .add(1, i % 3 == 0 ? "r" + i % 5 : null)
                        .label(i % 3 == 0 ? 1 : 0),
                ""))
        .singleElement()
        .asString()
        .contains("'reason' is filled for just one class");
  }

  @Test
  void wholeNumbersAreClassesIfTheLabelIsNamedSo() {
    double[] codes = {1, 2, 3, 5, 6, 7};
    double[][] x =
        Arrays.stream(codes).mapToObj(code -> new double[] {code}).toArray(double[][]::new);
    for (String label : List.of("class", "Cover_Type", "rating")) {
      Table table = Table.of(x, codes).withHeader(new Header(List.of(Column.number("x")), label));
      assertThat(Coppice.train(table, Map.of("num_round", 1)).schema().classes())
          .hasSize(label.equals("rating") ? 0 : 6);
    }
  }

  @Test
  void aFeatureThatGivesTheLabelAwayIsNamed() {
    Header numbers = Header.ofNumbers(2);
    Header text = new Header(List.of(Column.number("x"), Column.text("status")), "label");
    assertThat(
            warnings(
                numbers, (i, row) -> row.add(0, i % 7).add(1, X[i]).label(Math.exp(-X[i])), ""))
        .singleElement()
        .asString()
        .contains("'f1' looks like a copy of the label");
    assertThat(
            warnings(
                text,
                (i, row) ->
                    row.add(0, X[i])
                        .add(1, i % 200 == 0 ? "lost" : "kept")
                        .label(i % 200 == 0 ? 1 : 0),
                ""))
        .singleElement()
        .asString()
        .contains("'status' looks like a copy of the label");
    assertThat(
            warnings(numbers, (i, row) -> row.add(0, i).add(1, X[i]).label(i < 1500 ? 0 : 1), ""))
        .singleElement()
        .asString()
        .contains("'f0' looks like a row number");
    assertThat(warnings(numbers, (i, row) -> row.add(0, i).add(1, X[i]).label(X[i] + i % 3), ""))
        .isEmpty();
    assertThat(warnings(numbers, (i, row) -> row.add(1, X[i]).label(X[i] > 0 ? 1 : 0), ""))
        .isEmpty();
  }

  /** Each category has the one row that min_cat_count asks for, so that is not the cause. */
  @Test
  void aFeatureOfTooManyCategoriesIsNotBlamedOnMinCatCount() {
    Synthetic.Notes notes = new Synthetic.Notes();
    RowSource rows =
        RowSource.of(
            IntStream.range(0, 140_000).boxed().toList(),
            (i, row) -> row.add(0, i % 7).add(1, "user" + i).label(i % 7 + i % 3));
    Header header = new Header(List.of(Column.number("x"), Column.text("t")), "label");
    Coppice.train(
        Table.of(header, List.of(rows)),
        Synthetic.options("num_round=1 min_cat_count=1").withListener(notes));
    assertThat(notes.lines)
        .filteredOn(line -> line.contains("'t' is dropped whole"))
        .singleElement()
        .asString()
        .contains("among over 131,072 categories one needs 3 rows")
        .doesNotContain("min_cat_count");
  }

  @Test
  void aFeatureThatIsLostOrMistypedIsNamed() {
    Header header = new Header(List.of(Column.number("x"), Column.text("t")), "label");
    BiConsumer<Integer, Row> rest = (i, row) -> row.add(0, X[i]).label(X[i] + i % 3);
    assertThat(warnings(header, rest.andThen((i, row) -> row.add(1, "id" + i)), ""))
        .singleElement()
        .asString()
        .contains("'t' is dropped whole");
    assertThat(warnings(header, rest.andThen((i, row) -> row.add(1, i % 50 + ".5")), ""))
        .singleElement()
        .asString()
        .contains("'t' holds numbers as text");
    assertThat(
            warnings(header, rest.andThen((i, row) -> row.add(1, "2024-01-" + (10 + i % 20))), ""))
        .singleElement()
        .asString()
        .contains("'t' holds times as text");
    assertThat(warnings(header, rest, ""))
        .containsExactly("missing in every training row, and so dropped whole: 't'");
    assertThat(
            warnings(
                Header.ofNumbers(1),
                (i, row) -> row.add(0, X[i]).label(i < 3 ? -999 : X[i] + i % 3),
                "missing=-999"))
        .singleElement()
        .asString()
        .contains("is -999 in 3 rows");
  }

  @Test
  void lightgbmsWordsGiveTheSameModelOrAHint() {
    Table table = Synthetic.table(Synthetic.rows(300, "binary:logistic", 1));
    assertThat(
            Coppice.train(
                table,
                Synthetic.options(
                    "objective=binary numIterations=3 lambdaL1=0.5 feature_fraction=0.5 metric=binary_error,auc n_jobs=-1")))
        .isEqualTo(
            Coppice.train(
                table,
                Synthetic.options(
                    "objective=binary:logistic num_round=3 alpha=0.5 colsample_bytree=0.5 eval_metric=error,auc")));
    Map.of(
            "objective=quantile",
            "quantile_alpha",
            "isUnbalance=true",
            "class_weight balanced",
            "max_depth=-1",
            "0 is no limit")
        .forEach(
            (setting, hint) ->
                assertThatThrownBy(() -> Coppice.train(table, Synthetic.options(setting)))
                    .hasMessageContaining(hint));
  }
}
