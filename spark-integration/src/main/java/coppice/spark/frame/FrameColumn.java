package coppice.spark.frame;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.column.ColumnKind;
import coppice.read.column.Reading;
import coppice.read.value.Numbers;
import coppice.read.value.Times;
import coppice.table.Row;
import java.io.Serializable;
import java.sql.Timestamp;
import java.time.Duration;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A column of a frame, read from Spark's internal rows without boxing.
 *
 * @param ordinal its place in the projection that {@link #select} belongs to
 */
public record FrameColumn(String name, Kind kind, int ordinal) implements Serializable {

  private static final String SECONDS = "coppice.seconds";

  /** What the projection turns a column into. */
  public enum Kind {
    NUMBER,
    /** A number that spells a category. */
    NUMERAL,
    TEXT,
    ARRAY,
    VECTOR;

    public boolean isList() {
      return this == ARRAY || this == VECTOR;
    }
  }

  public static Kind kindOf(StructField field) {
    DataType type = field.dataType();
    Kind kind;
    if (type instanceof NumericType
        || isTime(field)
        || isDuration(field)
        || type.typeName().equals("void")) {
      kind = Kind.NUMBER;
    } else if (isString(field) || type.equals(DataTypes.BooleanType)) {
      kind = Kind.TEXT;
    } else if (type instanceof ArrayType array && array.elementType() instanceof NumericType) {
      kind = Kind.ARRAY;
    } else if (type.equals(SQLDataTypes.VectorType())) {
      kind = Kind.VECTOR;
    } else {
      throw new BadInputException(
          "the column "
              + Names.quote(field.name())
              + " has the type "
              + type.simpleString()
              + ", which Coppice does not read; cast it or leave it out");
    }
    return kind;
  }

  public static boolean isTime(StructField field) {
    return field.dataType().typeName().matches("date|timestamp(_ntz)?");
  }

  static boolean isDuration(StructField field) {
    return field.dataType() instanceof DayTimeIntervalType
        || (field.dataType() instanceof NumericType && field.metadata().contains(SECONDS));
  }

  /** The metadata that marks a column of numbers as a duration in seconds. */
  public static Metadata secondsMark() {
    return new MetadataBuilder().putBoolean(SECONDS, true).build();
  }

  /** What a column holds that is no list. */
  public static ColumnKind valuesOf(StructField field) {
    Kind kind = kindOf(field);
    String type = field.dataType().typeName();
    if (kind == Kind.TEXT) {
      return isString(field) ? ColumnKind.TEXT : ColumnKind.BOOLEANS;
    } else if (isTime(field) || isDuration(field)) {
      return isTime(field) ? ColumnKind.TIMES : ColumnKind.DURATIONS;
    } else if (type.equals("long")
        || (field.dataType() instanceof DecimalType own && own.scale() == 0)) {
      return ColumnKind.DIGITS;
    }
    return type.equals("void") ? ColumnKind.NOTHING : ColumnKind.NUMBERS;
  }

  /** What a column that is no list must become, to be read so. */
  public static Kind kindFor(StructField field, Reading reading) {
    if (reading == Reading.NUMBER) {
      return Kind.NUMBER;
    }
    // Spark would spell the category 7 as 7.0.
    return valuesOf(field) == ColumnKind.NUMBERS ? Kind.NUMERAL : Kind.TEXT;
  }

  public static boolean isString(StructField field) {
    return field.dataType().typeName().matches("string.*|(var)?char.*");
  }

  /** The length that a list's metadata gives, or -1. */
  public static int declaredWidth(StructField field) {
    return kindOf(field) == Kind.VECTOR ? AttributeGroup.fromStructField(field).size() : -1;
  }

  public static Column named(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  /**
   * Dates and timestamps become seconds since 1970. One without a time zone is taken as UTC. An
   * interval becomes its seconds.
   */
  public Column select(StructType schema) {
    // An interval is cast as a count of its last field.
    Column column =
        kind == Kind.NUMBER && schema.apply(name).dataType() instanceof DayTimeIntervalType
            ? named(name).cast("interval day to second").cast("decimal(25, 6)")
            : named(name);
    return switch (kind) {
      case NUMBER, NUMERAL ->
          (switch (schema.apply(name).dataType().typeName()) {
                case "date" -> functions.unix_date(column).multiply(86_400.0);
                case "timestamp_ntz" ->
                    functions.concat(column.cast("string"), functions.lit("Z")).cast("timestamp");
                default -> column;
              })
              .cast("double");
      case TEXT -> column.cast("string");
      case ARRAY -> column.cast("array<double>");
      case VECTOR -> column;
    };
  }

  /** As {@link #select}, for one value of a Row. A list stays as it is. */
  public Object convert(Object value) {
    if (kind != Kind.NUMBER && kind != Kind.NUMERAL) {
      return kind == Kind.TEXT ? value.toString() : value;
    } else if (value instanceof Number number) {
      return number.doubleValue();
    } else if (value instanceof Boolean flag) {
      return flag ? 1.0 : 0.0;
    } else if (value instanceof Duration length) {
      return Times.seconds(length.getSeconds(), length.getNano());
    }
    // Spark moves a Timestamp to the Julian calendar and the JVM's zone, which only it can undo.
    return value instanceof Timestamp time
        ? DateTimeUtils.fromJavaTimestamp(time) / 1e6
        : Times.of(value);
  }

  boolean isList() {
    return kind.isList();
  }

  /** A number or a list as an array; NaN if it is null. */
  double[] numbers(InternalRow row) {
    if (!isList() || row.isNullAt(ordinal)) {
      return new double[] {number(row)};
    }
    Row values = new Row(length(row));
    addTo(values, 0, values.width(), row);
    double[] numbers = new double[values.width()];
    for (int entry = 0; entry < values.size(); entry++) {
      numbers[values.feature(entry)] = values.number(entry);
    }
    return numbers;
  }

  double number(InternalRow row) {
    return row.isNullAt(ordinal) ? Double.NaN : row.getDouble(ordinal);
  }

  @Nullable String text(InternalRow row) {
    return row.isNullAt(ordinal) ? null : row.getUTF8String(ordinal).toString();
  }

  /** The length of an array or a vector that is not null. */
  int length(InternalRow row) {
    if (kind == Kind.ARRAY) {
      return row.getArray(ordinal).numElements();
    }
    InternalRow vector = vector(row);
    return isSparse(vector) ? vector.getInt(1) : vector.getArray(3).numElements();
  }

  /**
   * Adds the column as the {@code width} features from {@code first} on. A null list is all
   * missing.
   */
  void addTo(Row target, int first, int width, InternalRow row) {
    if (kind == Kind.NUMBER) {
      target.add(first, number(row));
    } else if (kind == Kind.TEXT) {
      target.add(first, text(row));
    } else if (row.isNullAt(ordinal)) {
      for (int i = 0; i < width; i++) {
        target.add(first + i, Double.NaN);
      }
    } else if (length(row) != width) {
      throw new BadInputException(
          Names.quote(name)
              + " has "
              + Numbers.count(length(row), "value")
              + " here, but "
              + width
              + " in other rows");
    } else if (kind == Kind.ARRAY) {
      addElements(target, first, null, row.getArray(ordinal));
    } else {
      InternalRow vector = vector(row);
      addElements(target, first, isSparse(vector) ? vector.getArray(2) : null, vector.getArray(3));
    }
  }

  private static void addElements(
      Row target, int first, @Nullable ArrayData indices, ArrayData values) {
    int count = values.numElements();
    if (indices == null && count == target.width() && hasNoNulls(values)) {
      target.addAll(values.toDoubleArray());
      return;
    }
    for (int i = 0; i < count; i++) {
      target.add(
          first + (indices == null ? i : indices.getInt(i)),
          values.isNullAt(i) ? Double.NaN : values.getDouble(i));
    }
  }

  private static boolean hasNoNulls(ArrayData values) {
    boolean any = false;
    for (int i = 0, count = values.numElements(); i < count; i++) {
      any |= values.isNullAt(i);
    }
    return !any;
  }

  /** Spark stores a vector as its type (0 if sparse), size, indices and values. */
  private InternalRow vector(InternalRow row) {
    return row.getStruct(ordinal, 4);
  }

  private static boolean isSparse(InternalRow vector) {
    return vector.getByte(0) == 0;
  }

  public static boolean isList(StructField field) {
    return field.dataType() instanceof ArrayType
        || field.dataType().equals(SQLDataTypes.VectorType());
  }
}
