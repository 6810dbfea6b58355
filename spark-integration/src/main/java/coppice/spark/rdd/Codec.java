package coppice.spark.rdd;

import coppice.error.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.function.UnaryOperator;

/**
 * Java serialisation into bytes, whatever {@code spark.serializer} is: Kryo cannot build records.
 */
public final class Codec {
  private Codec() {}

  /**
   * Large arrays of bytes and floats go in {@link Attachments}. Arrays of longs take a byte for
   * each seven bits in use, which suits counts.
   */
  public static byte[] encode(Object value) {
    ByteArrayOutputStream stream = new ByteArrayOutputStream(1 << 12);
    Attachments attachments = new Attachments();
    write(
        value,
        own -> own instanceof long[] longs ? new Longs(longs) : attachments.replace(own),
        stream);
    return attachments.before(stream.toByteArray());
  }

  /** What {@link #encode} has made. The value may refer to the bytes. */
  public static Object decode(byte[] bytes) {
    return read(bytes, Attachments.end(bytes), value -> Attachments.resolve(value, bytes));
  }

  /** Plain Java serialisation, which holds no copy of the value. Leaves the stream open. */
  static void write(Object value, OutputStream stream) {
    write(value, UnaryOperator.identity(), stream);
  }

  private static void write(Object value, UnaryOperator<Object> replace, OutputStream stream) {
    try {
      ObjectOutputStream out = new Output(stream, replace);
      out.writeObject(value);
      out.flush();
    } catch (NotSerializableException e) {
      throw new BadInputException(
          "Spark cannot send "
              + e.getMessage()
              + " to the executors; a custom objective or metric, and all it refers to, must be Serializable",
          e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What {@link #write} has put at {@code offset}. */
  static Object read(byte[] bytes, int offset) {
    return read(bytes, offset, UnaryOperator.identity());
  }

  private static Object read(byte[] bytes, int offset, UnaryOperator<Object> resolve) {
    try {
      return new Source(new ByteArrayInputStream(bytes, offset, bytes.length - offset), resolve)
          .readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw unreadable(e);
    }
  }

  /** Leaves the stream open. */
  static Object read(InputStream stream) throws IOException {
    try {
      return new Source(stream, UnaryOperator.identity()).readObject();
    } catch (ClassNotFoundException e) {
      throw unreadable(e);
    }
  }

  private static IllegalStateException unreadable(Exception cause) {
    return new IllegalStateException(
        "cannot read what another JVM wrote; do all have the same jars?", cause);
  }

  /** Zigzag varints. */
  private static final class Longs implements Serializable {
    private static final long serialVersionUID = 1L;

    private transient long[] values;

    Longs(long[] values) {
      this.values = values;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
      out.writeInt(values.length);
      byte[] chunk = new byte[10 * Math.min(values.length, 1024)];
      for (int from = 0; from < values.length; from += 1024) {
        int size = 0;
        for (int i = from; i < Math.min(values.length, from + 1024); i++) {
          long rest = values[i] << 1 ^ values[i] >> 63;
          for (; rest >>> 7 != 0; rest >>>= 7) {
            chunk[size++] = (byte) (rest | 0x80);
          }
          chunk[size++] = (byte) rest;
        }
        out.writeInt(size);
        out.write(chunk, 0, size);
      }
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      values = new long[in.readInt()];
      byte[] chunk = new byte[10 * Math.min(values.length, 1024)];
      for (int i = 0; i < values.length; ) {
        int size = in.readInt();
        in.readFully(chunk, 0, size);
        for (int at = 0; at < size; i++) {
          long zigzag = 0;
          int shift = 0;
          for (; chunk[at] < 0; shift += 7) {
            zigzag |= (chunk[at++] & 0x7FL) << shift;
          }
          zigzag |= (long) chunk[at++] << shift;
          values[i] = zigzag >>> 1 ^ -(zigzag & 1);
        }
      }
    }

    private Object readResolve() {
      return values;
    }
  }

  private static final class Output extends ObjectOutputStream {
    private final UnaryOperator<Object> replace;

    Output(OutputStream out, UnaryOperator<Object> replace) throws IOException {
      super(out);
      this.replace = replace;
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object value) {
      return replace.apply(value);
    }
  }

  /** Finds users' classes too, which Spark puts in the thread's class loader. */
  private static final class Source extends ObjectInputStream {
    private final UnaryOperator<Object> resolve;

    Source(InputStream in, UnaryOperator<Object> resolve) throws IOException {
      super(in);
      this.resolve = resolve;
      enableResolveObject(true);
    }

    @Override
    protected Object resolveObject(Object value) {
      return resolve.apply(value);
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass type)
        throws IOException, ClassNotFoundException {
      try {
        return Class.forName(type.getName(), false, Thread.currentThread().getContextClassLoader());
      } catch (ClassNotFoundException e) {
        return super.resolveClass(type);
      }
    }
  }
}
