package coppice.fit.metric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.fit.dataset.Block;
import coppice.model.Link;
import coppice.model.Model;
import coppice.score.Scorer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each metric of a real model against a plain calculation from the scorer's predictions. */
class MetricsTest {
  private record Scored(double y, double w, long group, double[] all) {
    double p() {
      return all[0];
    }
  }

  private static double mean(List<Scored> rows, ToDoubleFunction<Scored> value) {
    return rows.stream().mapToDouble(row -> row.w * value.applyAsDouble(row)).sum()
        / rows.stream().mapToDouble(Scored::w).sum();
  }

  private static double auc(List<Scored> rows, int positive, int output) {
    List<Scored> negatives = rows.stream().filter(row -> row.y != positive).toList();
    return mean(
        rows.stream().filter(row -> row.y == positive).toList(),
        a -> mean(negatives, b -> (1 + Math.signum(a.all[output] - b.all[output])) / 2));
  }

  /** Precision integrated over recall, in small steps through each set of tied rows. */
  private static double precisionArea(List<Scored> rows) {
    double area = 0;
    double hits = 0;
    double seen = 0;
    for (List<Scored> tied :
        new TreeMap<>(rows.stream().collect(Collectors.groupingBy(row -> -row.p()))).values()) {
      double weight = tied.stream().mapToDouble(Scored::w).sum();
      double gained = weight * mean(tied, Scored::y);
      for (double t = 0.00025; t < 1; t += 0.0005) {
        area += 0.0005 * gained * (hits + t * gained) / (seen + t * weight);
      }
      hits += gained;
      seen += weight;
    }
    return area / hits;
  }

  /** The mean over all orders of the rows that agree with the scores. */
  private static double overTies(
      List<Scored> ranked, List<Scored> rest, ToDoubleFunction<List<Scored>> metric) {
    double top = rest.stream().mapToDouble(Scored::p).max().orElse(0);
    return IntStream.range(0, rest.size())
        .filter(i -> rest.get(i).p() == top)
        .mapToDouble(
            i -> {
              List<Scored> others = new ArrayList<>(rest);
              return overTies(
                  Stream.concat(ranked.stream(), Stream.of(others.remove(i))).toList(),
                  others,
                  metric);
            })
        .average()
        .orElseGet(() -> metric.applyAsDouble(ranked));
  }

  private static double byGroup(List<Scored> rows, ToDoubleFunction<List<Scored>> metric) {
    return mean(
        rows.stream().collect(Collectors.groupingBy(Scored::group)).values().stream()
            .map(
                group ->
                    new Scored(
                        overTies(List.of(), group, metric),
                        group.stream().mapToDouble(Scored::w).average().orElseThrow(),
                        0,
                        new double[0]))
            .filter(group -> !Double.isNaN(group.y))
            .toList(),
        Scored::y);
  }

  private static double dcg(List<Scored> ranked, int top) {
    return IntStream.range(0, Math.min(top, ranked.size()))
        .mapToDouble(i -> (Math.pow(2, ranked.get(i).y) - 1) / Math.log(i + 2))
        .sum();
  }

  private static double ndcg(List<Scored> ranked, int top, double empty) {
    double ideal =
        dcg(ranked.stream().sorted(Comparator.comparingDouble(row -> -row.y)).toList(), top);
    return ideal == 0 ? empty : dcg(ranked, top) / ideal;
  }

  private static double averagePrecision(List<Scored> ranked, int top) {
    IntToDoubleFunction hits = end -> ranked.stream().limit(end).mapToDouble(Scored::y).sum();
    double all = hits.applyAsDouble(ranked.size());
    return all == 0
        ? 1
        : IntStream.range(0, Math.min(top, ranked.size()))
                .mapToDouble(i -> ranked.get(i).y * hits.applyAsDouble(i + 1) / (i + 1))
                .sum()
            / Math.min(top, all);
  }

  private static double pairsInOrder(List<Scored> ranked) {
    return IntStream.range(0, ranked.size())
        .boxed()
        .flatMapToDouble(
            i ->
                ranked.stream()
                    .skip(i)
                    .filter(row -> row.y != ranked.get(i).y)
                    .mapToDouble(row -> row.y < ranked.get(i).y ? 1 : 0))
        .average()
        .orElse(Double.NaN);
  }

