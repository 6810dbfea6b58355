package coppice.fit.metric;

import coppice.base.math.PortableMath;
import coppice.base.message.Names;
import coppice.base.message.Remedy;
import coppice.error.BadInputException;
import coppice.fit.dataset.Intervals;
import coppice.fit.dataset.LabelRange;
import coppice.fit.metric.MeanMetric.RowValues;
import coppice.fit.objective.AftNoise;
import coppice.fit.objective.ExpressionLoss;
import coppice.fit.objective.LabelTotals;
import coppice.fit.objective.Loss;
import coppice.fit.objective.Losses;
import coppice.fit.objective.Target;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;
import coppice.read.value.Numbers;
import coppice.training.CustomMetric;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A metric's name, read and checked against what a model predicts.
 *
 * @param labels the labels for which it is defined
 * @param needsGroups whether it measures query groups
 */
public record MetricChoice(Metric metric, LabelRange labels, boolean needsGroups) {
  /** The name of the mean of the parameter loss. */
  public static final String OWN_LOSS = "loss";

  /** Every metric's name, without its {@code @} part. */
  public static final List<String> NAMES =
      List.of(
          "rmse",
          "rmsle",
          "mae",
          "mape",
          "mphe",
          "quantile",
          "logloss",
          "error",
          "merror",
          "mlogloss",
          "auc",
          "aucpr",
          "ks",
          "gini",
          "brier",
          "wape",
          "relative-rmse",
          "relative-mae",
          "relative-quantile",
          "ndcg",
          "map",
          "normal-nloglik",
          "poisson-deviance",
          "tweedie-deviance",
          "poisson-nloglik",
          "gamma-nloglik",
          "gamma-deviance",
          "tweedie-nloglik",
          "aft-nloglik",
          "interval-regression-accuracy",
          "cox-nloglik",
          OWN_LOSS);

  private static final Pattern SPELLING =
      Pattern.compile("([a-z]+(?:-[a-z]+){0,2})(?:@([0-9.]+))?(-?)");

  /** A name cut into its parts: ndcg, 5 and a minus for "ndcg@5-". The number is NaN if absent. */
  private record Spelling(String base, double number, boolean minus) {}

  public static MetricChoice of(CustomMetric custom) {
    return new MetricChoice(
        new MeanMetric(
            custom.name(), custom.higherIsBetter(), RowValues.each(custom::value), custom::finish),
        LabelRange.ANY,
        false);
  }

  /** Checks what can be checked before the rows are read. */
  public static void checkName(String name) {
    spell(name);
  }

  private static Spelling spell(String name) {
    Matcher parts = SPELLING.matcher(name);
    if (!parts.matches() || !NAMES.contains(parts.group(1))) {
      throw new BadInputException(
          "unknown metric " + Names.quote(name) + Names.hint(name.replaceAll("@.*", ""), NAMES));
    }
    String base = parts.group(1);
    double number = parts.group(2) == null ? Double.NaN : Numbers.parse(parts.group(2));
    boolean ranks = base.equals("ndcg") || base.equals("map");
    boolean numberFits =
        ranks
            ? Numbers.isWhole(number) && number >= 1
            : base.equals("error")
                ? number >= 0 && number <= 1
                : base.startsWith("tweedie") && number > 1 && number < 2;
    if ((parts.group(2) != null && !numberFits) || (!parts.group(3).isEmpty() && !ranks)) {
      throw new BadInputException(
          "the metric "
              + Names.quote(name)
              + " has a wrong ending; those that have one look like error@0.7, tweedie-nloglik@1.5, ndcg@5 or map@5-");
    }
    return new Spelling(base, number, !parts.group(3).isEmpty());
  }

