package coppice.spark.frame;

import coppice.table.Row;
import java.io.Serializable;

/** Writes an element of an RDD into an empty row; the internal form of the supported RowWriter. */
@FunctionalInterface
public interface RowFiller<T> extends Serializable {
  void write(T element, Row row);
}
