package coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coppice.model.Importance;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.table.Table;
import coppice.training.TrainingOptions;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Missing values and absent entries mean the same in training and in scoring, in every form of row.
 */
class MissingValuesTest {
  private static final int WIDTH = 10;

  /** 70% zeros and 10% {@code missing}. */
  private static List<double[]> rows(double missing) {
    Random random = new Random(1);
    return Stream.generate(
            () ->
                random
                    .doubles(WIDTH)
                    .map(u -> u < 0.7 ? 0 : u < 0.8 ? missing : 10 * u - 9)
                    .toArray())
        .limit(2000)
        .toList();
  }

  private static Table table(List<double[]> rows, Predicate<double[]> sparse) {
    return Table.of(
        Header.ofNumbers(WIDTH),
        List.of(
            RowSource.of(
                rows,
                (x, row) -> {
                  for (int f = 0; f < WIDTH; f++) {
                    if (x[f] != 0 || !sparse.test(x)) {
                      row.add(f, x[f]);
                    }
                  }
                  row.label(x[0] == 0 ? 1 : 0);
                })));
  }

  @Test
  void sparseAndDenseRowsGiveOneModelAndOneScore() {
    List<double[]> rows = rows(Double.NaN);
    TrainingOptions options = Synthetic.options("num_round=20 subsample=0.8");
    Model dense = Coppice.train(table(rows, x -> false), options);
    assertThat(Synthetic.file(Coppice.train(table(rows, x -> true), options)))
        .isEqualTo(Synthetic.file(dense));
    assertThat(Synthetic.file(Coppice.train(table(rows, x -> x[1] == 0), options)))
        .isEqualTo(Synthetic.file(dense));
    Scorer scorer = Coppice.scorer(dense);
    for (double[] x : rows) {
      int[] stored = IntStream.range(0, WIDTH).filter(f -> x[f] != 0).toArray();
      assertThat(scorer.score(stored, Arrays.stream(stored).mapToDouble(f -> x[f]).toArray()))
          .isEqualTo(scorer.score(x));
      if (x[0] == 0 || Double.isNaN(x[0])) {
        assertThat(scorer.score(x)).isCloseTo(x[0] == 0 ? 1 : 0, within(0.05));
      }
    }
  }

  @Test
  void aMarkerWorksWithSparseRowsAndStaysInTheModel(@TempDir Path folder) {
    Coppice.save(
        Coppice.train(table(rows(-999.9), x -> true), Map.of("num_round", 10, "missing", -999.9)),
        folder.resolve("m"));
    Model marked = Coppice.load(folder.resolve("m"));
    Scorer plain =
        Coppice.scorer(Coppice.train(table(rows(Double.NaN), x -> true), Map.of("num_round", 10)));
    assertThat(marked.schema().missing()).isEqualTo(-999.9);
    float[] floats = new float[WIDTH];
    floats[0] = -999.9f;
    assertThat(Coppice.scorer(marked).score(floats))
        .isEqualTo(plain.score(new int[] {0}, new double[] {Double.NaN}));
  }

  @Test
  void eachSplitLearnsItsOwnDirection() {
    double nan = Double.NaN;
    double inf = Double.POSITIVE_INFINITY;
    // Where f0 is 0 a missing f1 is like a low one, and elsewhere like a high one. f2 is always
    // missing.
    double[][] cases = {
      {0, -inf, nan}, {0, nan, nan}, {0, inf, nan}, {1, -inf, nan}, {1, nan, nan}, {1, inf, nan}
    };
    double[] wanted = {0, 0, 1, 10, 11, 11};
    double[][] rows = IntStream.range(0, 600).mapToObj(i -> cases[i % 6]).toArray(double[][]::new);
    Model model =
        Coppice.train(
            Table.of(rows, IntStream.range(0, 600).mapToDouble(i -> wanted[i % 6]).toArray()),
            Synthetic.options("num_round=1 eta=1 lambda=0 max_depth=2"));
    for (int i = 0; i < 6; i++) {
      assertThat(Coppice.scorer(model).score(cases[i])).isCloseTo(wanted[i], within(1e-5));
    }
    assertThat(model.importances(Importance.WEIGHT))
        .containsExactly(Map.entry("f0", 1.0), Map.entry("f1", 2.0), Map.entry("f2", 0.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 8})
  void aGapFirstSeenAtScoringJoinsTheMajority(int cut) {
    double[][] rows =
        IntStream.range(0, 100).mapToObj(i -> new double[] {i % 10}).toArray(double[][]::new);
    Scorer scorer =
        Coppice.scorer(
            Coppice.train(
                Table.of(rows, Arrays.stream(rows).mapToDouble(x -> x[0] < cut ? 5 : 7).toArray()),
                Map.of("num_round", 5)));
    assertThat(scorer.score(new double[] {Double.NaN})).isEqualTo(scorer.score(new double[] {5}));
  }

  @Test
  void thousandsOfLevelsTrainAndRareOrUnseenOnesCountAsMissing() {
    // 50 common levels carry a signal; 5,000 occur once, all with the label 9.
    List<Integer> ids =
        IntStream.range(0, 15_000).map(i -> i < 5000 ? 1000 + i : i % 50).boxed().toList();
    Table table =
        Table.of(
            new Header(List.of(Column.text("id")), "y"),
            List.of(
                RowSource.of(
                    ids, (id, row) -> row.add(0, "id" + id).label(id >= 1000 ? 9 : id % 3))));
    Synthetic.Notes notes = new Synthetic.Notes();
    Model model = Coppice.train(table, Synthetic.options("num_round=40").withListener(notes));
    Scorer scorer = Coppice.scorer(model);
    assertThat(model.schema().features().get(0).categories()).hasSize(50);
    assertThat(notes.lines).anyMatch(line -> line.contains("'id'") && line.contains("pooled"));
    assertThat(scorer.score(Map.of("id", "id7"))).isCloseTo(1, within(0.01));
    assertThat(scorer.score(Map.of("id", "never seen")))
        .isCloseTo(9, within(0.01))
        .isEqualTo(scorer.score(Map.of("id", "id1001")))
        .isEqualTo(scorer.score(Map.of()));
  }

  @Test
  void levelsThatAreNoiseDoNotCrowdOutARealFeature() {
    Random random = new Random(1);
    double[][] rows =
        Stream.generate(() -> new double[] {random.nextInt(3000), random.nextGaussian()})
            .limit(40_000)
            .toArray(double[][]::new);
    double[] labels =
        Arrays.stream(rows).mapToDouble(x -> 0.3 * x[1] + random.nextGaussian()).toArray();
    Header header = new Header(List.of(Column.code("noise"), Column.number("x")), "y");
    ToDoubleFunction<String> error =
        more ->
            Coppice.train(
                    Table.of(rows, labels).withHeader(header),
                    Synthetic.options("num_round=60 eta=0.1 train_test_ratio=0.7 " + more))
                .summary()
                .history()
                .get(59)
                .validation()
                .get("rmse");
    assertThat(error.applyAsDouble(""))
        .isLessThan(1.02)
        .isLessThan(error.applyAsDouble("cat_penalty=0") - 0.03);
  }
}
