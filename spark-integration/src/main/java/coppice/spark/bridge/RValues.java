package coppice.spark.bridge;

import coppice.error.BadInputException;
import coppice.spark.FittedStage;
import coppice.training.CustomMetric;
import coppice.training.CustomObjective;
import coppice.training.RoundListener;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.sql.Dataset;

/** Converts between what sparklyr can carry, scalars and arrays, and what the stages hold. */
final class RValues {
  private static final Map<String, Class<?>> OBJECTS =
      Map.of(
          "evalDataset", Dataset.class,
          "initialModel", FittedStage.class,
          "customObj", CustomObjective.class,
          "customEval", CustomMetric.class,
          "listener", RoundListener.class);

  private RValues() {}

  /** R has no scalars apart from vectors of one, so a Param decides whether a value is a list. */
  static Object forParam(Param<?> param, Object value) {
    String name = param.name();
    Class<?> wanted = OBJECTS.get(name);
    if (wanted != null && !wanted.isInstance(value)) {
      throw new BadInputException(
          name
              + " must be "
              + switch (name) {
                case "evalDataset" -> "a tbl_spark";
                case "initialModel" -> "a fitted model";
                default -> "a Java object that implements " + wanted.getName();
              });
    } else if (value instanceof FittedStage stage && wanted != null) {
      return stage.coppiceModel();
    } else if (name.endsWith("BoundsOnIntercepts")) {
      return Vectors.dense(numbers(name, value));
    } else if (name.endsWith("BoundsOnCoefficients") && !(value instanceof Matrix)) {
      double[] row = numbers(name, value);
      return Matrices.dense(1, row.length, row);
    } else if (param instanceof DoubleArrayParam) {
      return numbers(name, value);
    } else if (param instanceof StringArrayParam) {
      return items(value);
    } else if (name.endsWith("Col") && !(value instanceof String)) {
      throw new BadInputException(name + " must be the name of one column");
    }
    return value instanceof scala.collection.Map ? map(value) : value;
  }

  /** An R environment, which sparklyr hands over as one of Scala's maps. */
  static Map<String, Object> map(Object environment) {
    Map<String, Object> map = new TreeMap<>();
    var entries = ((scala.collection.Map<?, ?>) environment).iterator();
    while (entries.hasNext()) {
      scala.Tuple2<?, ?> entry = entries.next();
      map.put(entry._1().toString(), entry._2());
    }
    return map;
  }

  private static List<Object> items(Object value) {
    return value.getClass().isArray()
        ? IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList()
        : List.of(value);
  }

  private static double[] numbers(String name, Object value) {
    if (value instanceof Matrix matrix) {
      return matrix.toArray();
    } else if (!items(value).stream().allMatch(Number.class::isInstance)) {
      throw new BadInputException(name + " must be numbers");
    }
    return items(value).stream().mapToDouble(item -> ((Number) item).doubleValue()).toArray();
  }

  /** A map as its names and its values, which keeps their order. */
  static Object[] named(Map<String, ?> map) {
    return new Object[] {
      map.keySet().toArray(String[]::new),
      map.values().stream()
          .map(value -> value instanceof List<?> list ? list.toArray() : value)
          .toArray()
    };
  }
}
