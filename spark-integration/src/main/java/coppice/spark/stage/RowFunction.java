package coppice.spark.stage;

import coppice.spark.rdd.Broadcasts;
import coppice.table.Row;
import java.io.Serializable;
import org.apache.spark.sql.api.java.UDF1;
import org.jspecify.annotations.Nullable;

/** A function of a frame's input columns, as a UDF. */
final class RowFunction<T> implements UDF1<org.apache.spark.sql.Row, T> {
  private static final long serialVersionUID = 1L;

  /** What is computed from a row. */
  interface Work<T> extends Serializable {
    T on(CompiledModel model, Row row);
  }

  private final Broadcasts.Handle<CompiledModel> handle;
  private final InputColumns columns;
  private final Work<T> work;

  /**
   * Each task has its own copy of this function, but the driver's may be called from several
   * threads.
   */
  private transient @Nullable Buffer buffer;

  private record Buffer(Thread owner, CompiledModel model, Row row) {}

  RowFunction(Broadcasts.Handle<CompiledModel> handle, InputColumns columns, Work<T> work) {
    this.handle = handle;
    this.columns = columns;
    this.work = work;
  }

  @Override
  public T call(org.apache.spark.sql.Row struct) {
    Buffer own = buffer;
    if (own == null || own.owner != Thread.currentThread()) {
      own = new Buffer(Thread.currentThread(), handle.get(), new Row(handle.get().inputs().size()));
      buffer = own;
    }
    own.row.clear();
    columns.fill(struct, own.model.inputs(), own.model.model.schema().notations(), own.row);
    return work.on(own.model, own.row);
  }
}
