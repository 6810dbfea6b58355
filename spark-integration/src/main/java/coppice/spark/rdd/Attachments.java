package coppice.spark.rdd;

import coppice.fit.execution.ByteRange;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Carries a value's large arrays, and each {@link ByteRange}, beside its object stream, which would
 * copy them several times. The bytes are: four that say where the stream starts, the attachments,
 * and the stream.
 */
final class Attachments {
  /** A shorter array stays in the stream. */
  private static final int LEAST_LENGTH = 1 << 10;

  private enum Kind {
    RANGE,
    BYTES,
    FLOATS
  }

  /** What stands in the stream for an attachment. */
  private record Place(Kind kind, int offset, int length) implements Serializable {}

  /** Each is a range or an array of floats. */
  private final List<Object> values = new ArrayList<>();

  private int end = Integer.BYTES;

  /** What to write to the stream for an object. */
  Object replace(Object value) {
    if (value instanceof ByteRange range) {
      return attach(Kind.RANGE, range, range.length());
    } else if (value instanceof byte[] bytes && bytes.length >= LEAST_LENGTH) {
      return attach(Kind.BYTES, new ByteRange(bytes, 0, bytes.length), bytes.length);
    } else if (value instanceof float[] floats && floats.length >= LEAST_LENGTH) {
      return attach(Kind.FLOATS, floats, Math.multiplyExact(Float.BYTES, floats.length));
    }
    return value;
  }

  private Place attach(Kind kind, Object value, int length) {
    values.add(value);
    end = Math.addExact(end, length);
    return new Place(kind, end - length, length);
  }

  /** The attachments and then the stream. */
  byte[] before(byte[] stream) {
    byte[] bytes = new byte[Math.addExact(end, stream.length)];
    ByteBuffer all = buffer(bytes).putInt(end);
    for (Object value : values) {
      if (value instanceof ByteRange range) {
        all.put(range.array(), range.offset(), range.length());
      } else {
        float[] floats = (float[]) value;
        all.asFloatBuffer().put(floats);
        all.position(all.position() + Float.BYTES * floats.length);
      }
    }
    all.put(stream);
    return bytes;
  }

  /** Where the stream starts. */
  static int end(byte[] all) {
    return buffer(all).getInt();
  }

  /** What an object of the stream stands for. */
  static Object resolve(Object value, byte[] all) {
    if (!(value instanceof Place place)) {
      return value;
    }
    return switch (place.kind) {
      case RANGE -> new ByteRange(all, place.offset, place.length);
      case BYTES -> Arrays.copyOfRange(all, place.offset, place.offset + place.length);
      case FLOATS -> {
        float[] floats = new float[place.length / Float.BYTES];
        buffer(all).position(place.offset).asFloatBuffer().get(floats);
        yield floats;
      }
    };
  }

  private static ByteBuffer buffer(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
