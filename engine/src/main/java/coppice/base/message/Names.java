package coppice.base.message;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** Users' names and values in messages. */
public final class Names {
  private static final int LONGEST = 60;
  private static final int MOST_LISTED = 12;

  private Names() {}

  public static String quote(String text) {
    return "'" + (text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text) + "'";
  }

  /** The first few names, separated by commas. */
  public static String list(Collection<String> names) {
    String first =
        names.stream().limit(MOST_LISTED).map(Names::quote).collect(Collectors.joining(", "));
    return names.size() > MOST_LISTED
        ? first + " and " + (names.size() - MOST_LISTED) + " more"
        : first;
  }

  /** The end of a message about an unknown name: the nearest known one, or else a list of them. */
  public static String hint(String name, Collection<String> known) {
    return nearest(name, known)
        .map(nearest -> "; did you mean " + quote(nearest) + "?")
        .orElseGet(
            () ->
                "; there are "
                    + list(known.size() <= MOST_LISTED ? known : byLikeness(name, known)));
  }

  /**
   * Those that share the longest start or end with the name come first, where a list is cut short.
   */
  private static List<String> byLikeness(String name, Collection<String> known) {
    return known.stream().sorted(Comparator.comparingInt(other -> -shared(name, other))).toList();
  }

  private static int shared(String a, String b) {
    int length = Math.min(Math.min(a.length(), b.length()), LONGEST);
    while (length > 2
        && !a.regionMatches(true, 0, b, 0, length)
        && !a.regionMatches(true, a.length() - length, b, b.length() - length, length)) {
      length--;
    }
    return Math.max(2, length);
  }

  /** The known name that a slip of the hand most likely turned into {@code name}. */
  public static Optional<String> nearest(String name, Collection<String> known) {
    String typed = name.toLowerCase(Locale.ROOT);
    int allowed = Math.min(4, Math.max(1, (typed.length() + 1) / 3));
    return known.stream()
        .filter(candidate -> Math.abs(candidate.length() - typed.length()) <= allowed)
        .map(candidate -> Map.entry(candidate, distance(typed, candidate.toLowerCase(Locale.ROOT))))
        .filter(entry -> entry.getValue() <= allowed)
        .min(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey);
  }

  /**
   * Whether {@code typed} is surely meant for {@code name}: it has other capitals or separators, or
   * one wrong letter, or in a long name two. Names that differ in a number, as lag_1 and lag_7 do,
   * are of different things, and so are very short ones.
   */
  public static boolean isSlip(String typed, String name) {
    String a = letters(typed);
    String b = letters(name);
    int allowed = b.length() < 3 ? 0 : b.length() < 10 ? 1 : 2;
    return Math.abs(a.length() - b.length()) <= allowed
        && distance(a, b) <= allowed
        && Arrays.equals(digits(a), digits(b));
  }

  private static String letters(String name) {
    return fold(name).replace("_", "").replace("-", "").replace(".", "");
  }

  private static int[] digits(String name) {
    return name.chars().filter(Character::isDigit).toArray();
  }

  /** Whether a column is named as ids and row numbers are. */
  public static boolean isLikeId(String name) {
    return name.matches("(?i)(.*[^a-z])?(id|key|index|idx|row_?(num(ber)?|no))|(?-i).*[a-z]I[dD]");
  }

  /** Edit distance in which swapping two neighbours is one edit. */
  private static int distance(String a, String b) {
    int[][] rows = new int[3][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      int[] row = rows[i % 3];
      int[] above = rows[(i + 2) % 3];
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          row[j] = i + j;
          continue;
        }
        int replace = above[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        row[j] = Math.min(replace, Math.min(above[j], row[j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          row[j] = Math.min(row[j], rows[(i + 1) % 3][j - 2] + 1);
        }
      }
    }
    return rows[a.length() % 3][b.length()];
  }

  /**
   * Gives a name's position, or -1. A name that is not there matches the only one that differs from
   * it just in letter case, or in spaces for underscores.
   */
  public static ToIntFunction<String> finder(List<String> names) {
    Map<String, Integer> exact = new HashMap<>();
    Map<String, Integer> loose = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      exact.putIfAbsent(names.get(i), i);
      loose.merge(fold(names.get(i)), i, (a, b) -> -1);
    }
    return name ->
        exact.containsKey(name) ? exact.getOrDefault(name, -1) : loose.getOrDefault(fold(name), -1);
  }

  private static String fold(String name) {
    return fold(name, false);
  }

  /** What the spellings of one name have in common. */
  public static String fold(String name, boolean keepsCase) {
    String plain = Normalizer.normalize(name, Normalizer.Form.NFKC).strip().replace(' ', '_');
    return keepsCase ? plain : plain.toLowerCase(Locale.ROOT);
  }
}
