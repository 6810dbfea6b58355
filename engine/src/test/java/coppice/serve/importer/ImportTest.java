package coppice.serve.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.error.BadInputException;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that real versions of XGBoost and LightGBM wrote. */
class ImportTest {
  static final Path PEERS = Path.of("src/test/resources/peers");
  private static final Path SHARED = Path.of("../../shared/data/models");

  static List<PeerCase> fixtures() throws IOException {
    return PeerCase.in(PEERS);
  }

  static PeerCase peer(String name) {
    return new PeerCase(PEERS.resolve(name + ".model"));
  }

  /** JSON and UBJSON alike are named *.model. */
  @ParameterizedTest
  @MethodSource("fixtures")
  void everyVersionsModelScoresAsItDidThere(PeerCase peer) throws IOException {
    peer.check();
  }

  private static Path shared(String name) {
    assumeTrue(Files.isDirectory(SHARED), "needs the public models in ../shared/data");
    return SHARED.resolve(name);
  }

  private static List<double[]> numbers(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .map(
            line ->
                Pattern.compile("\\s+")
                    .splitAsStream(line)
                    .mapToDouble(word -> Double.parseDouble(word.replaceFirst(".*:", "")))
                    .toArray())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "dart, lg_dart_breast_cancer, breast_cancer_test.tsv",
    "multiclass, lgmulticlass, multiclass_test.tsv",
    "rf, lg_rf_iris, iris_test.libsvm",
    "fmtpl, genlin_fmtp_gamma_AvgClaimAmount, genlin_fmtp_gamma_AvgClaimAmount_features.tsv",
    "fmtpl, genlin_fmtp_poisson_Frequency, genlin_fmtp_poisson_Frequency_features.tsv",
    "fmtpl, genlin_fmtp_tweedie_PurePremium, genlin_fmtp_tweedie_PurePremium_features.tsv"
  })
  void publicModelsGiveTheirPublishedPredictions(String kind, String name, String rowFile)
      throws IOException {
    Path folder = shared("lightgbm_leaves_" + kind);
    Scorer scorer = Coppice.scorer(Coppice.load(folder.resolve(name + ".model")));
    List<Feature> features = scorer.model().schema().features();
    List<double[]> rows = numbers(folder.resolve(rowFile));
    List<double[]> expected = numbers(folder.resolve(name + "_true_predictions.txt"));
    assertThat(rows).hasSameSizeAs(expected).isNotEmpty();
    for (int r = 0; r < rows.size(); r++) {
      // Past the label, if the row has one.
      double[] row =
          Arrays.copyOfRange(rows.get(r), rows.get(r).length - features.size(), rows.get(r).length);
      double[] out = new double[scorer.model().outputs()];
      // The forest's are published as margins.
      PeerCase.assertClose(
          kind.equals("rf") ? scorer.margins(row, out) : scorer.predict(row, out),
          expected.get(r),
          1e-9,
          () -> Arrays.toString(row));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "NYC_taxi",
        "airline",
        "mixed_categorical",
        "multiclass",
        "pure_categorical",
        "single_tree"
      })
  void publicModelsWithoutPredictionsAreExplained(String name) {
    Scorer scorer = Coppice.scorer(Coppice.load(shared("lightgbm_lleaves/" + name + "/model.txt")));
    double[] row =
        new Random(1)
            .ints(scorer.model().schema().features().size(), 0, 9)
            .asDoubleStream()
            .toArray();
    assertThat(
            Arrays.stream(scorer.contributions(row, new double[scorer.contributionCount()])).sum())
        .isCloseTo(
            Arrays.stream(scorer.margins(row, new double[scorer.model().outputs()])).sum(),
            within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({
    "xgboost_leaves_legacy_binary/xgagaricus.model, old binary format; convert it with XGBoost",
    "xgboost_leaves_legacy_binary/xgdermatology.model, old binary format; convert it with XGBoost",
    "lightgbm_leaves_dart/lg_dart_breast_cancer.json, JSON dump; write the text model"
  })
  void otherKindsOfFileNameTheWayToConvertThem(String name, String message) {
    Path file = shared(name);
    assertThatThrownBy(() -> Coppice.load(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void absentEntriesFollowEachLibrary() {
    for (String name : List.of("xgboost-3.4.1/poisson", "lightgbm-4.7.0/linear")) {
      Scorer scorer = Coppice.scorer(peer(name).model());
      double[] zeros = new double[5];
      double[] gaps = DoubleStream.generate(() -> Double.NaN).limit(5).toArray();
      assertThat(scorer.score(new int[0], new double[0]))
          .isEqualTo(scorer.score(name.startsWith("xgboost") ? gaps : zeros))
          .isNotEqualTo(scorer.score(name.startsWith("xgboost") ? zeros : gaps));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "xgboost-1.0.2/logistic",
        "xgboost-3.4.1/frame",
        "xgboost-3.4.1/codes",
        "xgboost-2.1.4/dart",
        "lightgbm-4.7.0/frame",
        "lightgbm-4.7.0/binary"
      })
  void trainingContinuesAnImportedModel(String name) throws IOException {
    Model start = peer(name).model();
    List<Map<String, Object>> rows = peer(name).rows(start);
    List<Feature> features = start.schema().features();
    Table table =
        Table.of(
            new Header(
                features.stream()
                    .map(feature -> new Column(feature.name(), feature.type()))
                    .toList(),
                "label"),
            List.of(
                RowSource.of(
                    IntStream.range(0, 10 * rows.size()).boxed().toList(),
                    (i, row) -> {
                      for (int f = 0; f < features.size(); f++) {
                        Object value = rows.get(i % rows.size()).get(features.get(f).name());
                        if (value instanceof Double number) {
                          row.add(f, features.get(f).isCategorical() ? Math.rint(number) : number);
                        } else {
                          row.add(f, (String) value);
                        }
                      }
                      row.label(i % rows.size() % Math.max(2, start.outputs()));
                    })));
    Model longer =
        Coppice.train(table, Synthetic.options("num_round=5 eta=0.5").withInitialModel(start));
    assertThat(longer.rounds()).isEqualTo(start.rounds() + 5);
    for (Map<String, Object> row : rows) {
      assertThat(Coppice.scorer(longer).withTreeLimit(start.rounds()).margins(row))
          .isEqualTo(Coppice.scorer(start).margins(row));
    }
    // Training saw the margins that scoring gives.
    Map<String, Double> last =
        longer.summary().history().get(longer.summary().history().size() - 1).training();
    assertThat(last)
        .isNotEmpty()
        .allSatisfy(
            (metric, value) -> {
              assertThat(Coppice.evaluate(longer, table).metrics().get(metric))
                  .isCloseTo(value, within(1e-9));
              assertThat(Coppice.evaluate(start, table).metrics().get(metric)).isGreaterThan(value);
            });
  }
}
