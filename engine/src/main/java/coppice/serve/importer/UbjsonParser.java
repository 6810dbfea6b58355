package coppice.serve.importer;

import coppice.error.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;

/**
 * Parses Universal Binary JSON. What it allocates grows with the bytes read, never with a count.
 */
final class UbjsonParser {
  /** Stands for a container that declares no count, or no type. */
  private static final int NONE = -1;

  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private int at;
  private int end;
  private long before;

  private UbjsonParser(InputStream in) {
    this.in = in;
  }

  static Document parse(InputStream stream) throws IOException {
    UbjsonParser parser = new UbjsonParser(stream);
    Document document = new Document(parser.value(parser.next(), 0));
    if (parser.fill()) {
      throw parser.broken("there is more after its end");
    }
    return document;
  }

  static void checkNesting(int nesting) {
    if (nesting > Limits.MOST_NESTING) {
      throw new BadInputException(
          "it is nested deeper than " + Limits.MOST_NESTING + " levels, the limit");
    }
  }

  private Object value(int marker, int nesting) throws IOException {
    checkNesting(nesting);
    return switch (marker) {
      case '{', '[' -> container(marker == '{', nesting + 1);
      case 'S' -> text(next());
      case 'C' -> String.valueOf((char) next());
      case 'T' -> 1.0;
      case 'F' -> 0.0;
      case 'Z' -> Double.NaN;
      case 'd' -> (double) Float.intBitsToFloat((int) bytes(4));
      case 'D' -> Double.longBitsToDouble(bytes(8));
      case 'L' -> Document.whole(BigInteger.valueOf(bytes(8)));
      default -> (double) integer(marker);
    };
  }

  private Object container(boolean isObject, int nesting) throws IOException {
    int type = NONE;
    long count = NONE;
    if (skip('$')) {
      type = next();
      // Elements that take no bytes would let a count alone fill the heap.
      if (type == 'T' || type == 'F' || type == 'Z' || peek() != '#') {
        throw broken("a typed container is malformed");
      }
    }
    if (skip('#')) {
      count = length(next());
    }
    Map<String, Object> fields = new HashMap<>();
    Document.ArrayBuilder items = new Document.ArrayBuilder();
    for (long i = 0; count == NONE ? !skip(isObject ? '}' : ']') : i < count; i++) {
      if (isObject) {
        fields.put(text(next()), value(type == NONE ? next() : type, nesting));
      } else {
        items.add(value(type == NONE ? next() : type, nesting));
      }
    }
    return isObject ? fields : items.build();
  }

  private String text(int lengthMarker) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (long left = length(lengthMarker); left > 0; left--) {
      bytes.write(next());
    }
    return bytes.toString(StandardCharsets.UTF_8);
  }

  private long length(int marker) throws IOException {
    long length = integer(marker);
    if (length < 0 || length > Limits.MOST_BYTES) {
      throw broken("it declares the impossible length " + length);
    }
    return length;
  }

  private long integer(int marker) throws IOException {
    return switch (marker) {
      case 'i' -> (byte) next();
      case 'U' -> next();
      case 'I' -> (short) bytes(2);
      case 'l' -> (int) bytes(4);
      case 'L' -> bytes(8);
      default -> throw broken("its UBJSON is broken");
    };
  }

  private long bytes(int count) throws IOException {
    long bigEndian = 0;
    for (int i = 0; i < count; i++) {
      bigEndian = bigEndian << 8 | next();
    }
    return bigEndian;
  }

  private boolean skip(char expected) throws IOException {
    boolean found = peek() == expected;
    at += found ? 1 : 0;
    return found;
  }

  private int next() throws IOException {
    int value = peek();
    at++;
    return value;
  }

  private int peek() throws IOException {
    if (!fill()) {
      throw broken("it ends too early");
    }
    return buffer[at] & 0xFF;
  }

  /** Returns whether there is another byte. */
  private boolean fill() throws IOException {
    if (at == end) {
      before += end;
      at = 0;
      end = in.readNBytes(buffer, 0, buffer.length);
    }
    return at < end;
  }

  private BadInputException broken(String reason) {
    return new BadInputException(reason + " at byte " + (before + at));
  }
}
