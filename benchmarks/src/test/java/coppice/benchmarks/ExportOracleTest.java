package coppice.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import coppice.Coppice;
import coppice.ModelFormat;
import coppice.ModelKind;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.Link;
import coppice.model.Model;
import coppice.serve.importer.PeerCase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import org.dmg.pmml.PMML;
import org.jpmml.evaluator.Evaluator;
import org.jpmml.evaluator.EvaluatorUtil;
import org.jpmml.evaluator.LoadingModelEvaluatorBuilder;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Exported models in XGBoost, JPMML, PyPMML and ONNX Runtime. */
@Tag("slow")
class ExportOracleTest {
  @TempDir static Path folder;
  private static final List<ExportCase> CASES = new ArrayList<>();

  /** PMML 4.4's XSD, as JPMML ships it. */
  private static Schema pmmlSchema;

  @BeforeAll
  static void exportAndScore() throws Exception {
    ModelKind.all().forEach(kind -> CASES.add(ExportCase.of(kind)));
    for (String settings :
        List.of(
            "reg:quantileerror quantile_alpha=0.5",
                "reg:squarederror booster=dart rate_drop=0.5 missing=0",
            "multi:softprob num_parallel_tree=2 subsample=0.5",
                "binary:logistic cat_penalty=0 max_depth=8",
            "reg:squarederror gamma=1e9", "reg:quantileerror quantile_alpha=0.1,0.5,0.55")) {
      CASES.add(ExportCase.trained("objective=" + settings, false, false));
    }
    CASES.add(ExportCase.trained("objective=count:poisson eta=0.5", false, true));
    CASES.add(ExportCase.trained("objective=multi:softprob booster=gblinear", true, false));
    CASES.add(
        ExportCase.byFormula(
            "multi:softprob", "y ~ x + gappy + count", "booster=gblinear num_round=5"));
    CASES.add(
        ExportCase.byFormula(
            "binary:logistic",
            "y ~ x * colour + gappy:count + colour:shop",
            "reg_param=0.1 handle_invalid=keep"));
    CASES.add(
        ExportCase.byFormula(
            "reg:squarederror", "y ~ x:gappy:count + colour:shop", "num_round=5 cat_penalty=0"));
    CASES.add(ExportCase.trained("objective=binary:logistic", true, false));
    CASES.add(ExportCase.trained("objective=multi:softprob", true, false));
    CASES.addAll(List.of(ExportCase.asTrained(), ExportCase.manyCategories()));
    CASES.addAll(
        List.of(
            ExportCase.derived(""),
            ExportCase.derived("missing=6"),
            ExportCase.learnt(""),
            ExportCase.learnt("missing=0"),
            ExportCase.exposed(),
            ExportCase.logErrorOfLargeLabels()));
    CASES.add(
        ExportCase.trained(
            "objective=multi:softprob average_with=[[max_depth:2],[extra_trees:true]]",
            false,
            false));
    for (String name :
        List.of(
            "xgboost-3.4.1/codes",
            "xgboost-3.4.1/frame",
            "xgboost-1.0.2/dart",
            "lightgbm-4.7.0/binary",
            "lightgbm-4.7.0/frame")) {
      CASES.add(ExportCase.imported(name));
    }
    for (ExportCase each : CASES) {
      Coppice.export(each.model(), ModelFormat.PMML, place(each, "pmml").resolve("model.pmml"));
      each.withEdges().writeRows(place(each, "pmml"), false);
      if (!isDerived(each)) {
        Coppice.export(each.model(), ModelFormat.ONNX, place(each, "onnx").resolve("model.onnx"));
        each.withEdges().writeRows(place(each, "onnx"), false);
      }
      if (!fitsXgboost(each)) {
        continue;
      }
      Coppice.export(
          each.model(), ModelFormat.XGBOOST, place(each, "xgboost").resolve("model.json"));
      forXgboost(each)
          .writeRows(
              place(each, "xgboost"),
              CASES.indexOf(each) % 2 == 0 || each.name().matches(".*(odd|xgboost).*"));
    }
    Oracles.run("score_exports.py", folder);
    // Spark's jar has an older schema of the same name.
    String jpmml = PMML.class.getProtectionDomain().getCodeSource().getLocation().toString();
    pmmlSchema =
        SchemaFactory.newDefaultInstance()
            .newSchema(new StreamSource("jar:" + jpmml + "!/pmml.xsd"));
  }

  /** Only PMML computes interactions itself. */
  private static boolean isDerived(ExportCase each) {
    return each.model().schema().credited().stream().anyMatch(Feature::isDerived);
  }

  private static boolean fitsXgboost(ExportCase each) {
    return each.model().link() != Link.NORMAL
        && each.model().schema().features().stream().noneMatch(Feature::isDerived)
        && each.model().terms().stream().allMatch(term -> term.categorical() < 0);
  }

