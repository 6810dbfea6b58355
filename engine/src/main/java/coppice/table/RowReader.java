package coppice.table;

/** One pass over some rows. */
public interface RowReader extends AutoCloseable {
  /** Fills the empty {@code row} with the next row, or returns false at the end. */
  boolean next(Row row);

  /** Where the latest row lies, for messages: "churn.csv line 12". */
  String place();

  @Override
  default void close() {}
}
