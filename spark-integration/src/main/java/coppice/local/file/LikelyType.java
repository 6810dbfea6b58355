package coppice.local.file;

import coppice.base.message.Names;
import coppice.model.FeatureType;
import coppice.read.value.Numbers;
import java.util.Optional;

/** What a column holds, by its cells alone. */
final class LikelyType {
  /** A column of which this share is numbers was meant as numbers. */
  private static final double MOSTLY = 0.9;

  /** So was one of many numbers and this many distinct words, however often those occur. */
  private static final int FEW_WORDS = 3;

  /** So few values, such as 4K and 8K or 3M, are as likely names as amounts. */
  private static final int FEW_AMOUNTS = 8;

  private LikelyType() {}

  static FeatureType of(ColumnFacts facts) {
    long all = facts.values();
    if (facts.words.any() && !facts.strays.any()) {
      boolean amounts =
          (facts.numbers.all.count == all && facts.currencies.size() <= 1)
              || (facts.mayBeDurations() && !facts.numbers.all.any());
      if (facts.times.all.count == all) {
        return FeatureType.TIME;
      } else if (amounts && !(facts.currencies.isEmpty() && hasLevels(facts, FEW_AMOUNTS))) {
        return FeatureType.NUMBER;
      }
    }
    long most = Math.max(facts.commonNumbers(), facts.commonTimes());
    int distinct = facts.distinctNumbers.count();
    // Such as 0, 1, 2 and "3+".
    boolean levels =
        distinct <= DistinctValues.FEW
            && all >= 4L * distinct
            && all - most >= Math.max(2, all / 50);
    boolean fits =
        most == all
            ? all > 0 || !facts.noNumbers.any()
            : ((double) most >= MOSTLY * (double) all && !levels)
                || (distinct > DistinctValues.FEW && facts.distinctWords.count() <= FEW_WORDS);
    return !fits
        ? FeatureType.TEXT
        : facts.commonTimes() > facts.commonNumbers() ? FeatureType.TIME : FeatureType.NUMBER;
  }

  /**
   * The unit of a column whose words are all numbers with one unit, such as 58.2 bhp. A few such
   * values are as good as categories, and 12A is as likely a seat, unless the user asks for
   * numbers.
   */
  static Optional<String> unit(ColumnFacts facts, boolean isNumeric) {
    boolean fits =
        facts.units.size() == 1
            && !facts.times.all.any()
            && of(facts) == FeatureType.TEXT
            && (isNumeric
                ? facts.strays.any()
                : facts.distinctWords.count() > 1
                    && !facts.words.text.matches(".*\\d\\p{L}")
                    && !hasLevels(facts, FEW_AMOUNTS));
    return facts.units.stream().filter(unit -> fits && !unit.isEmpty()).findFirst();
  }

  /** Whether the column has words, and so few values that each stands for a group of rows. */
  static boolean hasLevels(ColumnFacts facts, int most) {
    int distinct = facts.distinctWords.count() + facts.distinctNumbers.count();
    return facts.words.any() && distinct <= most && facts.values() >= 4L * distinct;
  }

  /** Whether whole numbers are codes, by their leading zeros. */
  static boolean hasCodes(ColumnFacts facts) {
    return facts.leadingZeros.any() && !facts.fractions && !facts.formatted && !facts.clockLike;
  }

  /** What the user may not expect of a column that is given this type. */
  static Optional<String> remark(String name, ColumnFacts facts, FeatureType type) {
    return Optional.of(type == FeatureType.TEXT ? onText(facts) : onValues(facts, type))
        .filter(remark -> !remark.isEmpty())
        .map(remark -> Names.quote(name) + remark);
  }

  private static String onText(ColumnFacts facts) {
    double most = MOSTLY * (double) facts.values();
    if (facts.words.text.matches("\\d[\\d.,]*\\h?[\\p{L}°/²³]{1,6}")
        && facts.currencies.isEmpty()
        && !facts.likeTimes.any()
        && !hasLevels(facts, DistinctValues.FEW)
        && facts.words.count >= most) {
      return " may have numbers with a unit ("
          + Names.quote(facts.words.text)
          + "), and is read as text; if there is one unit throughout, --numeric takes it off";
    } else if (facts.currencies.size() > 1 && facts.numbers.all.count >= most) {
      return " has amounts in several currencies, " + facts.currencies + ", and is read as text";
    } else if (facts.likeTimes.any() && facts.likeTimes.count + facts.times.all.count >= most) {
      return " looks like dates or times ("
          + Names.quote(facts.likeTimes.text)
          + ") of a form that is not known, and is read as text; write them as 2024-03-01 14:30";
    }
    boolean mostlyTimes = facts.times.all.count > facts.values() / 2;
    boolean mostlyNumbers = facts.numbers.all.count + facts.durations.count > facts.values() / 2;
    if (facts.strays.any() && (mostlyTimes || mostlyNumbers)) {
      return " is read as text, since "
          + Numbers.count(facts.strays.count, "cell")
          + " are no "
          + (mostlyTimes ? "times" : "numbers")
          + ", first "
          + Names.quote(facts.strays.text)
          + " at "
          + facts.strays.place()
          + "; --missing-words names words that mean missing";
    }
    return !facts.words.any() && hasCodes(facts)
        ? " has leading zeros ("
            + Names.quote(facts.leadingZeros.text)
            + "), so it is read as text; --numeric takes it as numbers"
        : "";
  }

  private static String onValues(ColumnFacts facts, FeatureType type) {
    String other = "; --categorical takes it as text";
    if (type == FeatureType.TIME) {
      return facts.rareTimes.any()
          ? " is read as times, such as " + Names.quote(facts.rareTimes.text) + other
          : "";
    } else if (facts.durations.count > facts.ambiguousDurations) {
      return " is read as durations in seconds, such as "
          + Names.quote(facts.durations.text)
          + other;
    } else if (facts.rareNumbers.any()) {
      return " is read as amounts, such as " + Names.quote(facts.rareNumbers.text) + other;
    } else if (facts.longNumbers.any() && !facts.fractions) {
      return " has more digits than a number holds ("
          + Names.quote(facts.longNumbers.text)
          + ")"
          + other;
    }
    return facts.dateLike && !facts.formatted && facts.distinctNumbers.count() > 1
        ? " looks like dates ("
            + Names.quote(facts.numbers.all.text)
            + "), and is read as numbers, which keeps their order"
        : "";
  }
}