  /** Only a model from XGBoost has thresholds that floats hold exactly. */
  private static ExportCase forXgboost(ExportCase each) {
    if (each.model().schema().dialect() == Dialect.XGBOOST) {
      return each.withEdges();
    }
    List<List<Object>> rows = new ArrayList<>();
    each.rows()
        .forEach(
            row ->
                rows.add(
                    row.stream()
                        .map(
                            value ->
                                value instanceof Double number
                                    ? (Object) (double) number.floatValue()
                                    : value)
                        .toList()));
    return new ExportCase(
        each.name(),
        each.model(),
        each.model().schema().dialect() == Dialect.LIGHTGBM ? rows.subList(0, 8) : rows,
        each.baseMargins());
  }

  private static Path place(ExportCase each, String runtime) throws IOException {
    return Files.createDirectories(folder.resolve(runtime + CASES.indexOf(each)));
  }

  static List<ExportCase> cases() {
    return CASES;
  }

  static Stream<ExportCase> onnxCases() {
    return CASES.stream().filter(each -> !isDerived(each));
  }

  static Stream<ExportCase> xgboostCases() {
    return CASES.stream().filter(ExportOracleTest::fitsXgboost);
  }

  private static void assertScores(List<double[]> expected, Path file) throws IOException {
    assertThat(Files.readAllLines(file))
        .zipSatisfy(
            expected,
            (line, predictions) ->
                PeerCase.assertClose(
                    Arrays.stream(line.split("\t")).mapToDouble(Double::parseDouble).toArray(),
                    predictions,
                    1e-5,
                    file::toString));
  }

  @ParameterizedTest
  @MethodSource("onnxCases")
  void onnxRuntimeAgrees(ExportCase each) throws IOException {
    List<double[]> expected = each.withEdges().predictions();
    assertScores(expected, place(each, "onnx").resolve("onnx.tsv"));
    assertScores(expected, place(each, "onnx").resolve("older-onnx.tsv"));
  }

  @ParameterizedTest
  @MethodSource("xgboostCases")
  void xgboostAgrees(ExportCase each) throws IOException {
    ExportCase given = forXgboost(each);
    Path scores = place(each, "xgboost").resolve("xgboost.tsv");
    if (each.model().link() == Link.SORTED) {
      // XGBoost sorts a row's quantiles only from 3.4 on.
      Files.write(
          scores,
          Files.readAllLines(scores).stream()
              .map(
                  line ->
                      Stream.of(line.split("\t"))
                          .sorted(Comparator.comparingDouble(Double::parseDouble))
                          .collect(Collectors.joining("\t")))
              .toList());
    }
    assertScores(
        each.model().objective().equals("multi:softmax")
            ? given.classes().stream().map(name -> new double[] {Double.parseDouble(name)}).toList()
            : given.predictions(),
        scores);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void pypmmlAgrees(ExportCase each) throws IOException {
    assertScores(each.withEdges().predictions(), place(each, "pmml").resolve("pmml.tsv"));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void thePmmlIsValid(ExportCase each) throws IOException {
    Path file = place(each, "pmml").resolve("model.pmml");
    StreamSource source = new StreamSource(file.toFile());
    assertThatCode(() -> pmmlSchema.newValidator().validate(source)).doesNotThrowAnyException();
    // That copy of the schema also allows JPMML's own extensions, which are named so.
    assertThat(Files.readString(file)).doesNotContainPattern("[ \"<][xX]-");
  }

  @ParameterizedTest
  @MethodSource("cases")
  void jpmmlAgrees(ExportCase plain) throws Exception {
    ExportCase each = plain.withEdges();
    Model model = each.model();
    Evaluator evaluator =
        new LoadingModelEvaluatorBuilder()
            .load(place(plain, "pmml").resolve("model.pmml").toFile())
            .build();
    boolean classifies = !model.schema().classes().isEmpty() && model.link() != Link.IDENTITY;
    List<double[]> expected = each.predictions();
    List<String> classes = each.classes();
    for (int r = 0; r < expected.size(); r++) {
      Map<String, Object> row = new HashMap<>();
      for (int f = 0; f < model.schema().inputs().size(); f++) {
        row.put(model.schema().features().get(f).name(), each.rows().get(r).get(f));
      }
      row.put(
          "offset",
          each.baseMargins().isEmpty()
              ? null
              : model.schema().exposureColumn() == null
                  ? each.baseMargins().get(r)
                  : (Object) Math.exp(each.baseMargins().get(r)));
      Map<String, ?> results = EvaluatorUtil.decodeAll(evaluator.evaluate(row));
      double[] actual =
          IntStream.range(0, model.outputs())
              .mapToObj(
                  k ->
                      classifies
                          ? "probability_"
                              + model.schema().classes().get(model.outputs() == 1 ? 1 : k)
                          : model.outputs() == 1
                              ? "prediction"
                              : model.link() == Link.NORMAL
                                  ? List.of("prediction", "deviation").get(k)
                                  : "prediction_"
                                      + (model.schema().labels().isEmpty()
                                          ? "" + k
                                          : model.schema().labels().get(k)))
              .mapToDouble(name -> (Double) results.get(name))
              .toArray();
      PeerCase.assertClose(actual, expected.get(r), 1e-12, row::toString);
      if (classifies) {
        assertThat(
                results.get(
                    model.schema().thresholds().isEmpty() ? model.schema().label() : "decision"))
            .isEqualTo(classes.get(r));
      }
    }
  }
}
