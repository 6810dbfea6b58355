package coppice.serve.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads JSON as a stream. Each method takes the value at which the reader stands. */
public final class JsonReader implements AutoCloseable {
  /** Far deeper than any model file. */
  private static final int MOST_NESTING = 32;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(MOST_NESTING).build())
          .build();

  /** Takes the value of one field. */
  public interface Field {
    void read(String name) throws IOException;
  }

  /** Takes one value. */
  public interface Value<T> {
    T read() throws IOException;
  }

  private final JsonParser in;

  public JsonReader(InputStream stream) throws IOException {
    in = FACTORY.createParser(stream);
    in.nextToken();
  }

  /** From here on, takes the bare NaN and Infinity that Python writes. */
  public void allowNonFinite() {
    in.enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS.mappedFeature());
  }

  public boolean isObject() {
    return in.currentToken() == JsonToken.START_OBJECT;
  }

  public void object(Field field) throws IOException {
    expect(isObject(), "an object");
    while (in.nextToken() == JsonToken.FIELD_NAME) {
      String name = in.currentName();
      in.nextToken();
      field.read(name);
    }
  }

  public <T> Map<String, T> map(Value<T> value) throws IOException {
    Map<String, T> entries = new LinkedHashMap<>();
    object(name -> entries.put(name, value.read()));
    return entries;
  }

  public <T> List<T> list(Value<T> element) throws IOException {
    expect(in.currentToken() == JsonToken.START_ARRAY, "an array");
    List<T> items = new ArrayList<>();
    while (in.nextToken() != JsonToken.END_ARRAY) {
      items.add(element.read());
    }
    return items;
  }

  public String text() throws IOException {
    expect(in.currentToken() == JsonToken.VALUE_STRING, "text");
    return in.getText();
  }

  byte[] binary() throws IOException {
    expect(in.currentToken() == JsonToken.VALUE_STRING, "text in Base64");
    return in.getBinaryValue();
  }

  public boolean flag() throws IOException {
    expect(in.currentToken().isBoolean(), "true or false");
    return in.getBooleanValue();
  }

  public int integer() throws IOException {
    expect(in.currentToken() == JsonToken.VALUE_NUMBER_INT, "a whole number");
    return in.getIntValue();
  }

  public long count() throws IOException {
    expect(in.currentToken() == JsonToken.VALUE_NUMBER_INT, "a whole number");
    return in.getLongValue();
  }

  /** A number, or the text of NaN or an infinity. */
  public double number() throws IOException {
    expect(
        in.currentToken().isNumeric()
            || List.of("NaN", "Infinity", "-Infinity").contains(in.getText()),
        "a number");
    return in.currentToken().isNumeric() ? in.getDoubleValue() : Double.parseDouble(in.getText());
  }

  public double finite() throws IOException {
    double value = number();
    expect(Double.isFinite(value), "a finite number");
    return value;
  }

  <E extends Enum<E>> E constant(Class<E> type) throws IOException {
    String word = text();
    Optional<E> found =
        Arrays.stream(type.getEnumConstants())
            .filter(e -> ModelWriter.word(e).equals(word))
            .findFirst();
    expect(found.isPresent(), "a known word, not " + Names.quote(word) + ",");
    return found.orElseThrow();
  }

  public void skip() throws IOException {
    in.skipChildren();
  }

  public void expectEnd() throws IOException {
    expect(in.nextToken() == null, "the end of the file");
  }

  /** A field that the object which has just ended had to have. */
  public <T> T required(@Nullable T value, String name) {
    if (value == null) {
      throw new BadInputException("the field \"" + name + "\" is missing" + place());
    }
    return value;
  }

  public void expect(boolean holds, String what) {
    if (!holds) {
      throw new BadInputException("expected " + what + place());
    }
  }

  private String place() {
    String path = in.getParsingContext().pathAsPointer().toString();
    return path.isEmpty() ? "" : " at " + path;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** Any value, as JSON. */
  public String verbatim() throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      out.copyCurrentStructure(in);
    }
    return text.toString();
  }
}
