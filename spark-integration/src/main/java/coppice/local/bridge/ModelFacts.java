package coppice.local.bridge;

import coppice.Coppice;
import coppice.ModelFormat;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.evaluation.Evaluator;
import coppice.fit.objective.Loss;
import coppice.fit.objective.Losses;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.model.Dialect;
import coppice.model.Drift;
import coppice.model.Evaluation;
import coppice.model.Feature;
import coppice.model.HeldOut;
import coppice.model.Importance;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.model.Schema;
import coppice.read.column.Inputs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers Python's and R's questions about a model, in values that {@link Json} can write. */
public final class ModelFacts {
  private ModelFacts() {}

  /** A request is a topic and its arguments, such as ["importances", "gain"]. */
  public static @Nullable Object answer(Model model, List<String> request) {
    return switch (request.get(0)) {
      case "outline" -> outline(model);
      case "history" -> history(model);
      case "held_out" -> heldOut(model.summary().heldOut());
      case "outputs" -> outputNames(model);
      case "groups" -> model.groups();
      case "trials" -> trials(model);
      case "parameters" -> model.summary().parameters();
      case "coefficients" -> model.coefficients();
      case "importances" -> model.importances(constant(Importance.class, "kind", request.get(1)));
      case "export" -> export(model, constant(ModelFormat.class, "format", request.get(1)));
      default -> throw new IllegalArgumentException("no such request: " + request);
    };
  }

  /**
   * A row for each trial of a search, the best first: its settings, its metric, "rounds" and
   * "dropped".
   */
  public static List<Map<String, Object>> trials(Model model) {
    return Stream.ofNullable(model.summary().heldOut())
        .flatMap(own -> own.trials().stream())
        .map(
            trial -> {
              Map<String, Object> row = new LinkedHashMap<>();
              trial
                  .settings()
                  .forEach(
                      (name, text) ->
                          row.put(
                              name,
                              Parameter.find(name, ParameterTable.all())
                                  .<Object>map(own -> own.parse(text))
                                  .orElse(text)));
              row.put(trial.metric(), trial.value());
              row.put("rounds", trial.rounds());
              row.put("dropped", trial.dropped());
              return row;
            })
        .toList();
  }

  /** What tells the outputs apart: their classes, labels or quantiles, or else their numbers. */
  public static List<String> outputNames(Model model) {
    List<String> classes = model.schema().classes();
    List<String> known =
        classes.isEmpty()
            ? Losses.of(model)
                .map(loss -> loss.outputNames(classes, Evaluator.parametersOf(model)))
                .orElse(List.of())
            : classes;
    return known.size() == model.outputs()
        ? known
        : IntStream.range(0, model.outputs()).mapToObj(Integer::toString).toList();
  }

  /** The rows and the metrics of each slice. */
  public static Map<String, Object> ofSlices(Evaluation evaluation) {
    Map<String, Object> slices = new LinkedHashMap<>();
    evaluation
        .slices()
        .forEach(
            (name, own) -> {
              Map<String, Object> values = new LinkedHashMap<>(Map.of("rows", own.rows()));
              values.putAll(own.metrics());
              slices.put(name, values);
            });
    return slices;
  }

  /** As {@code drift --json} prints it. */
  public static Map<String, Object> of(Drift drift) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("moved", drift.hasMoved());
    facts.put("rows", drift.rows());
    facts.put("threshold", drift.threshold());
    facts.put("features", drift.features().stream().map(ModelFacts::of).toList());
    facts.put("scores", drift.scores().stream().map(ModelFacts::of).toList());
    return facts;
  }

  public static Map<String, Object> of(Drift.Shift shift) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("name", shift.name());
    facts.put("shift", shift.shift());
    facts.put("shifted", shift.shifted());
    facts.put("reliance", shift.reliance());
    facts.put("missing", shift.missing());
    facts.put("missing_before", shift.missingBefore());
    facts.put("unseen", shift.unseen());
    facts.put("unseen_before", shift.unseenBefore());
    return facts;
  }

  /** "classifier", "ranker" or "regressor". */
  public static String task(Model model) {
    if (!model.schema().classes().isEmpty() || model.isMultiLabel()) {
      return "classifier";
    }
    return Losses.find(model.objective())
        .map(ModelFacts::task)
        .filter("ranker"::equals)
        .orElse("regressor");
  }

  static String task(Loss loss) {
    return loss.hasClasses()
        ? "classifier"
        : loss.kind() == Loss.Kind.RANKING ? "ranker" : "regressor";
  }

  /** A row for each round, as pandas takes them. */
  public static List<Map<String, Object>> history(Model model) {
    return model.summary().history().stream().map(ModelFacts::row).toList();
  }

  /** The constant that a user names in lower case, as the value of the argument {@code name}. */
  public static <E extends Enum<E>> E constant(Class<E> type, String name, String word) {
    List<String> words = Stream.of(type.getEnumConstants()).map(ModelFacts::word).toList();
    if (!words.contains(word)) {
      throw new BadInputException(
          name + " is " + Names.quote(word) + " but must be one of " + String.join(", ", words));
    }
    return Enum.valueOf(type, word.toUpperCase(Locale.ROOT));
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  static Map<String, Object> row(RoundMetrics metrics) {
    Map<String, Object> row = new LinkedHashMap<>(Map.of("round", metrics.round()));
    metrics.training().forEach((name, value) -> row.put("train-" + name, value));
    metrics.validation().forEach((name, value) -> row.put("valid-" + name, value));
    return row;
  }

  private static Map<String, @Nullable Object> outline(Model model) {
    Schema schema = model.schema();
    Map<String, @Nullable Object> outline = new LinkedHashMap<>();
    outline.put("task", task(model));
    outline.put("inputs", schema.inputNames());
    outline.put("types", schema.inputs().stream().map(input -> word(input.type())).toList());
    outline.put("named", !Inputs.of(model).areNumbered());
    outline.put("credited", schema.credited().stream().map(Feature::name).toList());
    outline.put("classes", schema.classes());
    outline.put("labels", schema.labels());
    outline.put("thresholds", schema.thresholds());
    outline.put("normal", model.link() == Link.NORMAL);
    outline.put("base_margin", schema.baseMarginColumn());
    outline.put("exposure", schema.exposureColumn());
    outline.put("outputs", model.outputs());
    outline.put("start", model.underRowMargins());
    outline.put("imported", schema.dialect() != Dialect.COPPICE);
    outline.put("rounds", model.rounds());
    return outline;
  }

  private static @Nullable Object heldOut(@Nullable HeldOut heldOut) {
    return heldOut == null
        ? null
        : Map.of("metrics", heldOut.metrics(), "constant", heldOut.constant());
  }

  private static Map<String, Object> export(Model model, ModelFormat format) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try {
      List<String> caveats = Coppice.export(model, format, file);
      return Map.of(
          "caveats", caveats, "file", Base64.getEncoder().encodeToString(file.toByteArray()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
