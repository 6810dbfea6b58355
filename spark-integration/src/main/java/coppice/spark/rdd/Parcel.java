package coppice.spark.rdd;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.hadoop.io.Writable;
import org.apache.spark.SerializableWritable;
import org.jspecify.annotations.Nullable;

/**
 * A value that Spark keeps as an object on an executor, in a broadcast or in its block store.
 * Everything else that Coppice hands to Spark is a {@code byte[]}.
 *
 * <p>A parcel goes inside a {@link SerializableWritable}. Spark registers that class with Kryo, and
 * it finds the parcel's class through the task's own class loader, so it works with {@code
 * spark.kryo.registrationRequired} and with a jar that only one session has. The value is written
 * as a stream, and spilling a shard takes no copy of it.
 */
public class Parcel implements Writable {
  private @Nullable Object value;

  /** For Hadoop, which then calls {@link #readFields}. */
  public Parcel() {}

  Parcel(Object value) {
    this.value = value;
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  final <T> T open() {
    return (T) requireNonNull(value);
  }

  /** {@link SerializableWritable} always passes its object stream. */
  @Override
  public void write(DataOutput out) throws IOException {
    Codec.write(open(), (OutputStream) out);
  }

  @Override
  public void readFields(DataInput in) throws IOException {
    value = Codec.read((InputStream) in);
  }
}
