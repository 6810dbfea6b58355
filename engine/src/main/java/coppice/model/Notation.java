package coppice.model;

import coppice.base.annotation.Internal;
import coppice.error.BadInputException;
import java.io.Serializable;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * How the values of one column were written in training, where that decides what they mean.
 *
 * @param centuryStart the first of the hundred years that two digits stand for; 0 if no year had
 *     two digits
 * @param currency the sign or code of its amounts; else empty
 * @param unit what stood after each of its numbers, such as km; else empty
 * @param missing the words that stood for a missing value, beside the usual ones
 * @param literal the usual words for a missing value that were categories here, such as NA
 * @param levels for a column of indices, the name of each; else empty
 * @param slot its name in a vector, if the feature was given another; else empty
 * @param pooled the categories that were too rare for the model to list, if they are not too many
 */
@Internal
public record Notation(
    Set<Trait> traits,
    int centuryStart,
    String currency,
    String unit,
    List<String> missing,
    List<String> literal,
    List<String> levels,
    String slot,
    List<String> pooled)
    implements Serializable {
  /** That of plain numbers, ISO dates and typed columns. */
  public static final Notation PLAIN =
      new Notation(Set.of(), 0, "", "", List.of(), List.of(), List.of(), "", List.of());

  /** POSIX's rule, which holds where nothing says otherwise. */
  public static final int USUAL_CENTURY_START = 1969;

  /** A habit of writing. Of the two marks and of the two orders, a column has at most one. */
  @Internal
  public enum Trait {
    DECIMAL_POINT,
    DECIMAL_COMMA,
    MONTH_FIRST,
    DAY_FIRST,
    /** Every number had a percent sign. */
    PERCENT,
    /** The numbers are seconds, and 45:10 is minutes and seconds. */
    DURATION,
    /** A dash alone is 0, as in accounts. */
    DASH_IS_ZERO,
    /** Categories had spaces around them, which are no part of them. */
    PADDED
  }

  /** Copies the collections, and checks that the traits agree. */
  public Notation {
    Set<Trait> sorted = EnumSet.noneOf(Trait.class);
    sorted.addAll(traits);
    traits = Collections.unmodifiableSet(sorted);
    missing = List.copyOf(missing);
    literal = List.copyOf(literal);
    levels = List.copyOf(levels);
    pooled = List.copyOf(pooled);
    if (traits.containsAll(Set.of(Trait.DECIMAL_POINT, Trait.DECIMAL_COMMA))
        || traits.containsAll(Set.of(Trait.MONTH_FIRST, Trait.DAY_FIRST))
        || centuryStart < 0
        || centuryStart > 9900) {
      throw new BadInputException("a notation contradicts itself, or has an impossible century");
    }
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** The first of the hundred years that two digits stand for. */
  public int century() {
    return centuryStart == 0 ? USUAL_CENTURY_START : centuryStart;
  }

  /** This notation with or without a trait. */
  public Notation with(Trait trait, boolean wanted) {
    Set<Trait> others = EnumSet.noneOf(Trait.class);
    traits.stream().filter(own -> own != trait).forEach(others::add);
    if (wanted) {
      others.add(trait);
    }
    return new Notation(
        others, centuryStart, currency, unit, missing, literal, levels, slot, pooled);
  }

  public Notation withCenturyStart(int year) {
    return new Notation(traits, year, currency, unit, missing, literal, levels, slot, pooled);
  }

  public Notation withCurrency(String name) {
    return new Notation(traits, centuryStart, name, unit, missing, literal, levels, slot, pooled);
  }

  public Notation withUnit(String name) {
    return new Notation(
        traits, centuryStart, currency, name, missing, literal, levels, slot, pooled);
  }

  /** Whether an amount in this currency, which is empty for none, can be compared with these. */
  public boolean takesCurrency(String name) {
    return currency.isEmpty() || name.isEmpty() || name.equals(currency);
  }

  public Notation withWords(List<String> missingWords, List<String> literalWords) {
    return new Notation(
        traits, centuryStart, currency, unit, missingWords, literalWords, levels, slot, pooled);
  }

  public Notation withLevels(List<String> names) {
    return new Notation(
        traits, centuryStart, currency, unit, missing, literal, names, slot, pooled);
  }

  public Notation withPooled(List<String> categories) {
    return new Notation(
        traits, centuryStart, currency, unit, missing, literal, levels, slot, categories);
  }

  /** Whether training had text for this column's numbers. */
  public boolean readsText() {
    return !traits.isEmpty() || !unit.isEmpty() || !missing.isEmpty() || !levels.isEmpty();
  }

  public Notation withSlot(String name) {
    return new Notation(
        traits, centuryStart, currency, unit, missing, literal, levels, name, pooled);
  }
}
