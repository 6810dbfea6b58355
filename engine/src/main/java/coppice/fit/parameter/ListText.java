package coppice.fit.parameter;

import coppice.read.value.Numbers;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A list as people type it: {@code a,b}, {@code (1,0,-1)}, {@code age:1,debt:-1} or {@code
 * [[a,b],[c,d]]}. An item that holds punctuation stands in quotes, with its own quotes doubled.
 *
 * @param groups the innermost bracketed lists; a list without brackets is one group
 */
public record ListText(List<List<Item>> groups) {
  private static final String PUNCTUATION = "[](){},:=\"'";

  /** A word, with the value after its colon if it has one. */
  public record Item(String word, @Nullable String value) {
    @Override
    public String toString() {
      return value == null ? quote(word) : quote(word) + ":" + quote(value);
    }
  }

  /** A list of plain words. */
  public static ListText of(List<String> words) {
    return new ListText(List.of(words.stream().map(word -> new Item(word, null)).toList()));
  }

  /** The items of all groups. */
  public List<Item> items() {
    return groups.stream().flatMap(List::stream).toList();
  }

  /** The items, each as it would be typed without quotes. */
  public List<String> words() {
    return items().stream()
        .map(item -> item.value() == null ? item.word() : item.word() + ":" + item.value())
        .toList();
  }

  /** Gives nothing if a bracket, a quote or a colon is out of place. */
  static Optional<ListText> parse(String text) {
    List<List<Item>> groups = new ArrayList<>();
    List<Item> group = new ArrayList<>();
    List<String> words = new ArrayList<>();
    int colons = 0;
    int depth = 0;
    for (int at = 0; at <= text.length(); ) {
      boolean end = at == text.length();
      char c = end ? ',' : text.charAt(at);
      if (Character.isWhitespace(c)) {
        at++;
      } else if (c == ':' || c == '=') {
        colons++;
        at++;
      } else if ("[](){},".indexOf(c) < 0) {
        at = readWord(text, at, words);
        if (at < 0) {
          return Optional.empty();
        }
      } else {
        if (words.size() == colons + 1 && colons <= 1) {
          group.add(new Item(words.get(0), colons == 0 ? null : words.get(1)));
        } else if (words.size() + colons > 0) {
          return Optional.empty();
        }
        words.clear();
        colons = 0;
        depth += "[({".indexOf(c) >= 0 ? 1 : c == ',' ? 0 : -1;
        if ((c != ',' || end) && !group.isEmpty()) {
          groups.add(List.copyOf(group));
          group.clear();
        }
        at++;
      }
    }
    return depth == 0 ? Optional.of(new ListText(List.copyOf(groups))) : Optional.empty();
  }

  /** Returns the position after the word, or -1 if its quote is not closed. */
  private static int readWord(String text, int start, List<String> words) {
    char quote = text.charAt(start);
    int at = start;
    if (quote != '"' && quote != '\'') {
      while (at < text.length() && "[](){},:=".indexOf(text.charAt(at)) < 0) {
        at++;
      }
      words.add(text.substring(start, at).strip());
      return at;
    }
    StringBuilder word = new StringBuilder();
    for (at++; at < text.length(); at++) {
      if (text.charAt(at) == quote && (++at == text.length() || text.charAt(at) != quote)) {
        words.add(word.toString());
        return at;
      }
      word.append(text.charAt(at));
    }
    return -1;
  }

  /** A Java value as text that {@link #parse} reads. */
  static String render(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(e -> render(e.getKey()) + ":" + render(e.getValue()))
          .sorted()
          .collect(Collectors.joining(",", "[", "]"));
    }
    if (value instanceof Collection<?> items) {
      Stream<String> texts = items.stream().map(ListText::render);
      return (value instanceof Set ? texts.sorted() : texts)
          .collect(Collectors.joining(",", "[", "]"));
    }
    if (value.getClass().isArray()) {
      return render(
          IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList());
    }
    return value instanceof Double number ? Numbers.text(number) : quote(value.toString());
  }

  private static String quote(String word) {
    boolean plain =
        !word.isEmpty()
            && word.equals(word.strip())
            && word.chars().noneMatch(c -> PUNCTUATION.indexOf(c) >= 0);
    return plain ? word : '"' + word.replace("\"", "\"\"") + '"';
  }

  @Override
  public String toString() {
    List<String> texts =
        groups.stream()
            .map(group -> group.stream().map(Item::toString).collect(Collectors.joining(",")))
            .toList();
    return texts.size() <= 1 ? String.join("", texts) : "[[" + String.join("],[", texts) + "]]";
  }
}