  public static MetricChoice of(String name, Target target, Parameters parameters) {
    if (!target.labels().isEmpty()) {
      MetricChoice each = of(name, target.ofOneLabel(), parameters);
      if (each.needsGroups) {
        throw new BadInputException("the metric " + name + " takes one label");
      }
      return rows(
          new LabelsMetric(
              each.metric.name(), each.metric, IntStream.range(0, target.outputs()).toArray()),
          each.labels);
    }
    Spelling spelling = spell(name);
    Loss loss = target.loss();
    if (!fits(spelling.base(), target)) {
      List<String> fitting =
          NAMES.stream().filter(base -> !base.equals(OWN_LOSS) && fits(base, target)).toList();
      throw new BadInputException(
          "the metric "
              + name
              + " does not fit the objective "
              + loss.name()
              + ", which takes "
              + String.join(", ", fitting));
    }
    boolean plain = Double.isNaN(spelling.number());
    double slope = parameters.get(ParameterTable.HUBER_SLOPE);
    double threshold = plain ? 0.5 : spelling.number();
    double power =
        plain ? parameters.get(ParameterTable.TWEEDIE_VARIANCE_POWER) : spelling.number();
    double[] alphas = target.quantiles();
    int top = plain ? Integer.MAX_VALUE : (int) spelling.number();
    double empty = spelling.minus() ? 0 : 1;
    boolean exponential = parameters.get(ParameterTable.NDCG_EXP_GAIN);
    LabelRange unit = loss.kind() == Loss.Kind.MULTICLASS ? LabelRange.ANY : LabelRange.UNIT;
    return switch (spelling.base()) {
      case "rmse" -> rows(MeanMetric.root(name, RowLosses::squaredErrors), LabelRange.ANY);
      case "rmsle" ->
          rows(
              MeanMetric.root(name, RowValues.each((y, p) -> RowLosses.squaredLogError(y, p[0]))),
              LabelRange.ABOVE_MINUS_ONE);
      case "mae" -> mean(name, (y, p) -> Math.abs(p[0] - y), LabelRange.ANY);
      case "mape" -> mean(name, (y, p) -> Math.abs((p[0] - y) / y), LabelRange.ANY);
      case "mphe" -> mean(name, (y, p) -> RowLosses.pseudoHuber(y, p[0], slope), LabelRange.ANY);
      case "quantile" -> mean(name, (y, p) -> RowLosses.pinball(y, p, alphas), LabelRange.ANY);
      case "logloss" -> rows(MeanMetric.loss(name, RowLosses::logLosses), unit);
      case "error" -> mean(name, (y, p) -> p[0] > threshold ? 1 - y : y, unit);
      case "merror" -> mean(name, RowLosses::misclassified, LabelRange.ANY);
      case "mlogloss" -> rows(MeanMetric.loss(name, RowLosses::classLogLosses), LabelRange.ANY);
      case "poisson-nloglik" ->
          mean(name, (y, p) -> RowLosses.poisson(y, p[0]), LabelRange.NOT_NEGATIVE);
      case "gamma-nloglik" ->
          mean(name, (y, p) -> RowLosses.gamma(y, p[0]), LabelRange.NOT_NEGATIVE);
      case "gamma-deviance" ->
          mean(name, (y, p) -> RowLosses.gammaDeviance(y, p[0]), LabelRange.NOT_NEGATIVE);
      case "tweedie-nloglik" ->
          mean(
              plain ? name + "@" + Numbers.text(power) : name,
              (y, p) -> RowLosses.tweedie(y, p[0], power),
              LabelRange.NOT_NEGATIVE);
      case "poisson-deviance" ->
          mean(name, (y, p) -> RowLosses.poissonDeviance(y, p[0]), LabelRange.NOT_NEGATIVE);
      case "tweedie-deviance" ->
          mean(
              plain ? name + "@" + Numbers.text(power) : name,
              (y, p) -> RowLosses.tweedieDeviance(y, p[0], power),
              LabelRange.NOT_NEGATIVE);
      case "normal-nloglik" ->
          mean(name, (y, p) -> RowLosses.normal(y, p[0], p[1]), LabelRange.ANY);
      case "brier" -> mean(name, RowLosses::brier, unit);
      case "wape" ->
          rows(
              new RatioMetric(
                  name,
                  of("mae", target, parameters).metric,
                  mean(name, (y, p) -> Math.abs(y), LabelRange.ANY).metric),
              LabelRange.ANY);
      case "relative-rmse", "relative-mae", "relative-quantile" ->
          rows(
              new RelativeMetric(
                  name, of(name.replace("relative-", ""), target, parameters).metric),
              LabelRange.ANY);
      case "aft-nloglik" -> {
        AftNoise noise = AftNoise.of(parameters);
        yield mean(name, (y, p) -> noise.loss(y, PortableMath.log(p[0])), LabelRange.ANY);
      }
      case "interval-regression-accuracy" ->
          rows(
              new MeanMetric(
                  name,
                  true,
                  RowValues.each(
                      (y, p) -> p[0] >= Intervals.lower(y) && p[0] <= Intervals.upper(y) ? 1 : 0),
                  mean -> mean),
              LabelRange.ANY);
      case OWN_LOSS ->
          rows(
              new ExpressionMetric(
                  name,
                  ExpressionLoss.of(parameters)
                      .orElseThrow(
                          () -> new BadInputException("the metric loss needs the parameter loss"))
                      .expression()),
              LabelRange.ANY);
      case "cox-nloglik" -> rows(new CoxMetric(name), LabelRange.ANY);
      case "ndcg" ->
          groups(
              new GroupMetric(name, GroupMetric.Kind.NDCG, top, empty, exponential),
              Losses.RANKING.labels(parameters));
      case "map" ->
          groups(
              new GroupMetric(name, GroupMetric.Kind.MAP, top, empty, false),
              LabelRange.NOT_NEGATIVE);
      case "auc" ->
          loss.kind() == Loss.Kind.RANKING
              ? groups(
                  new GroupMetric(name, GroupMetric.Kind.AUC, top, empty, false), LabelRange.ANY)
              : rows(new CurveMetric(name, CurveMetric.Kind.AUC, target.outputs()), unit);
      default ->
          rows(
              new CurveMetric(
                  name,
                  CurveMetric.Kind.valueOf(spelling.base().toUpperCase(Locale.ROOT)),
                  target.outputs()),
              unit);
    };
  }

