package coppice.spark.frame;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.column.TableColumns;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Finds columns as Spark does: in any letter case, unless spark.sql.caseSensitive is set. */
public final class ColumnNames {
  private ColumnNames() {}

  /** As in Spark's own stages, the active session decides, since a schema has none. */
  private static boolean isCaseSensitive() {
    scala.Option<SparkSession> active = SparkSession.getActiveSession();
    scala.Option<SparkSession> session =
        active.isDefined() ? active : SparkSession.getDefaultSession();
    return session.isDefined()
        && Boolean.parseBoolean(session.get().conf().get("spark.sql.caseSensitive").strip());
  }

  /** The schema's columns, for a model's inputs to find theirs. */
  public static TableColumns of(StructType schema) {
    return new TableColumns("the frame", List.of(schema.fieldNames()), isCaseSensitive());
  }

  /** The column of just this name, or else the only one that has it in another case. */
  public static Optional<StructField> find(StructType schema, String name) {
    if (schema.getFieldIndex(name).isDefined()) {
      return Optional.of(schema.apply(name));
    }
    List<StructField> alike =
        Stream.of(schema.fields()).filter(field -> field.name().equalsIgnoreCase(name)).toList();
    return alike.size() == 1 && !isCaseSensitive() ? Optional.of(alike.get(0)) : Optional.empty();
  }

  /** As {@link #find}, but refuses a name that the schema lacks. */
  public static StructField field(StructType schema, String name) {
    return find(schema, name)
        .orElseThrow(
            () ->
                new BadInputException(
                    "the frame has no column "
                        + Names.quote(name)
                        + Names.hint(name, List.of(schema.fieldNames()))));
  }

  /** The schema with the wanted columns spelt as they are wanted. */
  public static StructType respelt(StructType schema, Collection<String> wanted) {
    Set<String> exact = Set.copyOf(wanted);
    Map<String, String> spellings = new HashMap<>();
    for (String name : wanted) {
      find(schema, name)
          .filter(field -> !exact.contains(field.name()))
          .ifPresent(field -> spellings.put(field.name(), name));
    }
    return new StructType(
        Stream.of(schema.fields())
            .map(
                field ->
                    new StructField(
                        spellings.getOrDefault(field.name(), field.name()),
                        field.dataType(),
                        field.nullable(),
                        field.metadata()))
            .toArray(StructField[]::new));
  }

  /** As {@link #respelt(StructType, Collection)}, for a frame. */
  public static Dataset<?> respelt(Dataset<?> frame, Collection<String> wanted) {
    StructType schema = respelt(frame.schema(), wanted);
    return schema.equals(frame.schema()) ? frame : frame.toDF(schema.fieldNames());
  }
}
