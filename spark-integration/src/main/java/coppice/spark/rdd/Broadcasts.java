package coppice.spark.rdd;

import coppice.fit.execution.Shared;
import java.io.Serializable;
import java.util.function.Supplier;
import org.apache.spark.SerializableWritable;
import org.apache.spark.SparkContext;
import org.apache.spark.broadcast.Broadcast;

/** Sends a value to each executor once, whatever {@code spark.serializer} is. */
public final class Broadcasts {
  private Broadcasts() {}

  /** A handle that tasks can carry. */
  public interface Handle<T> extends Supplier<T>, Serializable {}

  /** Spark frees the value when the handle is garbage. */
  public static <T extends Serializable> Handle<T> of(SparkContext spark, T value) {
    return shared(spark, value)::get;
  }

  /** Closing the handle, once, frees the value. */
  static <T extends Serializable> Shared<T> shared(SparkContext spark, T value) {
    try {
      return new Sent<>(
          spark.broadcast(
              new SerializableWritable<>(new Parcel(value)),
              ScalaBridge.tag(SerializableWritable.class)),
          spark);
    } catch (Exception failure) { // Spark wraps what serialising throws, in a checked exception.
      Jobs.throwIfMistake(failure);
      throw failure;
    }
  }

  /** A later application of this JVM numbers its broadcasts anew, and must not lose one to this. */
  private static final class Sent<T> implements Shared<T> {
    private static final long serialVersionUID = 1L;

    private final Broadcast<SerializableWritable<Parcel>> broadcast;
    private final transient SparkContext spark;

    Sent(Broadcast<SerializableWritable<Parcel>> broadcast, SparkContext spark) {
      this.broadcast = broadcast;
      this.spark = spark;
    }

    @Override
    public T get() {
      return broadcast.value().value().open();
    }

    @Override
    public void close() {
      if (!spark.isStopped()) {
        broadcast.destroy();
      }
    }
  }
}
