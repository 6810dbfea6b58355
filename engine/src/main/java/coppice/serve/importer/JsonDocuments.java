package coppice.serve.importer;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import coppice.error.BadInputException;
import coppice.serve.format.ModelReader;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;

/** Parses JSON, with the bare NaN and Infinity that XGBoost and Python write. */
final class JsonDocuments {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private final JsonParser in;
  private final boolean floats;

  private JsonDocuments(JsonParser in, boolean floats) {
    this.in = in;
    this.floats = floats;
  }

  /** Decimals become floats directly, since rounding twice can give another float. */
  static Document withFloats(InputStream stream) throws IOException {
    return parse(stream, true);
  }

  static Document withDoubles(InputStream stream) throws IOException {
    return parse(stream, false);
  }

  private static Document parse(InputStream stream, boolean floats) throws IOException {
    try (JsonParser in = FACTORY.createParser(stream)) {
      in.nextToken();
      Document document = new Document(new JsonDocuments(in, floats).value(0));
      if (in.nextToken() != null) {
        throw new BadInputException("there is more after its end");
      }
      return document;
    } catch (JsonProcessingException | CharConversionException e) {
      throw new BadInputException(ModelReader.reason(e), e);
    }
  }

  private Object value(int nesting) throws IOException {
    UbjsonParser.checkNesting(nesting);
    JsonToken token = in.currentToken();
    if (token == JsonToken.START_OBJECT) {
      Map<String, Object> fields = new HashMap<>();
      while (in.nextToken() == JsonToken.FIELD_NAME) {
        String name = in.currentName();
        in.nextToken();
        fields.put(name, value(nesting + 1));
      }
      return fields;
    } else if (token == JsonToken.START_ARRAY) {
      Document.ArrayBuilder items = new Document.ArrayBuilder();
      while (in.nextToken() != JsonToken.END_ARRAY) {
        items.add(value(nesting + 1));
      }
      return items.build();
    } else if (token == null) {
      throw new BadInputException("it ends too early");
    }
    return switch (token) {
      case VALUE_STRING -> in.getText();
      case VALUE_NUMBER_FLOAT -> floats ? (double) in.getFloatValue() : in.getDoubleValue();
      case VALUE_NUMBER_INT ->
          in.getTextLength() < 16
              ? (Object) in.getDoubleValue()
              : Document.whole(in.getBigIntegerValue());
      case VALUE_TRUE -> 1.0;
      case VALUE_FALSE -> 0.0;
      default -> Double.NaN;
    };
  }
}
