package coppice.spark.stage;

import coppice.spark.rdd.Broadcasts;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The latest compiled forms of one fitted model, which a stage shares with its copies. Spark copies
 * a stage for each transform that has a ParamMap, and Spark Connect for every transform.
 */
final class Compilations implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Enough for a few settings in turn; a sweep of many must not fill the heap. */
  private static final int MOST = 4;

  /** The most recently used first. */
  private transient @Nullable Deque<Compilation> latest;

  /** The model under some values of the Params that change its scores. */
  static final class Compilation {
    final CompiledModel compiled;
    private final Object[] values;
    private @Nullable SparkContext sentTo;
    private Broadcasts.@Nullable Handle<CompiledModel> handle;

    private Compilation(Object[] values, CompiledModel compiled) {
      this.values = values;
      this.compiled = compiled;
    }

    boolean isFor(Object[] others) {
      return Arrays.deepEquals(values, others);
    }

    /** One broadcast serves all the frames that are scored with it. */
    synchronized Broadcasts.Handle<CompiledModel> broadcast(SparkContext spark) {
      if (handle == null || sentTo != spark) {
        handle = Broadcasts.of(spark, compiled);
        sentTo = spark;
      }
      return handle;
    }
  }

  synchronized Compilation of(Object[] values, Supplier<CompiledModel> compile) {
    Deque<Compilation> known = latest == null ? new ArrayDeque<>() : latest;
    latest = known;
    Compilation found =
        known.stream()
            .filter(own -> own.isFor(values))
            .findFirst()
            .orElseGet(() -> new Compilation(values, compile.get()));
    known.remove(found);
    known.addFirst(found);
    if (known.size() > MOST) {
      known.removeLast();
    }
    return found;
  }
}
