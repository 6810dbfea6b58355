package coppice.local.file;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A JSON object on each line. A key of a nested object is the column {@code a.b}, and an element of
 * an array {@code a_0}. A key that a line lacks is missing there.
 */
final class JsonRecords extends DecodedRecords {
  static final int MOST_KEYS = 1 << 16;
  private static final int LONGEST_KEY = 1000;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(32).build())
          .build();

  private final Map<String, Integer> columns = new HashMap<>();

  /** While the columns are not known, those seen so far, and whether each has had a value. */
  final Map<String, Boolean> seen = new LinkedHashMap<>();

  /** With no names, this only collects them in {@link #seen}. */
  JsonRecords(Span span, List<String> names) {
    super(span);
    names.forEach(name -> columns.put(name, columns.size()));
  }

  @Override
  void decode(int from, int end) {
    resize(Math.max(1, columns.size()));
    try (JsonParser in = FACTORY.createParser(buffer, from, end - from)) {
      if (in.nextToken() != JsonToken.START_OBJECT) {
        throw new BadInputException("the line is not a JSON object");
      }
      value(in, "");
      if (in.nextToken() != null) {
        throw new BadInputException("the line goes on after its JSON object");
      }
    } catch (IOException e) {
      throw new BadInputException(
          "the line is not one whole JSON object, or is nested deeper than 32 levels", e);
    }
  }

  private void value(JsonParser in, String name) throws IOException {
    if (name.length() > LONGEST_KEY) {
      throw new BadInputException("a key is longer than the limit of 1,000 characters");
    }
    JsonToken token = in.currentToken();
    if (token == JsonToken.START_OBJECT) {
      while (in.nextToken() == JsonToken.FIELD_NAME) {
        String key = in.currentName();
        in.nextToken();
        value(in, name.isEmpty() ? key : name + "." + key);
      }
    } else if (token == JsonToken.START_ARRAY) {
      for (int index = 0; in.nextToken() != JsonToken.END_ARRAY; index++) {
        value(in, name + "_" + index);
      }
    } else if (columns.isEmpty()) {
      seen.merge(name, token != JsonToken.VALUE_NULL, Boolean::logicalOr);
      if (seen.size() > MOST_KEYS) {
        throw tooManyKeys();
      }
    } else if (token != JsonToken.VALUE_NULL) {
      Integer column = columns.get(name);
      if (column == null || ends[column] > 0) {
        throw new BadInputException(
            "the key " + Names.quote(name) + (column == null ? " is new" : " occurs twice"));
      }
      set(column, in.getText(), token.isNumeric());
    }
  }

  static BadInputException tooManyKeys() {
    return new BadInputException("the objects have more than 65,536 different keys, the limit");
  }
}
