package coppice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coppice.error.BadInputException;
import coppice.model.Importance;
import coppice.model.Model;
import coppice.model.Term;
import coppice.read.value.Numbers;
import coppice.score.Scorer;
import coppice.table.Table;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinearModelsTest {
  private static final List<Synthetic.Sample> BINARY = Synthetic.rows(3000, "binary:logistic", 1);

  private static Model logit(
      List<Synthetic.Sample> rows, int parts, String settings, RoundListener listener) {
    return Coppice.logit(
        Synthetic.table(rows, parts),
        Synthetic.parameters("handle_invalid=keep " + settings),
        listener);
  }

  private static Model reread(Model model) throws IOException {
    return Coppice.load(new ByteArrayInputStream(Synthetic.file(model).getBytes(UTF_8)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"binary:logistic", "multi:softprob"})
  void logitIsOneModelInAnyOrderAndOnAnyThreads(String objective) throws IOException {
    List<Synthetic.Sample> rows = Synthetic.rows(20_000, objective, 2);
    String settings = "reg_param=0.003 elastic_net_param=0.5 max_iter=15";
    Model model = logit(rows, 1, settings + " threads=1", new Synthetic.Notes());
    assertThat(
            Synthetic.file(
                logit(
                    Synthetic.shuffled(rows, 1),
                    7,
                    settings + " threads=3",
                    new Synthetic.Notes())))
        .isEqualTo(Synthetic.file(model));
    assertThat(reread(model)).isEqualTo(model);
    assertThat(model.terms())
        .anyMatch(term -> term.coefficients().get(0) == 0)
        .anyMatch(term -> term.coefficients().get(0) > 0.1);
  }

  /** Without a penalty, the scorer's residuals must be orthogonal to every term. */
  @Test
  void logitFindsWhereThePlainGradientVanishes() {
    Model model =
        Formulas.fit(
            BINARY,
            "y ~ x*colour + gappy + x:count",
            "reg_param=0 handle_invalid=keep tol=1e-12 max_iter=300");
    Scorer scorer = Coppice.scorer(model);
    List<ToDoubleFunction<Synthetic.Sample>> terms =
        List.of(
            row -> 1,
            row -> row.numbers()[0] * row.numbers()[2],
            row -> Double.isNaN(row.numbers()[1]) ? 0 : row.numbers()[1],
            row -> "red".equals(row.colour()) ? row.numbers()[0] : 0);
    for (ToDoubleFunction<Synthetic.Sample> term : terms) {
      assertThat(
              BINARY.stream()
                  .mapToDouble(
                      row ->
                          term.applyAsDouble(row) * (scorer.score(Formulas.raw(row)) - row.label()))
                  .average()
                  .orElseThrow())
          .isCloseTo(0, within(1e-7));
    }
    assertThat(model.coefficients())
        .containsKeys("(Intercept)", "x", "colour_red", "colour_red:x", "x:count");
    Map<String, Object> row = Formulas.raw(BINARY.get(0));
    assertThat(Arrays.stream(scorer.contributions(row)).sum())
        .isCloseTo(scorer.margins(row)[0], within(1e-12));
  }

  @Test
  void aLogitThatHasNotConvergedSaysSo() {
    Synthetic.Notes notes = new Synthetic.Notes();
    Model unused = logit(BINARY, 1, "max_iter=2", notes);
    Model separated =
        Coppice.logit(
            Table.of(new double[][] {{1}, {2}, {3}, {4}}, new double[] {0, 0, 1, 1}),
            Map.of(),
            notes);
    assertThat(notes.lines)
        .anyMatch(line -> line.contains("not converged after 2 iterations"))
        .anyMatch(line -> line.contains("separate the classes"));
    assertThat(Coppice.scorer(separated).score(new double[] {3})).isGreaterThan(0.999);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "handle_invalid=error|the feature 'gappy' is missing; set handle_invalid",
        "lower_bounds_on_coefficients=[[0,0]]|lower_bounds_on_coefficients is 1 x 2, but a binomial model needs 1 x ",
        "upper_bounds_on_intercepts=1,2|has 2 numbers, but a binomial model needs 1",
        "lower_bounds_on_intercepts=1 upper_bounds_on_intercepts=0|leave no value for the intercept",
        "lower_bounds_on_intercepts=1 elastic_net_param=0.1|bounds take only the L2 penalty",
        "thresholds=1,1,1|thresholds is for 3 classes, but the model has 2",
        "reg_parm=1|did you mean 'reg_param'"
      })
  void aMistakeInALogitIsNamed(String settings, String message) {
    assertThatThrownBy(
            () ->
                logit(
                    BINARY.stream().filter(row -> row.colour() != null).toList(),
                    1,
                    settings,
                    new Synthetic.Notes()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  /** The plain twin of the windows: one term after another, over dense rows. */
  @Test
  void gblinearEqualsPlainCoordinateDescent() {
    List<Synthetic.Sample> rows = Synthetic.rows(3000, "reg:squarederror", 3);
    Model model =
        Coppice.train(
            Synthetic.table(rows),
            Synthetic.options(
                "booster=gblinear num_round=3 lambda=0.01 alpha=0.002 lambda_bias=500 base_score=1"));
    List<Term> terms = model.terms();
    double[] residuals = rows.stream().mapToDouble(row -> 1 - row.label()).toArray();
    double weight = rows.stream().mapToDouble(Synthetic.Sample::weight).sum();
    double[] coefficients = new double[terms.size() + 1];
    for (int step = 0; step < 3 * coefficients.length; step++) {
      int t = step % coefficients.length;
      double[] x =
          rows.stream()
              .mapToDouble(row -> t == 0 ? 1 : value(model, terms.get(t - 1), row))
              .toArray();
      double l2 = t == 0 ? 500 : 0.01 * weight;
      double l1 = t == 0 ? 0 : 0.002 * weight;
      double g =
          IntStream.range(0, x.length)
                  .mapToDouble(i -> rows.get(i).weight() * residuals[i] * x[i])
                  .sum()
              + l2 * coefficients[t];
      double h =
          IntStream.range(0, x.length).mapToDouble(i -> rows.get(i).weight() * x[i] * x[i]).sum()
              + l2;
      double change =
          0.5
              * (coefficients[t] - g / h >= 0
                  ? Math.max(-(g + l1) / h, -coefficients[t])
                  : Math.min(-(g - l1) / h, -coefficients[t]));
      coefficients[t] += change;
      Arrays.setAll(residuals, i -> residuals[i] + change * x[i]);
    }
    coefficients[0] += 1;
    assertThat(terms).hasSizeGreaterThan(200);
    assertThat(
            model.coefficients().values().stream().mapToDouble(output -> output.get(0)).toArray())
        .containsExactly(coefficients, within(1e-6));
  }

  private static double value(Model model, Term term, Synthetic.Sample row) {
    if (term.number() >= 0) {
      return Double.isNaN(row.numbers()[term.number()]) ? 0 : row.numbers()[term.number()];
    }
    String own = term.categorical() == 4 ? row.colour() : Numbers.text(row.numbers()[5]);
    return model
            .schema()
            .features()
            .get(term.categorical())
            .categories()
            .get(term.category())
            .equals(own)
        ? 1
        : 0;
  }

  @ParameterizedTest
  @ValueSource(strings = {"binary:logistic", "multi:softprob", "rank:ndcg", "reg:absoluteerror"})
  void gblinearIsOneModelAndResumesFromACheckpoint(String objective, @TempDir Path folder) {
    List<Synthetic.Sample> rows = Synthetic.rows(2000, objective, 4);
    String settings =
        "booster=gblinear num_round=9 train_test_ratio=0.7 early_stopping_rounds=6 objective="
            + objective;
    String whole =
        Synthetic.file(
            Coppice.train(Synthetic.table(rows), Synthetic.options(settings + " threads=1")));
    TrainingOptions saving =
        Synthetic.options(settings + " checkpoint_interval=2 checkpoint_path=" + folder);
    Model unused =
        Coppice.train(
            Synthetic.table(rows), saving.withListener((metrics, last) -> metrics.round() < 5));
    Synthetic.Notes notes = new Synthetic.Notes();
    assertThat(
            Synthetic.file(
                Coppice.train(
                    Synthetic.table(Synthetic.shuffled(rows, 1), 5), saving.withListener(notes))))
        .isEqualTo(whole);
    assertThat(notes.lines).anyMatch(line -> line.startsWith("resuming after round 4"));
  }

  @Test
  void gblinearContinuesItsOwnModelAndNoTrees() {
    Table table = Synthetic.table(BINARY);
    Model first = Coppice.train(table, Synthetic.options("booster=gblinear num_round=2"));
    Synthetic.Notes notes = new Synthetic.Notes();
    Model continued =
        Coppice.train(
            table,
            Synthetic.options("num_round=3 max_depth=2")
                .withInitialModel(first)
                .withListener(notes));
    assertThat(continued.terms())
        .isEqualTo(Coppice.train(table, Synthetic.options("booster=gblinear num_round=5")).terms());
    assertThat(notes.lines).contains("max_depth has no effect with gblinear");
    assertThatThrownBy(
            () -> Coppice.train(table, Synthetic.options("booster=dart").withInitialModel(first)))
        .hasMessageContaining("is linear");
  }

  @Test
  void treesScoreInteractionsFromRawValuesAsTheyTrainedOnThem() throws IOException {
    List<Synthetic.Sample> rows =
        BINARY.stream()
            .map(
                row ->
                    row.withLabel(
                        row.numbers()[0] * row.numbers()[2]
                            + ("red".equals(row.colour()) && row.numbers()[5] < 9 ? 9 : 0)))
            .toList();
    Model model =
        reread(
            Formulas.fit(
                rows, "y ~ x:count + colour:shop", "num_round=20 max_depth=3 cat_penalty=0"));
    assertThat(model.schema().inputNames()).containsExactly("x", "count", "colour", "shop");
    assertThat(model.importances(Importance.WEIGHT))
        .allSatisfy((name, splits) -> assertThat(splits > 0).isEqualTo(name.contains(":")));
    Scorer scorer = Coppice.scorer(model);
    double rmse =
        Math.sqrt(
            rows.stream()
                .mapToDouble(row -> Math.pow(scorer.score(Formulas.raw(row)) - row.label(), 2))
                .average()
                .orElseThrow());
    assertThat(rmse)
        .isCloseTo(model.summary().history().get(19).training().get("rmse"), within(1e-9))
        .isLessThan(1);
  }
}
