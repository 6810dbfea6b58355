package coppice.local.report;

import coppice.fit.binning.RowScan;
import coppice.fit.dataset.Fitted;
import coppice.fit.dataset.Input;
import coppice.fit.execution.Shared;
import coppice.fit.parameter.Parameters;
import coppice.model.Evaluation;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.HeldOut;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.read.value.Numbers;
import coppice.read.value.Times;
import coppice.score.Scorer;
import coppice.table.Header;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A page about a model and some labelled rows. */
public final class ReportPage {
  private static final int FIRST_TREES = 2;
  private static final int MOST_NOTES = 40;

  private final Model model;
  private final ScoredModels models;
  private final Observations seen;
  private final String rows;
  private final Map<String, Double> metrics;

  /** What the page leads with, if anything. */
  private final @Nullable HeldOut heldOut;

  private final List<String> notes;

  /** A heading and a line for each slice; empty if there are none. */
  private final List<List<String>> slices;

  private ReportPage(
      ScoredModels models,
      @Nullable HeldOut heldOut,
      Observations seen,
      String rows,
      Map<String, Double> metrics,
      List<List<String>> slices,
      List<String> notes) {
    this.slices = slices;
    this.model = models.model();
    this.models = models;
    this.heldOut = heldOut;
    this.seen = seen;
    this.rows = rows;
    this.metrics = metrics;
    this.notes = notes;
  }

  /**
   * Reads a fit's rows once more: its validation rows if it {@code validates} on such, else all.
   * Those are scored by the automatic mode's folds, if it has any.
   */
  public static ReportPage ofTraining(
      Fitted fitted,
      Input input,
      RowScan.Rules rules,
      boolean validates,
      String table,
      List<String> notes) {
    Model model = fitted.model();
    ScoredModels models = new ScoredModels(model, validates ? null : fitted.folds());
    Map<String, Double> metrics = new LinkedHashMap<>();
    List<RoundMetrics> history = model.summary().history();
    history.stream()
        .filter(round -> round.round() == (model.isLinear() ? history.size() : model.rounds()))
        .forEach(
            round -> {
              round.validation().forEach((name, value) -> metrics.put("validation " + name, value));
              round.training().forEach((name, value) -> metrics.put("training " + name, value));
            });
    return new ReportPage(
        models,
        model.summary().heldOut(),
        observe(models, input, rules, validates),
        validates
            ? "the validation rows"
            : models.folds() != null
                ? "held-out rows of " + table + ", each scored by a fit that did not see it"
                : table + ", which it was trained on, so they flatter it",
        metrics,
        List.of(),
        notes);
  }

  /** Reads an evaluation's rows once more. {@code by} names the column of its slices. */
  public static ReportPage ofEvaluation(
      Model model,
      Evaluation evaluation,
      Input input,
      Header header,
      Parameters parameters,
      String table,
      String by,
      List<String> notes) {
    ScoredModels models = new ScoredModels(model, null);
    return new ReportPage(
        models,
        null,
        observe(
            models, input, new RowScan.Rules(header, parameters, model.schema().dialect()), false),
        table,
        evaluation.metrics(),
        evaluation.slices().isEmpty() ? List.of() : sliceTable(by, evaluation),
        notes);
  }

  /** A heading, and a line for each slice. */
  public static List<List<String>> sliceTable(String by, Evaluation evaluation) {
    return Stream.concat(
            Stream.of(
                Stream.concat(Stream.of(by, "rows"), evaluation.metrics().keySet().stream())
                    .toList()),
            evaluation.slices().entrySet().stream()
                .map(
                    own ->
                        Stream.concat(
                                Stream.of(
                                    own.getKey().isEmpty() ? "(missing)" : own.getKey(),
                                    Html.brief((double) own.getValue().rows())),
                                own.getValue().metrics().values().stream().map(Html::brief))
                            .toList()))
        .toList();
  }

  private static Observations observe(
      ScoredModels models, Input input, RowScan.Rules rules, boolean validates) {
    try (Shared<ObserveTask.Subject> subject =
        input.sources().share(new ObserveTask.Subject(models, rules, validates))) {
      return input.sources().run(new ObserveTask(subject));
    }
  }

  /** The stream stays the caller's to close. */
  public void write(OutputStream out) throws IOException {
    Page.write(model.schema().label(), body(), out);
  }

  private Html body() {
    Scorer scorer = new Scorer(model);
    FitCharts fit = new FitCharts(model, seen);
    FeatureCharts features = new FeatureCharts(scorer, seen.shown());
    ProbeCharts probes = new ProbeCharts(scorer, List.copyOf(seen.sample.values()));
    List<Scorer> scorers = models.folds() == null ? List.of(scorer) : models.scorers();
    return Html.tag(
        "main",
        header(),
        Html.section("Predictions", "grid", fit.predictions(scorers)),
        Html.section(
            "Slices",
            "grid one",
            slices.isEmpty()
                ? List.of()
                : List.of(
                    Html.card(
                        "By " + slices.get(0).get(0),
                        "",
                        Html.table(slices.get(0), slices.stream().skip(1))))),
        Html.section(
            "Actual and expected",
            "grid three",
            seen.experience == null ? List.of() : seen.experience.charts(model)),
        Html.section("Thresholds", "grid one", fit.thresholds()),
        Html.section(
            "Features",
            "grid two",
            Stream.concat(
                    probes.permutationImportance(scorers).stream(), features.overview().stream())
                .toList()),
        Html.section("Partial dependence", "grid three", probes.partialDependence()),
        Html.section("Effects of the main features", "grid three", features.effects()),
        Html.section(
            "Training",
            "grid three",
            Stream.of(
                    Stream.ofNullable(models.folds())
                        .map(own -> FitCharts.heldOutCurve(own.curve())),
                    fit.learningCurves().stream(),
                    Stream.of(parameters()))
                .flatMap(cards -> cards)
                .toList()),
        Html.section(
            model.isLinear() ? "Coefficients" : "The first trees",
            "grid one",
            model.isLinear()
                ? List.of(coefficients())
                : IntStream.range(0, Math.min(FIRST_TREES, model.trees().size()))
                    .mapToObj(t -> TreePicture.of(model, t))
                    .toList()),
        Html.section(
            "The table",
            "grid one",
            Stream.concat(Stream.of(columns()), Stream.of(notes()).filter(card -> !notes.isEmpty()))
                .toList()));
  }