  /** What an evaluation measures beside the loss's usual metrics. */
  public static List<String> further(Target target) {
    Loss loss = target.loss();
    List<String> usual = loss.usualMetrics(target.outputs());
    return Stream.of(
            loss.kind() == Loss.Kind.BINARY && usual.contains("auc")
                ? List.of("ks", "gini")
                : List.<String>of(),
            usual.contains("logloss") || usual.contains("mlogloss")
                ? List.of("brier")
                : List.<String>of(),
            usual.contains("mae") ? List.of("wape") : List.<String>of(),
            usual.stream()
                .filter(name -> name.matches("(poisson|tweedie)-nloglik"))
                .map(name -> name.replace("nloglik", "deviance"))
                .toList())
        .flatMap(List::stream)
        .toList();
  }

  /**
   * This metric of several labels for each of them alone, as in rmse[sales]; none if there is one
   * label.
   */
  public Stream<MetricChoice> ofEach(List<String> names) {
    return metric instanceof LabelsMetric all
        ? IntStream.range(0, names.size())
            .mapToObj(
                k ->
                    rows(
                        new LabelsMetric(
                            all.name() + "[" + names.get(k) + "]", all.each(), new int[] {k}),
                        labels))
        : Stream.empty();
  }

  private static boolean fits(String base, Target target) {
    Loss loss = target.loss();
    boolean multiclass = loss.kind() == Loss.Kind.MULTICLASS;
    boolean single = target.outputs() == 1;
    return switch (base) {
      case "aft-nloglik", "interval-regression-accuracy", "cox-nloglik", "normal-nloglik" ->
          loss.usualMetrics(target.outputs()).contains(base);
      case "relative-rmse", "relative-mae", "relative-quantile" ->
          fits(base.replace("relative-", ""), target);
      case OWN_LOSS -> single;
      case "merror", "mlogloss" -> multiclass;
      case "brier" -> multiclass || loss.metricLink() == Link.LOGISTIC;
      case "auc", "aucpr", "ks", "gini" -> multiclass || single;
      case "logloss" -> loss.metricLink() == Link.LOGISTIC;
      case "error" -> loss.kind() == Loss.Kind.BINARY || loss.link() == Link.LOGISTIC;
      case "quantile" ->
          loss.kind() == Loss.Kind.REGRESSION
              && loss.link() != Link.NORMAL
              && target.outputs() == target.quantiles().length;
      case "ndcg", "map" -> single;
      case "rmse", "mae", "wape" ->
          (single || loss.link() == Link.NORMAL) && loss.kind() != Loss.Kind.RANKING;
      default -> single && loss.kind() == Loss.Kind.REGRESSION;
    };
  }

  private static MetricChoice mean(String name, MeanMetric.RowValue value, LabelRange labels) {
    return rows(MeanMetric.loss(name, RowValues.each(value)), labels);
  }

  private static MetricChoice rows(Metric metric, LabelRange labels) {
    return new MetricChoice(metric, labels, false);
  }

  private static MetricChoice groups(Metric metric, LabelRange labels) {
    return new MetricChoice(metric, labels, true);
  }

  /** Whether it knows what a negative survival label means. */
  public boolean takesCensoredLabels() {
    return List.of("aft-nloglik", "interval-regression-accuracy", "cox-nloglik")
        .contains(metric.name());
  }

  /** Checks the metric against the rows that it will measure. */
  public void check(LabelTotals totals) {
    totals.byLabel().forEach(this::check);
    if (totals.rows() == 0) {
      return;
    }
    if (needsGroups && totals.groups() == 0) {
      throw new BadInputException(
          "the metric " + metric.name() + " needs query groups; " + Remedy.GROUPS.text());
    }
    for (double label : new double[] {totals.min(), totals.max()}) {
      if (!labels.contains(label)) {
        throw labels.refuse(Numbers.text(label), "the metric " + metric.name());
      }
    }
  }
}
