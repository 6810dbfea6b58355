package coppice.spark.frame;

import coppice.table.Row;
import coppice.table.RowReader;
import coppice.table.RowSource;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** The partitions of an RDD as the parts of a table. */
public final class RddParts {
  private RddParts() {}

  public static <T> JavaRDD<RowSource> of(JavaRDD<T> rows, RowFiller<T> writer) {
    return rows.mapPartitionsWithIndex(
        (partition, elements) ->
            List.<RowSource>of(() -> reader(partition, elements, writer)).iterator(),
        false);
  }

  private static <T> RowReader reader(int partition, Iterator<T> elements, RowFiller<T> writer) {
    RowReader reader = RowSource.<T>of(() -> elements, writer::write).open();
    return new RowReader() {
      @Override
      public boolean next(Row row) {
        return reader.next(row);
      }

      @Override
      public String place() {
        return "partition " + partition + ", " + reader.place();
      }
    };
  }
}
