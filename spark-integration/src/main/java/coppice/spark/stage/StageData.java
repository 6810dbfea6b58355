package coppice.spark.stage;

import coppice.fit.binning.PooledLevels;
import coppice.fit.dataset.Fitted;
import coppice.model.Dialect;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.model.TrainingSummary;
import coppice.read.value.Numbers;
import coppice.serve.format.JsonReader;
import coppice.serve.format.JsonWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * All that a fitted stage holds beside its Params.
 *
 * @param widths the number of features in each column that it was fitted on; empty if it was loaded
 *     from a model file
 * @param classNames those that a StringIndexer gave the label; else empty
 * @param warnings those of its fit, for a Spark Connect client to fetch; they are not saved
 */
public record StageData(
    Fitted fitted,
    int[] widths,
    List<String> classNames,
    List<String> warnings,
    Compilations compilations)
    implements Serializable {
  StageData(Fitted fitted, int[] widths, List<String> classNames, List<String> warnings) {
    this(fitted, widths, classNames, warnings, new Compilations());
  }

  public static StageData of(Model model) {
    return new StageData(Fitted.of(model), new int[0], List.of(), List.of());
  }

  /** A model of no features and no trees, for a stage that Spark makes only to learn its class. */
  public static StageData placeholder(StageKind kind) {
    List<String> classes = kind.classifies() ? List.of("0", "1") : List.of();
    Schema schema =
        new Schema(
            List.of(), true, Double.NaN, Dialect.COPPICE, "label", classes, null, null, List.of());
    TrainingSummary summary = new TrainingSummary(Map.of(), 0, 0, List.of());
    return of(new Model(schema, "none", Link.IDENTITY, List.of(0.0), List.of(), summary));
  }

  /** The same for a model that was made of this one. */
  public StageData with(Model other) {
    return new StageData(
        new Fitted(other, fitted.pooled(), fitted.converged()), widths, classNames, List.of());
  }

  public Model model() {
    return fitted.model();
  }

  /** Writes all but the model. */
  void write(OutputStream out) throws IOException {
    PooledLevels pooled = fitted.pooled();
    try (JsonWriter json = new JsonWriter(out)) {
      json.object(
          () -> {
            json.name("converged").flag(fitted.converged());
            json.name("widths")
                .array(Arrays.stream(widths).boxed().toList(), width -> json.integer(width));
            json.name("class_names").array(classNames, json::text);
            json.name("uncounted")
                .array(
                    pooled.uncounted().stream().sorted().toList(),
                    feature -> json.integer(feature));
            json.name("pooled")
                .object(
                    () -> {
                      for (Map.Entry<Integer, long[]> feature : pooled.hashes().entrySet()) {
                        json.name(feature.getKey().toString())
                            .array(
                                Arrays.stream(feature.getValue()).boxed().toList(), json::integer);
                      }
                    });
          });
    }
  }

  static StageData read(Model model, InputStream in) throws IOException {
    var read =
        new Object() {
          boolean converged = true;
          List<Integer> widths = List.of();
          List<String> classNames = List.of();
          List<Integer> uncounted = List.of();
          final Map<Integer, long[]> pooled = new TreeMap<>();
        };
    try (JsonReader json = new JsonReader(in)) {
      json.object(
          name -> {
            switch (name) {
              case "converged" -> read.converged = json.flag();
              case "widths" -> read.widths = json.list(json::integer);
              case "class_names" -> read.classNames = json.list(json::text);
              case "uncounted" -> read.uncounted = json.list(json::integer);
              case "pooled" ->
                  json.object(
                      feature ->
                          read.pooled.put(
                              (int) Numbers.parse(feature),
                              json.list(json::count).stream()
                                  .mapToLong(Long::longValue)
                                  .toArray()));
              default -> json.skip();
            }
          });
    }
    return new StageData(
        new Fitted(
            model, new PooledLevels(read.pooled, Set.copyOf(read.uncounted)), read.converged),
        read.widths.stream().mapToInt(Integer::intValue).toArray(),
        read.classNames,
        List.of());
  }
}
