package coppice.read.column;

import coppice.base.message.Names;
import coppice.base.message.Remedy;
import coppice.error.BadInputException;
import coppice.model.FeatureType;
import coppice.model.Notation;
import coppice.model.Notation.Trait;
import coppice.read.notation.Centuries;
import coppice.read.notation.WrittenDuration;
import coppice.read.notation.WrittenTime;
import coppice.read.notation.WrittenValues;
import java.io.Serializable;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether every string of a training column is a time, or every one a duration, as the
 * reader of text files would. Parts of a column merge in any order.
 */
public final class TimeTexts implements Serializable {
  private static final long serialVersionUID = 1L;

  /** So few durations, such as "24h" and "48h", are as likely names. */
  private static final int FEW_DURATIONS = 8;

  /**
   * Beside more times than this, up to {@link #FEW_STRAYS} other texts are a fault in the column.
   */
  private static final int FEW_TIMES = 32;

  private static final int FEW_STRAYS = 3;

  private final BitSet shortYears = new BitSet();

  // Each of these stops growing once it has more than a few.
  private final Set<String> times = new HashSet<>();
  private final Set<String> strays = new TreeSet<>();
  private final Set<String> durations = new HashSet<>();

  private boolean monthFirst = true;
  private boolean dayFirst = true;
  private boolean ordersDiffer;
  private boolean allDurations = true;
  private boolean anyPlainDuration;

  /** What the user has said of how times are written; null where nothing. */
  public record Hints(@Nullable Boolean dayFirst, @Nullable Integer centuryStart) {
    public static final Hints NONE = new Hints(null, null);
  }

  /** What a column's strings are read as. */
  public record Found(FeatureType type, Notation notation) implements Serializable {}

  public void add(String given) {
    String text = given.strip();
    if (!isOpen() || WrittenValues.isMissing(text, Notation.PLAIN)) {
      return;
    }
    if (strays.size() <= FEW_STRAYS && !strays.contains(text)) {
      addTime(text);
    }
    allDurations = allDurations && !Double.isNaN(WrittenDuration.parse(text));
    if (allDurations) {
      anyPlainDuration = anyPlainDuration || !WrittenDuration.isAmbiguous(text);
      keep(durations, text, FEW_DURATIONS);
    }
  }

  private void addTime(String text) {
    WrittenTime time = WrittenTime.of(text);
    double usual = time == null ? Double.NaN : time.seconds(false, Notation.USUAL_CENTURY_START);
    double swapped = time == null ? Double.NaN : time.seconds(true, Notation.USUAL_CENTURY_START);
    if (time == null || (Double.isNaN(usual) && Double.isNaN(swapped))) {
      strays.add(text);
      return;
    }
    keep(times, text, FEW_TIMES);
    monthFirst &= !Double.isNaN(usual);
    dayFirst &= !Double.isNaN(swapped);
    ordersDiffer |= usual != swapped;
    if (time.shortYear() >= 0) {
      shortYears.set(time.shortYear());
    }
  }

  private static void keep(Set<String> texts, String text, int few) {
    if (texts.size() <= few) {
      texts.add(text);
    }
  }

  public void add(TimeTexts other) {
    shortYears.or(other.shortYears);
    other.times.forEach(text -> keep(times, text, FEW_TIMES));
    other.strays.forEach(text -> keep(strays, text, FEW_STRAYS));
    other.durations.forEach(text -> keep(durations, text, FEW_DURATIONS));
    monthFirst &= other.monthFirst;
    dayFirst &= other.dayFirst;
    ordersDiffer |= other.ordersDiffer;
    allDurations &= other.allDurations;
    anyPlainDuration |= other.anyPlainDuration;
  }

  /** False once no further string can keep the column from being text. */
  public boolean isOpen() {
    return strays.size() <= FEW_STRAYS || allDurations;
  }

  /** Whether these first strings show that the column is not all times, and nothing of a fault. */
  public boolean areWords() {
    return !isOpen() || (times.isEmpty() && !allDurations);
  }

  /** Empty if the column stays text. Refuses dates that cannot all be read in just one way. */
  public Optional<Found> settle(String name, Hints hints, Consumer<String> notes) {
    boolean manyTimes = times.size() > FEW_TIMES && strays.size() <= FEW_STRAYS;
    Found found;
    if (!times.isEmpty() && strays.isEmpty() && (monthFirst || dayFirst || manyTimes)) {
      found = new Found(FeatureType.TIME, times(name, hints, notes));
    } else if (allDurations && anyPlainDuration && durations.size() > FEW_DURATIONS) {
      found = new Found(FeatureType.NUMBER, Notation.PLAIN.with(Trait.DURATION, true));
    } else if (manyTimes) {
      throw new BadInputException(
          Names.quote(name)
              + " holds dates, but also "
              + Names.list(strays)
              + "; make those null if they are missing, or declare the column categorical");
    } else {
      return Optional.empty();
    }
    notes.accept(
        "the strings of "
            + Names.quote(name)
            + " are read as "
            + (found.type == FeatureType.TIME ? "times" : "durations in seconds")
            + ", unless the column is declared categorical");
    return Optional.of(found);
  }

  private Notation times(String name, Hints hints, Consumer<String> notes) {
    Boolean given = hints.dayFirst;
    boolean swaps = given != null ? given : !monthFirst;
    if (!(swaps ? dayFirst : monthFirst)
        || (given == null && ordersDiffer && dayFirst && monthFirst)) {
      throw new BadInputException(
          Names.quote(name)
              + (given != null
                  ? " holds dates that are not in the given order; "
                  : dayFirst
                      ? " holds dates that do not show whether the day or the month comes first; "
                      : " holds dates with the day first, and others with the month first; ")
              + Remedy.DATE_ORDER.text());
    }
    Notation notation =
        Notation.PLAIN.with(swaps ? Trait.DAY_FIRST : Trait.MONTH_FIRST, ordersDiffer);
    if (shortYears.isEmpty()) {
      return notation;
    }
    int start = hints.centuryStart != null ? hints.centuryStart : Centuries.start(shortYears);
    notes.accept(Centuries.note(name, start));
    return notation.withCenturyStart(start);
  }
}