  private Html header() {
    Map<String, Double> tiles = new LinkedHashMap<>(metrics);
    tiles.put("rows", (double) seen.rows);
    tiles.put("features", (double) model.schema().inputs().size());
    tiles.put(
        model.isLinear() ? "terms" : "trees",
        (double) (model.terms().size() + model.trees().size()));
    return Html.tag(
        "header",
        Html.tag("h1", Html.text(model.schema().label(), 200)),
        Html.tag(
            "p",
            Html.text(
                "A Coppice model, " + model.objective() + ". The charts are of " + rows + ".",
                500)),
        heldOut == null ? Html.EMPTY : heldOutTiles(heldOut),
        Html.styled(
            "div",
            "tiles",
            Html.join(
                tiles.entrySet().stream().map(own -> tile(own.getValue(), own.getKey(), "")))));
  }

  private static Html heldOutTiles(HeldOut held) {
    return Html.join(
        Stream.of(
            Html.styled(
                "div",
                "tiles",
                Html.join(
                    held.metrics().entrySet().stream()
                        .map(
                            own ->
                                tile(
                                    own.getValue(),
                                    "held-out " + own.getKey(),
                                    "a constant guess: "
                                        + Html.brief(
                                            held.constant()
                                                .getOrDefault(own.getKey(), Double.NaN)))))),
            Html.tag(
                "p",
                Html.text(
                    "Means of "
                        + Numbers.count(held.folds(), "fold")
                        + " with "
                        + Numbers.count(held.rows(), "row")
                        + (held.by().isEmpty() ? "" : " (" + held.by() + ")")
                        + ". Those rows also chose the settings, which flatters them; a cross-validation gives a figure free of that."))));
  }

  private static Html tile(double value, String name, String remark) {
    return Page.tile(Html.brief(value), name, remark);
  }

  private Html parameters() {
    return Html.card(
        "Parameters",
        "All others have their defaults.",
        Html.table(
            List.of("Name", "Value"),
            model.summary().parameters().entrySet().stream()
                .map(entry -> List.of(entry.getKey(), entry.getValue()))));
  }

  private Html coefficients() {
    int outputs = Math.min(Observations.MOST_CLASSES, model.outputs());
    List<String> classes = model.schema().classes();
    return Html.card(
        "By term",
        model.terms().size() < Observations.MOST_COLUMNS
            ? ""
            : "The first " + Observations.MOST_COLUMNS + ".",
        Html.table(
            Stream.concat(
                    Stream.of("Term"),
                    IntStream.range(0, outputs)
                        .mapToObj(
                            k -> classes.size() == model.outputs() ? classes.get(k) : "Estimate"))
                .toList(),
            model.coefficients().entrySet().stream()
                .limit(Observations.MOST_COLUMNS)
                .map(
                    term ->
                        Stream.concat(
                                Stream.of(term.getKey()),
                                term.getValue().stream().limit(outputs).map(Html::brief))
                            .toList())));
  }

  private Html columns() {
    List<Feature> inputs = model.schema().inputs();
    return Html.card(
        "Columns as they were read",
        inputs.size() > seen.missing.length
            ? "The first " + seen.missing.length + " of " + Html.brief(inputs.size()) + "."
            : "",
        Html.table(
            List.of("Column", "Read as", "Missing", "Values"),
            IntStream.range(0, seen.missing.length)
                .mapToObj(
                    f ->
                        List.of(
                            inputs.get(f).name(),
                            inputs.get(f).isCategorical()
                                ? "category"
                                : inputs.get(f).type().name().toLowerCase(Locale.ROOT),
                            Html.brief(
                                    Math.rint(
                                            1000.0
                                                * (double) seen.missing[f]
                                                / (double) Math.max(1, seen.rows))
                                        / 10)
                                + "%",
                            values(inputs.get(f), f)))));
  }

  private String values(Feature feature, int f) {
    if (feature.isHashed()) {
      return "categories, which the model knows by their hashes";
    } else if (feature.isCategorical()) {
      return Html.brief(feature.categories().size())
          + " in the model: "
          + feature.categories().stream().limit(6).collect(Collectors.joining(", "))
          + (feature.categories().size() > 6 ? ", …" : "");
    }
    DoubleFunction<String> text = feature.type() == FeatureType.TIME ? Times::text : Html::brief;
    boolean hasAbsent = seen.stored[f] < seen.rows;
    double least = hasAbsent ? Math.min(0, seen.least[f]) : seen.least[f];
    double greatest = hasAbsent ? Math.max(0, seen.greatest[f]) : seen.greatest[f];
    return least > greatest ? "none" : text.apply(least) + " to " + text.apply(greatest);
  }

  private Html notes() {
    return Html.card(
        "Notes",
        "",
        Html.tag(
            "ul",
            Html.join(
                notes.stream()
                    .limit(MOST_NOTES)
                    .map(note -> Html.tag("li", Html.text(note, 500))))));
  }
}
