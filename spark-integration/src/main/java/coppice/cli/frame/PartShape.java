package coppice.cli.frame;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The columns that some of a table's files have.
 *
 * @param file the first of them
 */
record PartShape(String file, StructType schema) {
  private List<String> columns() {
    return List.of(schema.fieldNames());
  }

  /** Refuses a column whose types do not mix, and tells of one that some files lack. */
  static void checkTogether(List<PartShape> shapes, Consumer<String> notes) {
    Map<String, PartShape> firsts = new LinkedHashMap<>();
    for (PartShape shape : shapes) {
      for (StructField field : shape.schema.fields()) {
        if (field.dataType().equals(DataTypes.NullType)) {
          continue;
        }
        PartShape first = firsts.computeIfAbsent(field.name(), name -> shape);
        DataType type = first.schema.apply(field.name()).dataType();
        if (!kind(type).equals(kind(field.dataType()))) {
          throw new BadInputException(
              Names.quote(field.name())
                  + " is "
                  + type.simpleString()
                  + " in "
                  + first.file
                  + ", but "
                  + field.dataType().simpleString()
                  + " in "
                  + shape.file
                  + "; write it with one type");
        }
      }
    }
    for (PartShape shape : shapes) {
      Set<String> lacking = new LinkedHashSet<>(firsts.keySet());
      shape.columns().forEach(lacking::remove);
      if (!lacking.isEmpty()) {
        notes.accept("missing in parts such as " + shape.file + ": " + Names.list(lacking));
      }
    }
  }

  private static String kind(DataType type) {
    return type instanceof NumericType ? "number" : type.typeName();
  }

  /** Refuses files that lack a feature, and have a column in its place that the model lacks. */
  static void checkNotRenamed(List<PartShape> shapes, List<String> features) {
    for (PartShape shape : shapes) {
      for (PartShape other : shapes) {
        List<String> lost = other.without(shape).stream().filter(features::contains).toList();
        List<String> gained =
            shape.without(other).stream().filter(name -> !features.contains(name)).toList();
        if (!lost.isEmpty() && !gained.isEmpty()) {
          throw new BadInputException(
              shape.file
                  + " has "
                  + Names.list(gained)
                  + " where "
                  + other.file
                  + " has the feature "
                  + Names.list(lost)
                  + "; give a renamed column one name in all parts");
        }
      }
    }
  }

  private List<String> without(PartShape other) {
    Set<String> theirs = Set.copyOf(other.columns());
    return columns().stream().filter(name -> !theirs.contains(name)).toList();
  }
}
