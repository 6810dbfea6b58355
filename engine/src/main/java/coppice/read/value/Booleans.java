package coppice.read.value;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The ways in which tables spell true and false. */
public final class Booleans {
  private static final Set<String> TRUE = Set.of("true", "wahr", "vrai", "verdadero");
  private static final Set<String> FALSE = Set.of("false", "falsch", "faux", "falso");

  private Booleans() {}

  /** True and false, also as spreadsheets translate them, and yes and no, in any letter case. */
  public static Optional<Boolean> ofWord(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    return TRUE.contains(word) || word.equals("yes")
        ? Optional.of(true)
        : FALSE.contains(word) || word.equals("no") ? Optional.of(false) : Optional.empty();
  }

  /** Those, and the short forms that mean true or false only where nothing else is possible. */
  public static Optional<Boolean> of(String text) {
    return switch (text) {
      case "1", "1.0", "t", "T", "y", "Y" -> Optional.of(true);
      case "0", "0.0", "f", "F", "n", "N" -> Optional.of(false);
      default -> ofWord(text);
    };
  }

  /**
   * The words of each language in the three usual cases, if the names are words for true and false.
   * A file's reader has made true and false of any of them.
   */
  public static Stream<String> spellings(List<String> names) {
    return Stream.of(TRUE, FALSE, Set.of("yes", "no"))
        .flatMap(Set::stream)
        .filter(word -> among(names, word) >= 0)
        .sorted()
        .flatMap(
            word -> {
              String upper = word.toUpperCase(Locale.ROOT);
              return Stream.of(word, upper.charAt(0) + word.substring(1), upper);
            });
  }

  /** The position of the one of up to two names that another spelling means, or -1. */
  public static int among(List<String> names, String text) {
    if (names.size() != 2) {
      return names.size() == 1
              && ofWord(names.get(0)).isPresent()
              && ofWord(names.get(0)).equals(of(text))
          ? 0
          : -1;
    }
    Optional<Boolean> first = of(names.get(0));
    Optional<Boolean> wanted = of(text);
    // Two codes such as 0 and 1, or F and T, may mean anything.
    boolean spelt = ofWord(text).isPresent() || ofWord(names.get(0)).isPresent();
    return spelt
            && first.isPresent()
            && wanted.isPresent()
            && of(names.get(1)).equals(Optional.of(!first.get()))
        ? (first.equals(wanted) ? 0 : 1)
        : -1;
  }
}
