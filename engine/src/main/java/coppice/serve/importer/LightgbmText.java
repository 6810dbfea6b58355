package coppice.serve.importer;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The lines of LightGBM's text model, by section.
 *
 * @param parameters those of training, which old files lack
 * @param pandasCategories the lists of values that the Python package appends
 */
record LightgbmText(
    Section header,
    List<Section> trees,
    Map<String, String> parameters,
    List<Document> pandasCategories) {
  private static final String PANDAS = "pandas_categorical:";
  private static final Pattern PARAMETER = Pattern.compile("\\[(\\w+): (.*)]");

  /** Lines of the form key=value, where a value may be a list with spaces between its items. */
  record Section(Map<String, String> lines) {
    boolean has(String key) {
      return lines.containsKey(key);
    }

    String text(String key) {
      String text = lines.get(key);
      if (text == null) {
        throw new BadInputException("the line " + key + " is missing");
      }
      return text;
    }

    List<String> words(String key) {
      return Arrays.stream(text(key).split(" ", -1)).filter(word -> !word.isEmpty()).toList();
    }

    double[] numbers(String key, int length) {
      List<String> words = length == 0 ? List.of() : words(key);
      if (words.size() != length) {
        throw new BadInputException(
            key + " has " + Numbers.count(words.size(), "value") + ", not " + length);
      }
      double[] numbers = words.stream().mapToDouble(Numbers::parse).toArray();
      for (int i = 0; i < length; i++) {
        if (Double.isNaN(numbers[i]) && !words.get(i).endsWith("nan")) {
          throw new BadInputException(
              key + " has " + Names.quote(words.get(i)) + " in place of a number");
        }
      }
      return numbers;
    }

    /** As {@link #numbers}, with 0 for each if the line is absent or empty. */
    double[] numbersOrZeros(String key, int length) {
      return lines.getOrDefault(key, "").isBlank() ? new double[length] : numbers(key, length);
    }

    int[] integers(String key, int length) {
      double[] numbers = numbers(key, length);
      if (Arrays.stream(numbers).anyMatch(number -> number != (int) number)) {
        throw new BadInputException(
            key + " has a value that is not a whole number, or is too large");
      }
      return Arrays.stream(numbers).mapToInt(number -> (int) number).toArray();
    }

    int count(String key) {
      int count = integers(key, 1)[0];
      if (count < 0 || count == Integer.MAX_VALUE) {
        throw new BadInputException(key + " is " + count);
      }
      return count;
    }
  }

  static LightgbmText read(InputStream stream) throws IOException {
    BufferedReader in = new BufferedReader(new InputStreamReader(stream, StandardCharsets.UTF_8));
    Section header = new Section(new HashMap<>());
    List<Section> trees = new ArrayList<>();
    Section section = header;
    String line = in.readLine();
    // Version 2 has no line that ends the trees.
    for (;
        line != null && !line.equals("end of trees") && !line.matches("feature.importances:");
        line = in.readLine()) {
      if (line.startsWith("Tree=")) {
        section = new Section(new HashMap<>());
        trees.add(section);
      } else {
        int equals = line.indexOf('=');
        section
            .lines()
            .put(
                equals < 0 ? line : line.substring(0, equals),
                equals < 0 ? "" : line.substring(equals + 1));
      }
    }
    if (line == null) {
      throw new BadInputException(
          "it ends too early, after " + Numbers.count(trees.size(), "tree"));
    }
    Map<String, String> parameters = new HashMap<>();
    List<Document> pandas = List.of();
    boolean inParameters = false;
    for (; line != null; line = in.readLine()) {
      Matcher parameter = PARAMETER.matcher(line);
      if (line.startsWith(PANDAS)) {
        Document lists =
            JsonDocuments.withDoubles(
                new ByteArrayInputStream(
                    line.substring(PANDAS.length()).getBytes(StandardCharsets.UTF_8)));
        pandas = lists.isArray() ? lists.items() : List.of();
      } else if (inParameters && parameter.matches()) {
        parameters.put(parameter.group(1), parameter.group(2));
      }
      inParameters =
          line.equals("parameters:") || (inParameters && !line.equals("end of parameters"));
    }
    // The categories' values come last, and without them the model would read other inputs.
    if (inParameters) {
      throw new BadInputException("it ends too early, in its parameters");
    }
    return new LightgbmText(header, trees, parameters, pandas);
  }
}
