package coppice.serve.importer;

import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A value in a parsed JSON or UBJSON file, with its place for messages. Inside, an object is a map,
 * an array of only numbers and booleans is a double[], and any other is a list.
 */
final class Document {
  private final Object value;
  private final String place;

  Document(Object value) {
    this(value, "");
  }

  private Document(Object value, String place) {
    this.value = value;
    this.place = place;
  }

  /** Collects an array's elements. Booleans and null come as the numbers 0, 1 and NaN. */
  static final class ArrayBuilder {
    private final DoubleStream.Builder numbers = DoubleStream.builder();
    private @Nullable List<Object> items;

    /** The digits of the whole numbers that a double rounds, by their positions. */
    private final Map<Integer, String> exact = new HashMap<>();

    private int size;

    void add(Object given) {
      Object item = given instanceof BigInteger whole ? (Object) whole.doubleValue() : given;
      if (given instanceof BigInteger) {
        exact.put(size, given.toString());
      }
      size++;
      if (items == null && item instanceof Double number) {
        numbers.add(number);
        return;
      }
      if (items == null) {
        items = new ArrayList<>(numbers.build().boxed().toList());
      }
      items.add(item);
    }

    Object build() {
      return items != null
          ? items
          : exact.isEmpty()
              ? numbers.build().toArray()
              : new LargeNumbers(numbers.build().toArray(), exact);
    }
  }

  /** An array of numbers, with the digits of those that their doubles do not hold. */
  private record LargeNumbers(double[] rounded, Map<Integer, String> exact) {}

  /** A whole number of a file as a value: a Double if that holds it. */
  static Object whole(BigInteger number) {
    return Numbers.isWhole(number.doubleValue()) ? (Object) number.doubleValue() : number;
  }

  Optional<Document> find(String name) {
    if (!(value instanceof Map<?, ?> fields)) {
      throw expected("an object");
    }
    return Optional.ofNullable(fields.get(name))
        .map(field -> new Document(field, place + "/" + name));
  }

  Document get(String name) {
    return find(name)
        .orElseThrow(
            () -> new BadInputException("the field " + place + "/" + name + " is missing"));
  }

  boolean isArray() {
    return value instanceof List || value instanceof double[] || value instanceof LargeNumbers;
  }

  List<Document> items() {
    if (!isArray()) {
      throw expected("an array");
    }
    List<?> items =
        value instanceof List<?> list ? list : Arrays.stream(numbers()).boxed().toList();
    return IntStream.range(0, items.size())
        .mapToObj(i -> new Document(items.get(i), place + "/" + i))
        .toList();
  }

  List<String> texts() {
    List<Document> items = items();
    Map<Integer, String> exact = value instanceof LargeNumbers large ? large.exact : Map.of();
    return IntStream.range(0, items.size())
        .mapToObj(i -> exact.getOrDefault(i, items.get(i).text()))
        .toList();
  }

  /** Whether this is an array of numbers that doubles tell apart. */
  boolean hasOnlyNumbers() {
    return value instanceof double[];
  }

  double[] numbers() {
    if (value instanceof LargeNumbers large) {
      return large.rounded;
    }
    if (!(value instanceof double[] numbers)) {
      throw expected("an array of numbers");
    }
    return numbers;
  }

  double[] numbers(int length) {
    if (numbers().length != length) {
      throw expected(Numbers.count(length, "number") + ", not " + numbers().length + ",");
    }
    return numbers();
  }

  int[] integers() {
    if (!Arrays.stream(numbers()).allMatch(number -> number == (int) number)) {
      throw expected("whole numbers");
    }
    return Arrays.stream(numbers()).mapToInt(number -> (int) number).toArray();
  }

  int[] integers(int length) {
    double[] unused = numbers(length);
    return integers();
  }

  /** Text, or a number as text. */
  String text() {
    if (value instanceof Double number) {
      return Numbers.text(number);
    } else if (value instanceof BigInteger) {
      return value.toString();
    } else if (!(value instanceof String)) {
      throw expected("text");
    }
    return (String) value;
  }

  /** A text, a number or a list of numbers, as text; empty for null and all else. */
  Optional<String> words() {
    if (isArray() && hasOnlyNumbers()) {
      return Optional.of(
          Arrays.stream(numbers()).mapToObj(Numbers::text).collect(Collectors.joining(",")));
    }
    return value instanceof String || (value instanceof Double number && !number.isNaN())
        ? Optional.of(text())
        : Optional.empty();
  }

  /** A number, which may be given as text. */
  double number() {
    double number = Numbers.parse(text());
    if (Double.isNaN(number)) {
      throw expected("a number");
    }
    return number;
  }

  /** The item of a list that this is the index of. */
  <T> T among(List<T> items) {
    if (count() >= items.size()) {
      throw expected("an index below " + items.size());
    }
    return items.get(count());
  }

  /** A whole number that is not negative, which may be given as text. */
  int count() {
    double number = Numbers.parse(text());
    if (number != (int) number || number < 0) {
      throw expected("a count");
    }
    return (int) number;
  }

  BadInputException expected(String what) {
    return new BadInputException("expected " + what + (place.isEmpty() ? "" : " at " + place));
  }
}
