package coppice;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static coppice.Synthetic.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import coppice.base.math.Hash;
import coppice.error.BadInputException;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.model.Tree;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.table.Table;
import coppice.training.RoundListener;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SamplingTest {
  private static final int ROWS = 40_000;
  private static final double[][] X = features(new Random(1));

  private static double[][] features(Random random) {
    return Stream.generate(() -> random.doubles(6, -1, 1).toArray())
        .limit(ROWS)
        .toArray(double[][]::new);
  }

  private static Table binary(double[][] x) {
    double[] labels = new double[x.length];
    Arrays.setAll(
        labels,
        i ->
            Hash.uniform(Hash.of(Double.doubleToLongBits(x[i][5]), 1))
                    < 1 / (1 + Math.exp(3 - 4 * x[i][0] * x[i][1] - 2 * x[i][2]))
                ? 1
                : 0);
    return Table.of(x, labels);
  }

  private static Model fit(String settings) {
    return Coppice.train(binary(X), options("num_round=4 max_depth=3 " + settings));
  }

  private static double meanRootCover(Model model) {
    return model.trees().stream()
        .map(Tree::nodes)
        .mapToDouble(nodes -> nodes.get(0).cover())
        .average()
        .orElseThrow();
  }

  /** With squared error, a uniform sample's cover is its number of rows. */
  @Test
  void theSmallerOfTheCountAndTheShareIsDrawn() {
    String uniform = "objective=reg:squarederror sampling_method=uniform sample_rows=4000 ";
    assertThat(meanRootCover(fit(uniform))).isCloseTo(4000, withinPercentage(3));
    assertThat(meanRootCover(fit(uniform + "subsample=0.5"))).isCloseTo(4000, withinPercentage(3));
    assertThat(meanRootCover(fit(uniform + "subsample=0.05"))).isCloseTo(2000, withinPercentage(4));
    assertThat(fit("sample_rows=" + ROWS).trees())
        .isEqualTo(fit("sample_rows=0").trees())
        .isEqualTo(fit("").trees());
  }

  @Test
  void aCountIsDrawnByGradientUnlessToldOtherwise() {
    assertThat(fit("sample_rows=4000").trees())
        .isEqualTo(fit("subsample=0.1 sampling_method=gradient_based").trees());
    assertThat(fit("sample_rows=4000 sampling_method=uniform").trees())
        .isEqualTo(fit("subsample=0.1").trees());
  }

  /** Two classes mirror each other, so their covers differ only if their rows do. */
  @Test
  void classesShareTheirRowsOnlyUnderACount() {
    String two = "objective=multi:softprob num_class=2 num_round=1 sampling_method=uniform ";
    assertThat(fit(two + "subsample=0.1").trees().stream().map(tree -> tree.nodes().get(0).cover()))
        .doesNotHaveDuplicates();
    List<Tree> shared = fit(two + "sample_rows=4000").trees();
    assertThat(shared.get(0).nodes().get(0).cover())
        .isCloseTo(shared.get(1).nodes().get(0).cover(), withinPercentage(0.001));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "scale_pos_weight=30", "objective=reg:squarederror"})
  void aDrawByGradientKeepsTheSumsOfAllRows(String settings) {
    String still = settings + " eta=0.000001 num_round=12 max_depth=1";
    assertThat(meanRootCover(fit(still + " sample_rows=3000")))
        .isCloseTo(meanRootCover(fit(still)), withinPercentage(2));
  }

  @Test
  void aDrawByGradientComesCloserToAllRowsThanAUniformOne() {
    Table test = binary(features(new Random(2)));
    double[] losses =
        Stream.of("", "sample_rows=8000", "subsample=0.2")
            .map(sampling -> fit("num_round=40 max_depth=5 eta=0.2 " + sampling))
            .mapToDouble(model -> Coppice.evaluate(model, test).metrics().get("logloss"))
            .toArray();
    assertThat(losses[1]).isCloseTo(losses[0], withinPercentage(1.5)).isLessThan(losses[2]);
  }

  /** The blocks are large enough to be routed by planes, which scoring knows nothing of. */
  @ParameterizedTest
  @ValueSource(strings = {"max_depth=6", "max_depth=10", "max_bin=700 num_parallel_tree=2"})
  void undrawnRowsGetTheMarginsThatScoringGives(String settings) {
    Model model = fit("sample_rows=5000 " + settings);
    assertThat(model.summary().history().get(3).training())
        .containsEntry("logloss", Coppice.evaluate(model, binary(X)).metrics().get("logloss"));
  }

  /** The second fit has no earlier thresholds to guess from. */
  @ParameterizedTest
  @ValueSource(strings = {"eta=0.9", "sampling_method=uniform", "objective=multi:softprob"})
  void aContinuedFitDrawsTheSameRows(String settings) throws IOException {
    String objective = Synthetic.parameters(settings).getOrDefault("objective", "reg:squarederror");
    Table table = table(Synthetic.rows(3000, objective, 1));
    String parameters = "max_depth=3 sample_rows=300 " + settings + " num_round=";
    Model half =
        Coppice.load(
            new ByteArrayInputStream(
                file(Coppice.train(table, options(parameters + 6)))
                    .getBytes(StandardCharsets.UTF_8)));
    assertThat(file(Coppice.train(table, options(parameters + 6).withInitialModel(half))))
        .isEqualTo(file(Coppice.train(table, options(parameters + 12))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"uniform", "gradient_based"})
  void aSampleOfNextToNoRowsStillGivesAModel(String method) {
    Model model =
        Coppice.train(
            table(Synthetic.rows(200, "reg:squarederror", 1)),
            options("num_round=20 sample_rows=1 min_child_samples=2 sampling_method=" + method));
    assertThat(model.trees().stream().flatMap(tree -> tree.nodes().stream()))
        .hasSizeBetween(20, 40)
        .allMatch(node -> Double.isFinite(node.value()));
  }

  @Test
  void gradientsThatOverflowAreReportedThoughFewRowsAreDrawn() {
    double[] labels = IntStream.range(0, ROWS).mapToDouble(i -> i % 2 * 3e38 - 1.5e38).toArray();
    assertThatThrownBy(
            () -> Coppice.train(Table.of(X, labels), options("num_round=2 sample_rows=100")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("passed 3e38");
  }

  /** The notes of a fit on so many rows, up to its search or the end of its first round. */
  private static List<String> notes(int rows, String settings) {
    Header header =
        new Header(IntStream.range(0, 16).mapToObj(f -> Column.number("f" + f)).toList(), "y");
    RowSource source =
        RowSource.<Integer>of(
            () -> IntStream.range(0, rows).iterator(),
            (i, row) -> {
              for (int f = 0; f < 16; f++) {
                row.add(f, ((i * (2 * f + 1)) >> (f % 4)) % 200);
              }
              row.label(i % 2);
            });
    List<String> notes = new ArrayList<>();
    RoundListener listener =
        new RoundListener() {
          @Override
          public boolean afterRound(RoundMetrics metrics, int lastRound) {
            throw new CancellationException();
          }

          @Override
          public void note(String line) {
            notes.add(line);
            boolean searches = line.startsWith("training ") && !settings.contains("num_round");
            if (searches || line.contains("sample_rows")) {
              throw new CancellationException();
            }
          }
        };
    assertThatThrownBy(
            () ->
                Coppice.train(
                    Table.of(header, List.of(source)), options(settings).withListener(listener)))
        .isInstanceOf(CancellationException.class);
    return notes;
  }

  @Test
  @Tag("slow")
  void onlyTheAutomaticModeSamplesUnaskedAndOnlyALargeTable() {
    assertThat(notes(2_500_000, "")).last().asString().startsWith("chose sample_rows 500000");
    assertThat(notes(2_500_000, "subsample=1")).last().asString().startsWith("training ");
    assertThat(notes(700_000, "")).last().asString().startsWith("training ");
    assertThat(notes(5_000_000, "num_round=10"))
        .last()
        .asString()
        .startsWith("sample_rows 500000 would make a round about 3 times as fast");
    assertThat(notes(700_000, "num_round=10")).last().asString().startsWith("training ");
  }

  @Test
  void severalTreesAPassCostLittleLossAndStopAndResumeAtItsEnd(@TempDir Path folder) {
    ToDoubleBiFunction<double[], Random> label =
        (x, random) -> random.nextDouble() < x[0] * x[1] ? 1 : 0;
    Draws table = Draws.of(40_000, 1, label);
    Draws fresh = Draws.of(40_000, 2, label);
    String settings =
        "num_round=42 eta=0.1 max_depth=3 sample_rows=8000 train_test_ratio=0.9 early_stopping_rounds=50 ";
    Model model = table.train(settings + "trees_per_pass=4");
    assertThat(fresh.measure(model, "logloss"))
        .isCloseTo(fresh.measure(table.train(settings), "logloss"), withinPercentage(0.3));
    assertThat(model.summary().history())
        .allMatch(own -> own.validation().isEmpty() == (own.round() % 4 > 0 && own.round() < 42));
    for (int run = 0; run < 2; run++) {
      assertThat(
              table.train(
                  settings + "trees_per_pass=4 checkpoint_interval=7 checkpoint_path=" + folder))
          .isEqualTo(model);
    }
    assertThat(folder.toFile().list()).anyMatch(name -> name.endsWith("36.json"));
  }
}
