package coppice.spark.rdd;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import coppice.error.BadInputException;
import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectOutput;
import java.io.Serializable;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.util.KnownSizeEstimation;
import org.jspecify.annotations.Nullable;

/**
 * The one class that Coppice hands to Spark to cache, shuffle, broadcast or return. It holds a
 * value, a user's mistake or nothing, and writes itself alike under Java serialisation and Kryo.
 *
 * <p>A mistake travels as a value because Spark would retry an exception, and log it as a stack
 * trace.
 */
public final class Parcel implements Externalizable, KryoSerializable, KnownSizeEstimation {
  private static final long serialVersionUID = 1L;

  private record Mistake(int partition, String message) implements Serializable {}

  private @Nullable Object content;
  private long bytes;
  private boolean isResult;

  /** For the serialisers, and the zero of a merge. */
  public Parcel() {}

  /** {@code bytes} is what Spark accounts for the value in memory. */
  static Parcel of(Object value, long bytes) {
    Parcel parcel = new Parcel();
    parcel.content = value;
    parcel.bytes = bytes;
    return parcel;
  }

  static Parcel ofResult(Object value, long bytes) {
    Parcel parcel = of(value, bytes);
    parcel.isResult = true;
    return parcel;
  }

  static Parcel ofMistake(BadInputException mistake) {
    return of(new Mistake(TaskContext.getPartitionId(), String.valueOf(mistake.getMessage())), 0);
  }

  /** What {@code work} makes, or its mistake. */
  static Parcel attempt(Supplier<Parcel> work) {
    try {
      return work.get();
    } catch (BadInputException mistake) {
      return ofMistake(mistake);
    }
  }

  /** The value; a mistake is thrown. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  <T> T open() {
    if (content instanceof Mistake mistake) {
      throw new BadInputException(mistake.message());
    }
    return (T) requireNonNull(content);
  }

  /** The values merged, or the mistake of the earliest partition. */
  <R> Parcel merge(Parcel other, BinaryOperator<R> merge) {
    if (content == null || other.content == null) {
      return content == null ? other : this;
    }
    if (content instanceof Mistake mine) {
      return other.content instanceof Mistake theirs && theirs.partition() < mine.partition()
          ? other
          : this;
    }
    return other.content instanceof Mistake
        ? other
        : ofResult(requireNonNull(merge.apply(this.<R>open(), other.<R>open())), bytes);
  }

  @Override
  public long estimatedSize() {
    return 64 + bytes;
  }

  private byte[] encode() {
    return Codec.encode(new Object[] {content, bytes, isResult}, isResult);
  }

  private void decode(byte[] encoded) {
    Object[] fields = (Object[]) Codec.decode(encoded);
    content = fields[0];
    bytes = (Long) fields[1];
    isResult = (Boolean) fields[2];
  }

  @Override
  public void writeExternal(ObjectOutput out) throws IOException {
    out.writeObject(encode());
  }

  @Override
  public void readExternal(ObjectInput in) throws IOException, ClassNotFoundException {
    decode((byte[]) in.readObject());
  }

  @Override
  public void write(Kryo kryo, Output out) {
    byte[] encoded = encode();
    out.writeInt(encoded.length);
    out.writeBytes(encoded);
  }

  @Override
  public void read(Kryo kryo, Input in) {
    decode(in.readBytes(in.readInt()));
  }
}
