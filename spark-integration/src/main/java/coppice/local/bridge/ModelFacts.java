package coppice.local.bridge;

import coppice.Coppice;
import coppice.ModelFormat;
import coppice.column.Inputs;
import coppice.error.BadInputException;
import coppice.message.Names;
import coppice.model.Feature;
import coppice.model.HeldOut;
import coppice.model.Importance;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.model.Schema;
import coppice.objective.Loss;
import coppice.objective.Losses;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
      case "parameters" -> model.summary().parameters();
      case "coefficients" -> model.coefficients();
      case "importances" -> model.importances(constant(Importance.class, "kind", request.get(1)));
      case "export" -> export(model, constant(ModelFormat.class, "format", request.get(1)));
      default -> throw new IllegalArgumentException("no such request: " + request);
    };
  }

  /** "classifier", "ranker" or "regressor". */
  public static String task(Model model) {
    if (!model.schema().classes().isEmpty()) {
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
    outline.put("base_margin", schema.baseMarginColumn());
    outline.put("exposure", schema.exposureColumn());
    outline.put("outputs", model.outputs());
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
