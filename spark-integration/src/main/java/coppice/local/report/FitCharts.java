package coppice.local.report;

import coppice.base.message.Names;
import coppice.fit.objective.Loss;
import coppice.fit.objective.Losses;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.read.value.Numbers;
import coppice.score.Scorer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How well a model fits: its learning curves, and its predictions against the labels. */
final class FitCharts {
  private static final double NARROW = 270;
  private static final double WIDE = 400;

  private final Model model;
  private final Observations seen;

  FitCharts(Model model, Observations seen) {
    this.model = model;
    this.seen = seen;
  }

  List<Html> learningCurves() {
    List<RoundMetrics> history = model.summary().history();
    return history.stream()
        .flatMap(
            round ->
                Stream.concat(
                    round.training().keySet().stream(), round.validation().keySet().stream()))
        .distinct()
        .limit(6)
        .map(metric -> curve(metric, history))
        .toList();
  }

  /** {@code trial} has the rounds of the automatic mode's best trial, each with one metric. */
  static Html heldOutCurve(List<RoundMetrics> trial) {
    String metric = trial.get(0).validation().keySet().iterator().next();
    List<double[]> points =
        trial.stream()
            .map(
                own ->
                    new double[] {own.round(), own.validation().getOrDefault(metric, Double.NaN)})
            .toList();
    return Html.card(
        "Held-out curve: " + metric,
        "The search's best setting. The model goes about as far as the best round, in smaller steps.",
        new Plot(
                new Axis("round of the search", 0, Math.max(5, trial.size()), false),
                Axis.of(metric, points.stream().mapToDouble(point -> point[1]), false),
                WIDE)
            .line("c1", points)
            .svg());
  }

  private Html curve(String metric, List<RoundMetrics> history) {
    Function<Function<RoundMetrics, Map<String, Double>>, List<double[]>> points =
        rows ->
            history.stream()
                .filter(round -> rows.apply(round).containsKey(metric))
                .map(
                    round ->
                        new double[] {
                          round.round(), rows.apply(round).getOrDefault(metric, Double.NaN)
                        })
                .toList();
    List<double[]> training = points.apply(RoundMetrics::training);
    List<double[]> validation = points.apply(RoundMetrics::validation);
    Axis values =
        Axis.of(
            metric,
            Stream.concat(training.stream(), validation.stream()).mapToDouble(point -> point[1]),
            false);
    Plot plot =
        new Plot(
                new Axis("round", 0, Math.max(5, history.get(history.size() - 1).round()), false),
                values,
                WIDE)
            .line("c0", training)
            .line("c1", validation);
    boolean stopped = !model.isLinear() && model.rounds() < history.get(history.size() - 1).round();
    Map<String, String> keys = new TreeMap<>(Map.of("training", "c0", "validation", "c1"));
    keys.keySet().removeIf(name -> (name.equals("training") ? training : validation).isEmpty());
    return Html.card(
        "Learning curve: " + metric,
        stopped ? "The model keeps round " + model.rounds() + "." : "",
        Html.legend(keys),
        (stopped ? plot.guide(model.rounds(), values.low(), model.rounds(), values.high()) : plot)
            .svg());
  }

  List<Html> predictions(List<Scorer> scorers) {
    return seen.scores.length == 0
        ? regression(scorers)
        : List.of(
            byClass(
                "ROC",
                "Each threshold's share of hits against its false alarms.",
                "false positive rate",
                "true positive rate",
                ScoreCounts::roc,
                true),
            byClass(
                "Precision and recall",
                "How right the model is as it finds more of a class.",
                "recall",
                "precision",
                ScoreCounts::precisionByRecall,
                false),
            byClass(
                "Calibration",
                "Tenths of the rows, by their probability.",
                "predicted probability",
                "observed share",
                ScoreCounts::calibration,
                true),
            model.isMultiLabel() ? Html.EMPTY : confusion());
  }

  /** For a classifier of two classes. Of thresholds that flag the same rows, the first is shown. */
  List<Html> thresholds() {
    if (seen.scores.length != 1) {
      return List.of();
    }
    Map<ScoreCounts.Outcomes, Double> outcomes = new LinkedHashMap<>();
    DoubleStream.of(
            0.001, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99)
        .forEach(threshold -> outcomes.putIfAbsent(seen.scores[0].at(threshold), threshold));
    return List.of(
        Html.card(
            "By threshold",
            "What it would do to take a row for "
                + Names.quote(model.schema().classes().get(1))
                + " from this probability on.",
            Html.table(
                List.of(
                    "Threshold",
                    "Rows taken",
                    "Precision",
                    "Recall",
                    "False positive rate",
                    "F1",
                    "Accuracy"),
                outcomes.entrySet().stream()
                    .filter(own -> own.getKey().hits() + own.getKey().falseAlarms() > 0)
                    .map(own -> cells(own.getValue(), own.getKey())))));
  }

  private static List<String> cells(double threshold, ScoreCounts.Outcomes of) {
    double taken = of.hits() + of.falseAlarms();
    double all = taken + of.misses() + of.passes();
    return Stream.concat(
            Stream.of(Html.brief(threshold)),
            DoubleStream.of(
                    taken / all,
                    of.hits() / taken,
                    of.hits() / (of.hits() + of.misses()),
                    of.falseAlarms() / (of.falseAlarms() + of.passes()),
                    2 * of.hits() / (taken + of.hits() + of.misses()),
                    (of.hits() + of.passes()) / all)
                .mapToObj(
                    share ->
                        Double.isNaN(share)
                            ? "undefined"
                            : String.format(Locale.ROOT, "%.1f%%", 100 * share)))
        .toList();
  }

