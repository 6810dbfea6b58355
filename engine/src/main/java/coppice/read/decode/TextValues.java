package coppice.read.decode;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.FeatureType;
import coppice.model.Notation;
import coppice.model.Notation.Trait;
import coppice.read.notation.WrittenNumber;
import coppice.read.notation.WrittenTime;
import coppice.read.notation.WrittenValues;
import coppice.read.value.Numbers;

/**
 * Reads one value that is given as text, with no column around it to show its notation. It means
 * what it meant in training. If the notation cannot read it, or training did not show one, it is
 * read only if it has a single meaning.
 */
public final class TextValues {
  private TextValues() {}

  /** The value of a feature that is not of the type TEXT; NaN if it is missing. */
  public static double read(String given, String feature, FeatureType type, Notation notation) {
    String text = WrittenValues.withoutUnit(given.strip(), notation);
    int level = notation.levels().indexOf(given);
    if (level >= 0) {
      return level;
    }
    boolean isTime = type == FeatureType.TIME;
    double value = isTime ? time(text, notation) : number(text, notation);
    boolean isUnknownLevel = !notation.levels().isEmpty();
    if (Double.isNaN(value)
        && !isUnknownLevel
        && !text.equalsIgnoreCase("nan")
        && !WrittenValues.isMissing(text, notation)) {
      throw isTime ? RawValues.notTime(feature, given) : RawValues.notNumber(feature, given);
    } else if (!notation.currency().isEmpty()
        && !notation.takesCurrency(WrittenNumber.currencyName(text))) {
      throw new BadInputException(
          "the feature "
              + Names.quote(feature)
              + " had amounts in "
              + notation.currency()
              + " in training, but is "
              + Names.quote(given));
    } else if (notation.has(Trait.PERCENT)
        && !text.contains("%")
        && Math.abs(value) > WrittenValues.LARGEST_BARE_FRACTION) {
      throw new BadInputException(
          "the feature "
              + Names.quote(feature)
              + " had percent signs in training, but is "
              + Names.quote(given)
              + "; write the sign, or give the fraction as a number");
    }
    return value;
  }

  private static double number(String text, Notation notation) {
    boolean comma = notation.has(Trait.DECIMAL_COMMA);
    double plain = Numbers.parse(text);
    if (!comma && !Double.isNaN(plain)) {
      return plain;
    } else if (text.contains("%") && !notation.has(Trait.PERCENT)) {
      // Training may have had 15 or 0.15 for it.
      return Double.NaN;
    }
    double own = WrittenValues.number(text, notation);
    double other = WrittenNumber.parse(text, !comma);
    boolean stated = comma || notation.has(Trait.DECIMAL_POINT);
    return comma && Double.isNaN(own)
        ? other
        : stated || Double.isNaN(other) || own == other ? own : Double.NaN;
  }

  private static double time(String text, Notation notation) {
    WrittenTime time = WrittenTime.of(text);
    if (time == null) {
      return Double.NaN;
    }
    boolean dayFirst = notation.has(Trait.DAY_FIRST);
    double own = time.seconds(dayFirst, notation.century());
    return dayFirst
            || notation.has(Trait.MONTH_FIRST)
            || own == time.seconds(true, notation.century())
        ? own
        : Double.NaN;
  }
}
