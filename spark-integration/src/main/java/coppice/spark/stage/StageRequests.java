package coppice.spark.stage;

import coppice.Coppice;
import coppice.error.BadInputException;
import coppice.local.bridge.Json;
import coppice.local.bridge.ModelFacts;
import coppice.model.Drift;
import coppice.model.Evaluation;
import coppice.model.Model;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Answers a Spark Connect client's questions about a fitted stage.
 *
 * <p>The server lets a client call only a fixed list of methods, but {@code transform} is among
 * them. So the client adds the column {@link #COLUMN} to a frame, with the request in its metadata,
 * and {@code transform} returns the answer as numbered pieces of JSON. No request writes a file,
 * since a stored table could carry such a column too.
 */
final class StageRequests {
  private static final String COLUMN = "__coppice_request";

  /** Far below the server's limit on a message. */
  private static final int PIECE_CHARS = 1 << 20;

  /** The stages' own methods that the request "call" reaches. */
  private static final Set<String> METHODS =
      Set.of(
          "classes",
          "featureImportances",
          "predictLeaf",
          "coefficientMatrix",
          "interceptVector",
          "treeWeights",
          "getNumTrees",
          "totalNumNodes",
          "toDebugString",
          "evaluateEachIteration");

  private final Params stage;
  private final Scoring scoring;
  private final Dataset<?> frame;

  private StageRequests(Params stage, Scoring scoring, Dataset<?> frame) {
    this.stage = stage;
    this.scoring = scoring;
    this.frame = frame;
  }

  /**
   * The initialModel of a client, which sends it in the metadata of this column of the training
   * frame.
   */
  static final String INITIAL = "__coppice_initial";

  static Optional<Model> initialModel(Dataset<?> frame) {
    if (frame.schema().getFieldIndex(INITIAL).isEmpty()) {
      return Optional.empty();
    }
    byte[] file =
        Base64.getDecoder().decode(frame.schema().apply(INITIAL).metadata().getString("model"));
    try {
      return Optional.of(Coppice.load(new ByteArrayInputStream(file)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Empty unless the frame carries a request. */
  static Optional<Dataset<Row>> answer(Params stage, Scoring scoring, Dataset<?> frame) {
    if (frame.schema().getFieldIndex(COLUMN).isEmpty()) {
      return Optional.empty();
    }
    List<String> request =
        List.of(frame.schema().apply(COLUMN).metadata().getStringArray("request"));
    String json = Json.of(new StageRequests(stage, scoring, frame.drop(COLUMN)).answer(request));
    List<Row> pieces =
        IntStream.iterate(0, at -> at < json.length(), at -> at + PIECE_CHARS)
            .mapToObj(
                at ->
                    RowFactory.create(
                        at, json.substring(at, Math.min(json.length(), at + PIECE_CHARS))))
            .toList();
    return Optional.of(
        frame
            .sparkSession()
            .createDataFrame(pieces, new StructType().add("at", "int").add("json", "string")));
  }

  private @Nullable Object answer(List<String> request) {
    return switch (request.get(0)) {
      case "fit" ->
          Map.of(
              "set",
              params(true),
              "defaults",
              params(false),
              "warnings",
              scoring.data().warnings());
      case "converged" -> scoring.data().fitted().converged();
      case "report" ->
          StageEvaluation.text(
              new StageEvaluation(stage, scoring).page(frame, column(request))::write);
      case "evaluate" -> {
        Evaluation evaluation =
            new StageEvaluation(stage, scoring).evaluate(frame, column(request));
        yield column(request) == null ? evaluation.metrics() : ModelFacts.ofSlices(evaluation);
      }
      case "drift" -> {
        StageEvaluation own = new StageEvaluation(stage, scoring);
        Drift drift = own.drift(frame, Double.parseDouble(request.get(1)), null);
        yield Map.of(
            "drift", ModelFacts.of(drift), "page", StageEvaluation.text(own.page(drift)::write));
      }
      case "call" -> plain(call(request.get(1), request.subList(2, request.size())));
      case "register" -> {
        scoring.register(frame.sparkSession(), request.get(1));
        yield null;
      }
      default -> ModelFacts.answer(scoring.model(), request);
    };
  }

  private static @Nullable String column(List<String> request) {
    return request.size() < 2 || request.get(1).isEmpty() ? null : request.get(1);
  }

  /** The Params of plain values that are set, or else those that have their defaults. */
  private Map<String, Object> params(boolean set) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (Param<?> param : stage.params()) {
      if (stage.isDefined(param) && stage.isSet(param) == set) {
        Object value = stage.getOrDefault(param);
        if (!(value instanceof Vector || value instanceof Matrix)) {
          values.put(param.name(), value);
        }
      }
    }
    return values;
  }

  /** A frame among the method's arguments is the request's own, and a vector is all the texts. */
  private Object call(String name, List<String> texts) {
    Method method =
        Stream.of(stage.getClass().getMethods())
            .filter(own -> own.getName().equals(name) && METHODS.contains(name))
            .findFirst()
            .orElseThrow(
                () -> new BadInputException(name + " cannot be called over Spark Connect"));
    List<Object> arguments = new ArrayList<>();
    for (Class<?> type : method.getParameterTypes()) {
      arguments.add(
          type == Dataset.class
              ? frame
              : type == Vector.class
                  ? Vectors.dense(texts.stream().mapToDouble(Double::parseDouble).toArray())
                  : texts.get(0));
    }
    try {
      return method.invoke(stage, arguments.toArray());
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (IllegalAccessException e) {
      throw new LinkageError(name + " is not public", e);
    }
  }

  /** A vector or a matrix as the name of PySpark's class, and its constructor's arguments. */
  private static Object plain(Object value) {
    if (value instanceof SparseVector sparse) {
      return Map.of("SparseVector", List.of(sparse.size(), sparse.indices(), sparse.values()));
    } else if (value instanceof Vector dense) {
      return Map.of("DenseVector", List.of(dense.toArray()));
    }
    return value instanceof Matrix matrix
        ? Map.of("DenseMatrix", List.of(matrix.numRows(), matrix.numCols(), matrix.toArray()))
        : value;
  }
}
