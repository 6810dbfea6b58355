package coppice.spark;

import coppice.table.Row;
import java.io.Serializable;

/** Writes an element of an RDD into an empty row. It is sent to the executors. */
@FunctionalInterface
public interface RowWriter<T> extends Serializable {
  /** Adds the element's features and sets its label, and whatever else it has. */
  void write(T element, Row row);
}