  private static double plain(String metric, List<Scored> rows) {
    return switch (metric) {
      case "rmse" -> Math.sqrt(mean(rows, r -> Math.pow(r.y - r.p(), 2)));
      case "rmsle" -> Math.sqrt(mean(rows, r -> Math.pow(Math.log1p(r.y) - Math.log1p(r.p()), 2)));
      case "mae" -> mean(rows, r -> Math.abs(r.y - r.p()));
      case "mape" -> mean(rows, r -> Math.abs(r.y - r.p()) / r.y);
      case "mphe" -> mean(rows, r -> Math.hypot(1, r.y - r.p()) - 1);
      case "quantile" ->
          mean(
              rows,
              r ->
                  (Math.max(0.2 * (r.y - r.p()), 0.8 * (r.p() - r.y))
                          + Math.max(0.9 * (r.y - r.all[1]), 0.1 * (r.all[1] - r.y)))
                      / 2);
      case "logloss" -> mean(rows, r -> -Math.log(r.y == 1 ? r.p() : 1 - r.p()));
      case "error" -> mean(rows, r -> (r.p() > 0.5) == (r.y == 1) ? 0 : 1);
      case "error@0.7" -> mean(rows, r -> (r.p() > 0.7) == (r.y == 1) ? 0 : 1);
      case "merror" ->
          mean(rows, r -> r.all[(int) r.y] == Arrays.stream(r.all).max().orElseThrow() ? 0 : 1);
      case "mlogloss" -> mean(rows, r -> -Math.log(r.all[(int) r.y]));
      case "auc" ->
          rows.get(0).group >= 0
              ? byGroup(rows, MetricsTest::pairsInOrder)
              : rows.get(0).all.length == 1
                  ? auc(rows, 1, 0)
                  : IntStream.range(0, 3)
                      .mapToDouble(k -> auc(rows, k, k) * mean(rows, r -> r.y == k ? 1 : 0))
                      .sum();
      case "aucpr" -> precisionArea(rows);
      case "poisson-nloglik" ->
          mean(
              rows,
              r ->
                  r.p()
                      - r.y * Math.log(r.p())
                      + IntStream.rangeClosed(2, (int) r.y).mapToDouble(Math::log).sum());
      case "gamma-nloglik" -> mean(rows, r -> r.y / r.p() + Math.log(r.p()));
      case "gamma-deviance" ->
          mean(
              rows,
              r ->
                  2
                      * (Math.log((r.p() + 1e-6) / (r.y + 1e-6))
                          + (r.y + 1e-6) / (r.p() + 1e-6)
                          - 1));
      case "tweedie-nloglik@1.2" ->
          mean(rows, r -> r.y * Math.pow(r.p(), -0.2) / 0.2 + Math.pow(r.p(), 0.8) / 0.8);
      case "ndcg" -> byGroup(rows, ranked -> ndcg(ranked, 99, 1));
      case "ndcg@2-" -> byGroup(rows, ranked -> ndcg(ranked, 2, 0));
      case "map" -> byGroup(rows, ranked -> averagePrecision(ranked, 99));
      default -> byGroup(rows, ranked -> averagePrecision(ranked, 2));
    };
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      reg:gamma         | rmse,rmsle,mae,mape,mphe,gamma-nloglik,gamma-deviance
      count:poisson     | poisson-nloglik,tweedie-nloglik@1.2
      reg:quantileerror | quantile
      binary:logistic   | logloss,error,error@0.7,auc,aucpr
      multi:softprob    | merror,mlogloss,auc
      rank:ndcg         | ndcg,ndcg@2-,auc
      rank:map          | map,map@2
      """)
  void metricsEqualThePlainCalculation(String objective, String metrics) {
    // Shallow trees leave many ties, and groups of five keep the orders of those few.
    List<Sample> drawn = Synthetic.rows(600, objective, 1);
    List<Sample> rows =
        IntStream.range(0, 600)
            .mapToObj(
                i ->
                    new Sample(
                        drawn.get(i).numbers(),
                        drawn.get(i).colour(),
                        drawn.get(i).label(),
                        drawn.get(i).weight(),
                        objective.startsWith("rank") ? i / 5 : -1))
            .toList();
    Model model =
        Coppice.train(
            Synthetic.table(rows, 3),
            Synthetic.options(
                "num_round=2 eta=0.8 max_depth=2 quantile_alpha=0.2,0.9 objective="
                    + objective
                    + " eval_metric="
                    + metrics));
    Scorer scorer = Coppice.scorer(model);
    List<Scored> scored =
        rows.stream()
            .map(
                row ->
                    new Scored(
                        row.label(), row.weight(), row.group(), Synthetic.predict(scorer, row)))
            .toList();
    Map<String, Double> measured = model.summary().history().get(1).training();
    assertThat(String.join(",", measured.keySet())).isEqualTo(metrics);
    measured.forEach(
        (name, value) -> assertThat(value).as(name).isCloseTo(plain(name, scored), within(1e-7)));
  }

  @Test
  void theAucOfManyDistinctScoresIsWithinItsBound() {
    Random random = new Random(1);
    double[] scores = random.doubles(500_000).map(u -> Math.log(u / (1 - u))).sorted().toArray();
    double[] labels =
        Arrays.stream(scores)
            .map(score -> random.nextDouble() < 1 / (1 + Math.exp(-score)) ? 1 : 0)
            .toArray();
    double positives = Arrays.stream(labels).sum();
    double pairs = positives * (labels.length - positives);
    double exact =
        (IntStream.range(0, labels.length).mapToDouble(rank -> labels[rank] * (rank + 1)).sum()
                - positives * (positives + 1) / 2)
            / pairs;
    Block block = Block.ofLabels(labels.length, labels, new double[0]);
    Metric auc = new CurveMetric("auc", CurveMetric.Kind.AUC, 1);
    Tally tally = new Tally();
    auc.add(
        List.of(
            new ScoredBlock(
                block, new double[][] {scores}, Link.IDENTITY, 1, new MetricBuffers(), 0)),
        tally);
    ScoreCurve curve = tally.curves.get(0);
    double bound =
        IntStream.range(0, curve.keys().length)
                .mapToDouble(b -> (double) curve.positives()[b] * (double) curve.negatives()[b])
                .sum()
            / pairs
            / 2;
    assertThat(Math.abs(auc.value(tally) - exact)).isPositive().isLessThan(bound).isLessThan(1e-6);
    assertThat(bound).isLessThan(1e-4);
  }
}
