package coppice.read.value;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** A part of a time in UTC, by the Gregorian calendar. The names stand in model files. */
public enum CalendarPart {
  HOUR(86_400),
  MINUTE_OF_DAY(86_400),

  /** From 1 for Monday. */
  WEEKDAY(7 * 86_400),
  DAY_OF_MONTH(31 * 86_400),
  MONTH(365 * 86_400),

  /** 1225 for the 25th of December. */
  MONTH_AND_DAY(365 * 86_400);

  private final int period;

  CalendarPart(int period) {
    this.period = period;
  }

  public static Optional<CalendarPart> find(String word) {
    return Stream.of(values()).filter(part -> part.word().equals(word)).findFirst();
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** About the seconds after which it repeats. */
  public int period() {
    return period;
  }

  /** This part of a time in seconds since 1970; NaN unless that is finite. */
  public double of(double seconds) {
    double days = Math.floor(seconds / 86_400);
    return switch (this) {
      case HOUR -> Math.floor((seconds - 86_400 * days) / 3600);
      case MINUTE_OF_DAY -> Math.floor((seconds - 86_400 * days) / 60);
      case WEEKDAY -> days + 4 - 7 * Math.floor((days + 3) / 7);
      case DAY_OF_MONTH, MONTH, MONTH_AND_DAY -> ofDate(days);
    };
  }

  /** Counts in cycles of 400 years from the 1st of March, so that a leap day ends its year. */
  private double ofDate(double days) {
    double inCycle = days + 719_468 - 146_097 * Math.floor((days + 719_468) / 146_097);
    double leapDays =
        Math.floor(inCycle / 1460) - Math.floor(inCycle / 36_524) + Math.floor(inCycle / 146_096);
    double year = Math.floor((inCycle - leapDays) / 365);
    double inYear = inCycle - 365 * year - Math.floor(year / 4) + Math.floor(year / 100);
    double fromMarch = Math.floor((5 * inYear + 2) / 153);
    double day = inYear + 1 - Math.floor((153 * fromMarch + 2) / 5);
    double month = fromMarch + 3 - 12 * Math.floor(fromMarch / 10);
    return this == DAY_OF_MONTH ? day : this == MONTH ? month : 100 * month + day;
  }
}
