package coppice.fit.objective;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import coppice.Coppice;
import coppice.model.Model;
import coppice.table.Table;
import coppice.training.TrainingOptions;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A loss that is written out does as well as the built-in one. */
class ExpressionLossTest {
  private static final String LOGISTIC = "softplus(margin) - label * margin";

  private static Table table(String objective, double unit, long seed) {
    Random random = new Random(seed);
    double[][] rows = new double[3000][];
    double[] labels = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      rows[r] = new double[] {random.nextGaussian(), random.nextGaussian()};
      double margin = rows[r][0] + (rows[r][1] > 0 ? 1 : -1) + random.nextGaussian();
      labels[r] =
          objective.startsWith("binary")
              ? (margin > 1 ? 1 : 0)
              : objective.startsWith("count") ? Math.floor(Math.exp(margin)) : unit * (10 + margin);
    }
    return Table.of(rows, labels);
  }

  private static Model fit(Table table, String objective, String loss) {
    return Coppice.train(
        table,
        Map.of("objective", objective, "loss", loss, "num_round", 60, "eta", 0.15, "max_depth", 2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "reg:squarederror | (margin - label)^2 / 2 | rmse | 1",
        "reg:squarederror | 1e-9 * (margin - label)^2 | rmse | 1e-5",
        "reg:absoluteerror | abs(margin - label) | mae | 1e6",
        "reg:absoluteerror | abs(margin - label) | mae | 1e-6",
        "binary:logistic | " + LOGISTIC + " | logloss | 1",
        "binary:logistic | 1e-6 * (" + LOGISTIC + ") | logloss | 1",
        "count:poisson | exp(margin) - label * margin | poisson-nloglik | 1"
      })
  void atAnyScale(String objective, String loss, String metric, double unit) {
    Table table = table(objective, unit, 1);
    Table test = table(objective, unit, 2);
    double builtIn = Coppice.evaluate(fit(table, objective, ""), test).metrics().get(metric);
    assertThat(Coppice.evaluate(fit(table, objective, loss), test).metrics().get(metric))
        .isCloseTo(builtIn, withinPercentage(2));
  }

  @Test
  void aStraightLopsidedLossFindsItsQuantileInTheAutomaticMode() {
    Model model =
        Coppice.train(
            table("reg", 1000, 1),
            Map.of(
                "loss", "max(0.9 * (label - margin), 0.1 * (margin - label))", "effort", "quick"));
    // The least loss for a normal noise is its density at the quantile.
    assertThat(Coppice.evaluate(model, table("reg", 1000, 2)).metrics().get("loss"))
        .isBetween(165.0, 195.0);
  }

  @Test
  void aFocalLossIsMeasuredAndBeatsTheLogisticFitAtIt() {
    String focal =
        "if(label, sigmoid(-margin)^2 * softplus(-margin), sigmoid(margin)^2 * softplus(margin))";
    Model model = fit(table("binary", 1, 1), "binary:logistic", focal);
    Model plain = fit(table("binary", 1, 1), "binary:logistic", "").withSummary(model.summary());
    Table test = table("binary", 1, 2);
    assertThat(model.summary().history().get(0).training()).containsOnlyKeys("loss");
    assertThat(Coppice.evaluate(model, test).metrics().get("loss"))
        .isLessThan(0.9 * Coppice.evaluate(plain, test).metrics().get("loss"));
  }

  @Test
  void severalMarginsAreRefused() {
    assertThatThrownBy(
            () ->
                Coppice.train(
                    table("reg", 1, 1),
                    Map.of(
                        "objective",
                        "reg:quantileerror",
                        "quantile_alpha",
                        "0.1,0.9",
                        "loss",
                        "margin^2")))
        .hasMessageContaining("one margin for each row");
  }

  @ParameterizedTest
  @CsvSource({
    "sqrt(abs(margin - label)), 1",
    "log(1 + (margin - label)^2), 30",
    "log(exp(margin - label) + exp(label - margin)), 70"
  })
  void aLossWithACuspLearns(String loss, double unit) {
    Model model = fit(table("reg", unit, 1), "reg:squarederror", loss);
    // The noise has a deviation of 1, and the labels one of 1.73.
    assertThat(Coppice.evaluate(model, table("reg", unit, 1)).metrics().get("rmse"))
        .isLessThan(1.4 * unit);
  }

  @ParameterizedTest
  @CsvSource({
    "margin, no minimum",
    "-(margin - label)^2, no minimum",
    "log(exp(999 * margin)), not finite"
  })
  void oneThatCannotBeMinimisedIsRefused(String loss, String message) {
    assertThatThrownBy(() -> fit(table("reg", 1, 1), "reg:squarederror", loss))
        .hasMessageContaining(message);
  }

  @Test
  void aContinuedFitKeepsItUnlessItIsGivenAnObjective() {
    Table table = table("reg", 1, 1);
    Model first = fit(table, "reg:squarederror", "abs(margin - label)");
    Function<Map<String, ?>, Map<String, String>> continued =
        given ->
            Coppice.train(table, TrainingOptions.of(given).withInitialModel(first))
                .summary()
                .parameters();
    assertThat(continued.apply(Map.of("num_round", 1))).containsKey("loss");
    assertThat(continued.apply(Map.of("num_round", 1, "objective", "reg:squarederror")))
        .doesNotContainKey("loss");
  }
}
