package coppice.serve.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import coppice.read.value.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Writes JSON whose numbers read back exactly and are spelt alike on every JDK. */
public final class JsonWriter implements AutoCloseable {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

  private static final Pattern LONE_SURROGATE = Pattern.compile("\\p{Cs}");

  /** Writes the inside of an object or an array. */
  public interface Content {
    void write() throws IOException;
  }

  /** Writes one element of an array. */
  public interface Element<T> {
    void write(T item) throws IOException;
  }

  private final JsonGenerator out;

  /** The stream stays the caller's to close. */
  public JsonWriter(OutputStream stream) throws IOException {
    // On bytes, the Jackson of Spark 3.5 would escape surrogate pairs, which XGBoost does not
    // decode.
    out = FACTORY.createGenerator(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
  }

  /** Names the next value, which must be inside an object. */
  public JsonWriter name(String name) throws IOException {
    out.writeFieldName(name);
    return this;
  }

  public void object(Content content) throws IOException {
    out.writeStartObject();
    content.write();
    out.writeEndObject();
  }

  public <T> void object(Map<String, T> entries, Element<T> value) throws IOException {
    out.writeStartObject();
    for (Map.Entry<String, T> entry : entries.entrySet()) {
      out.writeFieldName(entry.getKey());
      value.write(entry.getValue());
    }
    out.writeEndObject();
  }

  public <T> void array(List<T> items, Element<T> element) throws IOException {
    out.writeStartArray();
    for (T item : items) {
      element.write(item);
    }
    out.writeEndArray();
  }

  public void text(String text) throws IOException {
    String quoted = new String(JsonStringEncoder.getInstance().quoteAsString(text));
    out.writeRawValue(
        '"'
            + LONE_SURROGATE
                .matcher(quoted)
                .replaceAll(half -> "\\\\u" + Integer.toHexString(half.group().charAt(0)))
            + '"');
  }

  /** As text in Base64. */
  void binary(byte[] bytes) throws IOException {
    out.writeBinary(bytes);
  }

  public void flag(boolean value) throws IOException {
    out.writeBoolean(value);
  }

  public void nothing() throws IOException {
    out.writeNull();
  }

  public void integer(long value) throws IOException {
    out.writeNumber(value);
  }

  /** JSON has no such numbers, so NaN and the infinities are written as text. */
  public void number(double value) throws IOException {
    if (Double.isFinite(value)) {
      out.writeNumber(Numbers.text(value));
    } else {
      out.writeString(Double.toString(value));
    }
  }

  /** A float as XGBoost needs it: never a bare integer, and infinity without quotes. */
  public void singleNumber(float value) throws IOException {
    out.writeNumber(Numbers.floatText(value));
  }

  /** Ends the line, after the last value. */
  @Override
  public void close() throws IOException {
    out.writeRaw('\n');
    out.close();
  }
}
