package coppice.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rows and settings to train with.
 *
 * @param settings by XGBoost's names, as NAME=VALUE between spaces. With classes and with ranking,
 *     LightGBM's smaller hessians make it step further at one eta, so it has its own, {@code
 *     lightgbm_eta}.
 * @param training and {@code test} make their rows at a share of the full size
 */
record Workload(
    String name,
    String settings,
    boolean isPublic,
    DoubleFunction<Rows> training,
    DoubleFunction<Rows> test) {
  static final String USUAL = "objective=binary:logistic num_round=100 eta=0.1 max_depth=6 ";
  private static final BiFunction<Long, Integer, Rows> DENSE = dense(DenseRows.WIDTH);

  /** Those whose ratios are summed up in a geometric mean. */
  static final List<Workload> EVERYDAY =
      List.of(
          drawn("dense", USUAL, 1_000_000, DENSE),
          drawn(
              "sampled",
              USUAL + "max_depth=8 subsample=0.7 colsample_bytree=0.5",
              400_000,
              dense(100)),
          new Workload(
              "rare",
              USUAL + "max_depth=8 eval_metric=auc",
              false,
              share -> SyntheticRows.rare(0, (int) (600_000 * share)),
              share -> SyntheticRows.rare(DenseRows.FIRST_TEST_ROW, (int) (150_000 * share))),
          drawn(
              "revenue",
              USUAL + "objective=reg:squarederror min_child_weight=20",
              600_000,
              SyntheticRows::revenue),
          drawn("small", USUAL + "num_round=500 eta=0.03", 10_000, dense(50)),
          drawn(
              "medium",
              USUAL + "num_round=300 eta=0.05 max_depth=5 colsample_bytree=0.3 eval_metric=auc",
              40_000,
              dense(300)),
          new Workload(
              "ids",
              USUAL + "max_depth=8",
              true,
              share -> PublicRows.houston(false),
              share -> PublicRows.houston(true)));

  private static final List<Workload> OTHERS =
      List.of(
          drawn("dense-8m", USUAL, 8_000_000, DENSE),
          drawn("deep", USUAL + "max_depth=10", 1_000_000, DENSE),
          drawn(
              "lossguide",
              USUAL + "max_depth=0 grow_policy=lossguide max_leaves=255",
              1_000_000,
              DENSE),
          drawn("wide", USUAL, 100_000, dense(1000)),
          drawn("sparse", USUAL, 1_000_000, SyntheticRows::sparse),
          new Workload(
              "categorical",
              USUAL + "max_depth=10",
              true,
              share -> PublicRows.airline(false),
              share -> PublicRows.airline(true)),
          drawn(
              "multiclass",
              USUAL
                  + "objective=multi:softprob num_class=7 num_round=50 eta=0.1714 lightgbm_eta=0.1",
              500_000,
              SyntheticRows::multiclass),
          new Workload(
              "ranking",
              USUAL + "objective=rank:ndcg eta=0.2 lightgbm_eta=0.1",
              true,
              share -> PublicRows.ranking("train", (int) (300_000 * share)),
              share -> PublicRows.ranking("test", 1)),
          drawn("gappy", USUAL + "objective=reg:squarederror", 1_000_000, SyntheticRows::gappy));

  /** The one that Coppice may sample; see {@link SamplingBenchmark}. */
  static final Workload LARGE =
      drawn("large", USUAL + "num_round=200", 4_000_000, SyntheticRows::bumps);

  /** The workloads that have one of these names, or are in "all", "everyday" or "sweep". */
  static List<Workload> named(List<String> names) {
    return Stream.of(EVERYDAY, OTHERS, Sweep.workloads())
        .flatMap(List::stream)
        .filter(
            own ->
                names.contains(own.name)
                    || (names.contains("everyday") && EVERYDAY.contains(own))
                    || names.contains(
                        EVERYDAY.contains(own) || OTHERS.contains(own) ? "all" : "sweep"))
        .toList();
  }

  static BiFunction<Long, Integer, Rows> dense(int width) {
    return (first, rows) -> SyntheticRows.dense(first, rows, width);
  }

  static Workload drawn(
      String name, String settings, int rows, BiFunction<Long, Integer, Rows> make) {
    return new Workload(
        name,
        settings,
        false,
        share -> make.apply(0L, (int) (rows * share)),
        share ->
            make.apply(
                DenseRows.FIRST_TEST_ROW, (int) (Math.min(rows, DenseRows.TEST_ROWS) * share)));
  }

  Workload with(String further) {
    return new Workload(name, (settings + " " + further).strip(), isPublic, training, test);
  }

  /** Whether the test rows are also measured in every round. */
  boolean validates() {
    return parameters().containsKey("eval_metric");
  }

  /** A later setting replaces an earlier one. */
  Map<String, String> parameters() {
    return Pattern.compile(" +")
        .splitAsStream(settings)
        .map(pair -> pair.split("=", 2))
        .filter(pair -> !pair[0].equals("lightgbm_eta"))
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1], (earlier, later) -> later));
  }

  /** The loss of predictions, row after row: log loss, RMSE, absolute error or 1 - NDCG@10. */
  double loss(Rows rows, double[] predictions) {
    double[] labels = rows.labels();
    int outputs = predictions.length / labels.length;
    IntStream all = IntStream.range(0, labels.length);
    return switch (requireNonNull(parameters().get("objective"))) {
      case "reg:absoluteerror" ->
          all.mapToDouble(i -> Math.abs(predictions[i] - labels[i])).average().orElseThrow();
      case "reg:squarederror", "count:poisson", "reg:tweedie" ->
          Math.sqrt(
              all.mapToDouble(i -> Math.pow(predictions[i] - labels[i], 2))
                  .average()
                  .orElseThrow());
      case "rank:ndcg" ->
          1
              - all.boxed().collect(Collectors.groupingBy(i -> rows.groups()[i])).values().stream()
                  .mapToDouble(
                      query ->
                          gain(query, labels, labels) == 0
                              ? 1
                              : gain(query, labels, predictions) / gain(query, labels, labels))
                  .average()
                  .orElseThrow();
      default ->
          -all.mapToDouble(
                  i ->
                      Math.log(
                          outputs > 1
                              ? predictions[i * outputs + (int) labels[i]]
                              : labels[i] == 1 ? predictions[i] : 1 - predictions[i]))
              .average()
              .orElseThrow();
    };
  }

  private static double gain(List<Integer> query, double[] labels, double[] scores) {
    List<Integer> top =
        query.stream().sorted(Comparator.comparingDouble(i -> -scores[i])).limit(10).toList();
    return IntStream.range(0, top.size())
        .mapToDouble(rank -> (Math.pow(2, labels[top.get(rank)]) - 1) / Math.log(rank + 2.0))
        .sum();
  }
}
