package coppice.fit.parameter;

import coppice.read.value.Numbers;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The values that a parameter takes.
 *
 * @param description completes "must be ..."
 * @param parser reads a value, or gives nothing for text outside the domain
 * @param printer writes the one spelling that a value has in a model file
 * @param choices the words that it takes, if it is a choice
 */
public record Domain<T>(
    Class<T> type,
    String description,
    Function<String, Optional<T>> parser,
    Function<T, String> printer,
    List<String> choices) {

  public static Domain<Double> number(String description, DoublePredicate allowed) {
    return new Domain<>(
        Double.class,
        description,
        text ->
            Optional.of(Numbers.parse(text))
                .filter(x -> (!x.isNaN() || text.equalsIgnoreCase("nan")) && allowed.test(x)),
        Numbers::text,
        List.of());
  }

  public static Domain<Double> notNegative() {
    return number("a number >= 0", x -> x >= 0 && Double.isFinite(x));
  }

  public static Domain<Double> positive() {
    return number("a number > 0", x -> x > 0 && Double.isFinite(x));
  }

  public static Domain<Double> share() {
    return number("a number in (0, 1]", x -> x > 0 && x <= 1);
  }

  public static Domain<Double> probability() {
    return number("a number in [0, 1]", x -> x >= 0 && x <= 1);
  }

  public static Domain<Integer> whole(int least, int most) {
    return new Domain<>(
        Integer.class,
        most == Integer.MAX_VALUE
            ? "a whole number >= " + least
            : "a whole number from " + least + " to " + most,
        text ->
            Optional.of(Numbers.parse(text))
                .filter(x -> Numbers.isWhole(x) && x >= least && x <= most)
                .map(Double::intValue),
        Object::toString,
        List.of());
  }

  public static Domain<Integer> atLeast(int least) {
    return whole(least, Integer.MAX_VALUE);
  }

  public static Domain<Long> anyLong() {
    return new Domain<>(
        Long.class,
        "a 64-bit whole number",
        text ->
            Optional.of(text)
                .filter(t -> t.matches("-?\\d{1,19}"))
                .map(BigInteger::new)
                .filter(x -> x.bitLength() < 64)
                .map(BigInteger::longValue),
        Object::toString,
        List.of());
  }

  public static Domain<Boolean> flag() {
    Map<String, Boolean> words = Map.of("true", true, "1", true, "false", false, "0", false);
    return new Domain<>(
        Boolean.class,
        "true or false",
        text -> Optional.ofNullable(words.get(text.toLowerCase(Locale.ROOT))),
        Object::toString,
        List.of());
  }

  public static Domain<String> choice(String... words) {
    List<String> choices = List.of(words);
    return new Domain<>(
        String.class,
        "one of " + String.join(", ", choices),
        text -> Optional.of(text).filter(choices::contains),
        text -> text,
        choices);
  }

  public static Domain<String> text(String description) {
    return new Domain<>(String.class, description, Optional::of, text -> text, List.of());
  }

  /** Text in any letter case; {@code allowed} sees it in lower case. */
  public static Domain<String> matching(String description, Predicate<String> allowed) {
    return new Domain<>(
        String.class,
        description,
        text -> Optional.of(text).filter(own -> allowed.test(own.toLowerCase(Locale.ROOT))),
        text -> text,
        List.of());
  }

  /** Text that {@link ListText} can read, and whose items are checked once the table is known. */
  public static Domain<ListText> list(String description) {
    return new Domain<>(
        ListText.class, description, ListText::parse, ListText::toString, List.of());
  }
}
