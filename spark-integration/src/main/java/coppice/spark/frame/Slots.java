package coppice.spark.frame;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/** What Spark ML's metadata says of the features in a column. */
public final class Slots {
  private Slots() {}

  /** One for each slot of a vector, one for a number, or none. */
  static List<Attribute> attributes(StructField field) {
    if (field.dataType().equals(SQLDataTypes.VectorType())) {
      scala.Option<Attribute[]> attributes = AttributeGroup.fromStructField(field).attributes();
      return attributes.isDefined() ? List.of(attributes.get()) : List.of();
    }
    return field.dataType() instanceof NumericType && field.metadata().contains("ml_attr")
        ? List.of(Attribute.fromStructField(field))
        : List.of();
  }

  /** By slot, its name, made unique; empty for a slot that has none. */
  static List<String> names(List<Attribute> attributes) {
    Set<String> taken = new HashSet<>();
    List<String> names = new ArrayList<>();
    for (Attribute attribute : attributes) {
      names.add(attribute.name().isDefined() ? distinct(attribute.name().get(), taken) : "");
    }
    return names;
  }

  /** Spark's stages make up the names of slots, and may repeat one; it then gets _2, _3, .... */
  static String distinct(String name, Set<String> taken) {
    String free = name;
    for (int n = 2; !taken.add(free); n++) {
      free = name + "_" + n;
    }
    return free;
  }

  /** The names that an indexer has given the indices, if any. */
  static List<String> levels(Attribute attribute) {
    return attribute instanceof NominalAttribute nominal && nominal.values().isDefined()
        ? List.of(nominal.values().get())
        : List.of();
  }

  /** As {@link #levels(Attribute)}, for a column of numbers. */
  public static List<String> levels(StructField field) {
    List<Attribute> own = FrameColumn.isList(field) ? List.of() : attributes(field);
    return own.isEmpty() ? List.of() : levels(own.get(0));
  }
}
