package coppice;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coppice.error.BadInputException;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.ArrayTable;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.table.Table;
import coppice.training.TrainingOptions;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** XgboostOracleTest has the comparisons with XGBoost. */
class SurvivalTest {
  private static double[][] features(int rows) {
    SplittableRandom random = new SplittableRandom(1);
    return Stream.generate(() -> new double[] {random.nextInt(10), random.nextInt(3)})
        .limit(rows)
        .toArray(double[][]::new);
  }

  /** Exponential times, of which a third are censored. */
  private static double[] labels(double[][] x, DoubleUnaryOperator rounding) {
    SplittableRandom random = new SplittableRandom(2);
    return Stream.of(x)
        .mapToDouble(
            row ->
                rounding.applyAsDouble(random.nextExponential() * 20 * Math.exp(-0.2 * row[0]))
                    * (random.nextInt(3) == 0 ? -1 : 1))
        .toArray();
  }

  @Test
  void coxIsBreslowsPartialLikelihoodWithTiesAndWeights() {
    double[][] x = features(300);
    double[] y = labels(x, Math::ceil);
    double[] weights = IntStream.range(0, 300).mapToDouble(i -> 1 + i % 3).toArray();
    Model model =
        Coppice.train(
            Table.of(x, y).withWeights(weights),
            options("objective=survival:cox num_round=200 max_depth=1 lambda=0"));
    double[] margins = Coppice.scorer(model).margins(x, new double[300]);
    ToDoubleFunction<double[]> loss =
        m -> {
          double sum = 0;
          double events = 0;
          for (int i = 0; i < 300; i++) {
            int event = i;
            double atRisk =
                IntStream.range(0, 300)
                    .filter(j -> Math.abs(y[j]) >= y[event])
                    .mapToDouble(j -> weights[j] * Math.exp(m[j]))
                    .sum();
            sum += y[i] > 0 ? weights[i] * (Math.log(atRisk) - m[i]) : 0;
            events += y[i] > 0 ? weights[i] : 0;
          }
          return sum / events;
        };
    assertThat(model.summary().history().get(199).training().get("cox-nloglik"))
        .isCloseTo(loss.applyAsDouble(margins), within(1e-12));
    for (double shift : new double[] {-0.02, 0.02}) {
      double[] moved =
          IntStream.range(0, 300)
              .mapToDouble(i -> margins[i] + (x[i][0] > 4 ? shift : 0))
              .toArray();
      assertThat(loss.applyAsDouble(moved)).isGreaterThan(loss.applyAsDouble(margins));
    }
  }

  @Test
  void coxOnMoreTimesThanItKeepsApartIsTheSameInAnyPartsAndFindsTheEffect() {
    double[][] x = features(50_000);
    double[] y = labels(x, time -> time);
    List<Integer> order = Synthetic.shuffled(IntStream.range(0, y.length).boxed().toList(), 1);
    Table parts =
        Table.of(
            Header.ofNumbers(2),
            IntStream.range(0, 5)
                .mapToObj(
                    p ->
                        RowSource.of(
                            order.subList(10_000 * p, 10_000 * (p + 1)),
                            (i, row) -> row.addAll(x[i]).label(y[i])))
                .toList());
    TrainingOptions options = options("objective=survival:cox num_round=15 eta=0.5 max_depth=4");
    Model model = Coppice.train(Table.of(x, y), options);
    assertThat(file(Coppice.train(parts, options))).isEqualTo(file(model));
    Scorer scorer = Coppice.scorer(model);
    assertThat(Math.log(scorer.score(new double[] {7, 1}) / scorer.score(new double[] {2, 1})))
        .isCloseTo(1, within(0.1));
  }

  @Test
  void aNegativeLabelIsATimeWithNoUpperBound() {
    double[][] x = features(500);
    double[] y = labels(x, time -> time);
    Table bounded =
        Table.of(x, DoubleStream.of(y).map(Math::abs).toArray())
            .withUpperBounds(
                DoubleStream.of(y)
                    .map(label -> label > 0 ? label : Double.POSITIVE_INFINITY)
                    .toArray());
    TrainingOptions options = options("objective=survival:aft num_round=10");
    assertThat(Coppice.train(bounded, options).trees())
        .isEqualTo(Coppice.train(Table.of(x, y), options).trees());
  }

  @Test
  void aModelThatHadUpperBoundsIsNotMeasuredWithoutThem() {
    Table named =
        Table.of(
            new Header(Header.ofNumbers(1).features(), "label", null, null, "latest"),
            List.of(RowSource.of(List.of(1, 2), (i, row) -> row.add(0, i).label(i).upperBound(3))));
    Model model = Coppice.train(named, options("objective=survival:aft num_round=2"));
    ArrayTable bare = Table.of(new double[][] {{1}, {2}}, new double[] {1, 2});
    assertThat(Coppice.evaluate(model, bare.withUpperBounds(new double[] {3, 3})))
        .isEqualTo(Coppice.evaluate(model, named));
    assertThatThrownBy(() -> Coppice.evaluate(model, bare))
        .hasMessageContaining("would count as an event");
  }

  @Test
  void labelsAndMetricsThatDoNotFitAreRefused() {
    double[][] x = {{1}, {2}};
    Table censored = Table.of(x, new double[] {3, -4});
    Table bounded = Table.of(x, new double[] {3, 4}).withUpperBounds(new double[] {3, 2});
    Map<String, Runnable> refusals =
        Map.of(
            "no less than the label",
                () -> Coppice.train(bounded, options("objective=survival:aft")),
            "only the objective survival:aft", () -> Coppice.train(bounded, options("")),
            "a time above 0",
                () ->
                    Coppice.train(
                        Table.of(x, new double[] {3, 0}), options("objective=survival:aft")),
            "no event",
                () ->
                    Coppice.train(
                        Table.of(x, new double[] {-3, -4}), options("objective=survival:cox")),
            "every row is censored",
                () ->
                    Coppice.train(
                        Table.of(x, new double[] {-3, -4}), options("objective=survival:aft")),
            "cannot measure censored",
                () -> Coppice.train(censored, options("objective=survival:aft eval_metric=rmse")),
            "gblinear cannot",
                () -> Coppice.train(censored, options("objective=survival:cox booster=gblinear")));
    refusals.forEach(
        (message, call) ->
            assertThatThrownBy(call::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message));
  }
}