  private Html byClass(
      String title,
      String caption,
      String x,
      String y,
      Function<ScoreCounts, List<double[]>> points,
      boolean diagonal) {
    Plot plot = new Plot(Axis.unit(x), Axis.unit(y), NARROW);
    Map<String, String> keys = new LinkedHashMap<>();
    for (int k = 0; k < seen.scores.length; k++) {
      List<double[]> curve = points.apply(seen.scores[k]);
      plot.line("c" + k, curve).dots("c" + k, curve.size() <= 10 ? curve : List.of());
      keys.put(
          model.isMultiLabel()
              ? model.schema().labels().get(k)
              : model.schema().classes().get(model.outputs() == 1 ? 1 : k),
          "c" + k);
    }
    return Html.card(
        title, caption, (diagonal ? plot.guide(0, 0, 1, 1) : plot).svg(), Html.legend(keys));
  }

  private Html confusion() {
    double[][] cells = seen.confusion;
    IntFunction<Html> name =
        k ->
            Html.tag(
                "th",
                Html.text(
                    k == cells.length - 1 && model.schema().classes().size() > cells.length
                        ? "others"
                        : model.schema().classes().get(k),
                    12));
    Html rows =
        Html.join(
            IntStream.range(0, cells.length)
                .mapToObj(
                    actual ->
                        Html.tag(
                            "tr",
                            name.apply(actual),
                            Html.join(
                                Arrays.stream(cells[actual])
                                    .mapToObj(
                                        weight ->
                                            Html.tag(
                                                "td",
                                                List.of(
                                                    "style",
                                                    "background:rgba(31,160,110,"
                                                        + Math.rint(
                                                                60
                                                                    * weight
                                                                    / Math.max(
                                                                        Double.MIN_NORMAL,
                                                                        Arrays.stream(cells[actual])
                                                                            .sum()))
                                                            / 100
                                                        + ")"),
                                                Html.text(Html.brief(weight))))))));
    return Html.card(
        "Confusion matrix",
        "Rows are actual classes, and columns predicted ones.",
        Html.styled(
            "table",
            "matrix",
            Html.tag(
                "tr", Html.tag("th"), Html.join(IntStream.range(0, cells.length).mapToObj(name))),
            rows));
  }

  private List<Html> regression(List<Scorer> scorers) {
    Optional<Loss> loss = Losses.of(model);
    boolean survival = loss.filter(Loss::hasCensoredLabels).isPresent();
    int output = model.centralOutputs()[0];
    List<double[]> pairs =
        seen.shown().stream()
            .filter(row -> !survival || row.label() > 0)
            .map(
                row ->
                    new double[] {
                      scorers.get(row.judge())
                          .predict(row.toRow(), new double[model.outputs()])[output],
                      row.label()
                    })
            .toList();
    String caption =
        (pairs.size() < seen.scored ? "A sample of " : "")
            + Numbers.count(pairs.size(), "row")
            + (!model.schema().labels().isEmpty()
                ? ", for " + Names.quote(model.schema().labels().get(0)) + "."
                : model.outputs() > 1 && model.link() != Link.NORMAL
                    ? ", for the middle output."
                    : survival ? " with a known time." : ".");
    Axis predicted = Axis.of("predicted", pairs.stream().mapToDouble(pair -> pair[0]), false);
    if (loss.filter(Loss::onlyOrders).isPresent() || model.objective().contains("rank")) {
      String label = survival ? "time" : "grade";
      return List.of(
          Html.card(
              "Score against " + label,
              caption,
              new Plot(
                      predicted,
                      Axis.of(label, pairs.stream().mapToDouble(pair -> pair[1]), false),
                      WIDE)
                  .dots("c0", pairs)
                  .svg()));
    }
    Axis both = Axis.of("predicted", pairs.stream().flatMapToDouble(Arrays::stream), false);
    List<double[]> residuals =
        pairs.stream().map(pair -> new double[] {pair[0], pair[1] - pair[0]}).toList();
    Axis error =
        Axis.of("actual - predicted", residuals.stream().mapToDouble(pair -> pair[1]), false);
    double[] counts = new double[30];
    residuals.forEach(
        pair -> counts[(int) Math.min(counts.length - 1, error.share(pair[1]) * counts.length)]++);
    Plot histogram =
        new Plot(
            error,
            new Axis("rows", 0, 1.05 * Math.max(1, Arrays.stream(counts).max().orElse(1)), false),
            WIDE);
    double step = (error.high() - error.low()) / counts.length;
    for (int bin = 0; bin < counts.length; bin++) {
      histogram.box(
          "c0",
          error.low() + (bin + 0.06) * step,
          error.low() + (bin + 0.94) * step,
          0,
          counts[bin]);
    }
    return List.of(
        Html.card(
            "Predicted against actual",
            caption,
            new Plot(both, new Axis("actual", both.low(), both.high(), false), WIDE)
                .dots("c0", pairs)
                .guide(both.low(), both.low(), both.high(), both.high())
                .svg()),
        Html.card(
            "Residuals",
            caption,
            new Plot(predicted, error, WIDE)
                .dots("c0", residuals)
                .guide(predicted.low(), 0, predicted.high(), 0)
                .svg()),
        Html.card("Spread of the residuals", caption, histogram.svg()));
  }
}
