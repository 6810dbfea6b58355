package coppice.spark.frame;

import coppice.error.BadInputException;
import coppice.model.Offset;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.types.StructType;

/** A frame's column of offsets: a number, or a vector or an array with one for each output. */
public record OffsetColumn(FrameColumn column, Offset offset) implements Serializable {

  /** Refuses a column of another type. */
  public static OffsetColumn of(FrameColumn column, Offset offset, StructType schema) {
    if (!List.of(FrameColumn.Kind.NUMBER, FrameColumn.Kind.ARRAY, FrameColumn.Kind.VECTOR)
        .contains(column.kind())) {
      throw new BadInputException(
          offset
              + " cannot have the type "
              + schema.apply(column.name()).dataType().simpleString());
    }
    return new OffsetColumn(column, offset);
  }

  /** The base margins of a row that has these values. */
  public double[] margins(double[] values) {
    return Arrays.stream(values).map(offset::margin).toArray();
  }
}
