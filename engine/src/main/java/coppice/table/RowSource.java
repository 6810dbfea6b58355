package coppice.table;

import java.util.Iterator;
import java.util.function.BiConsumer;

/** A part of a table. Training reads it at least twice, and must find the same rows each time. */
@FunctionalInterface
public interface RowSource {
  /** Starts a pass over the rows. */
  RowReader open();

  /** The rows of {@code items}, each of which {@code writer} writes into an empty row. */
  static <T> RowSource of(Iterable<T> items, BiConsumer<? super T, Row> writer) {
    return () ->
        new RowReader() {
          private final Iterator<T> iterator = items.iterator();
          private long count;

          @Override
          public boolean next(Row row) {
            if (!iterator.hasNext()) {
              return false;
            }
            count++;
            writer.accept(iterator.next(), row);
            return true;
          }

          @Override
          public String place() {
            return "row " + count;
          }
        };
  }

  /** The same rows, each marked as a validation row. */
  default RowSource asValidation() {
    return () -> {
      RowReader reader = open();
      return new RowReader() {
        @Override
        public boolean next(Row row) {
          boolean found = reader.next(row);
          row.validation(true);
          return found;
        }

        @Override
        public String place() {
          return reader.place() + " (validation)";
        }

        @Override
        public void close() {
          reader.close();
        }
      };
    };
  }
}
