package coppice.serve.format;

import coppice.model.Coverage;
import coppice.model.Model;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The coverage in a model file. Its spread is a whole model of its own. */
final class CoverageFormat {
  private CoverageFormat() {}

  static void write(Coverage coverage, JsonWriter json, JsonWriter.Element<Model> models)
      throws IOException {
    json.name("level").number(coverage.level());
    json.name("rows").integer(coverage.rows());
    Model spread = coverage.spread();
    if (spread == null) {
      json.name("least_probability").number(coverage.leastProbability());
      return;
    }
    json.name("bounds")
        .array(
            coverage.bounds(),
            own ->
                json.object(
                    () -> {
                      json.name("output").integer(own.output());
                      json.name("lower").number(own.lower());
                      json.name("upper").number(own.upper());
                      json.name("least").number(own.least());
                      json.name("most").number(own.most());
                    }));
    json.name("features").array(coverage.features(), feature -> json.integer(feature));
    json.name("spread").object(() -> models.write(spread));
  }

  static Coverage read(JsonReader json, JsonReader.Value<Model> models) throws IOException {
    var read =
        new Object() {
          @Nullable Double level;
          long rows;
          double leastProbability;
          List<Coverage.Bounds> bounds = List.of();
          List<Integer> features = List.of();
          @Nullable Model spread;
        };
    json.object(
        name -> {
          switch (name) {
            case "level" -> read.level = json.finite();
            case "rows" -> read.rows = json.count();
            case "least_probability" -> read.leastProbability = json.finite();
            case "bounds" -> read.bounds = json.list(() -> bounds(json));
            case "features" -> read.features = json.list(json::integer);
            case "spread" -> read.spread = models.read();
            default -> json.skip();
          }
        });
    return new Coverage(
        json.required(read.level, "level"),
        read.rows,
        read.leastProbability,
        read.bounds,
        read.spread,
        read.features);
  }

  private static Coverage.Bounds bounds(JsonReader json) throws IOException {
    Map<String, Double> numbers = json.map(json::number);
    ToDoubleFunction<String> field = name -> json.required(numbers.get(name), name);
    return new Coverage.Bounds(
        (int) field.applyAsDouble("output"),
        field.applyAsDouble("lower"),
        field.applyAsDouble("upper"),
        field.applyAsDouble("least"),
        field.applyAsDouble("most"));
  }
}
