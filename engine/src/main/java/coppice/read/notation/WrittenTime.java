package coppice.read.notation;

import coppice.read.value.Times;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date, a clock or both, cut into numbers. What the text leaves open, the order of 01/02/2024 and
 * the century of 01/02/24, is settled in {@link #seconds}.
 */
public final class WrittenTime {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?\\h?([ap]m\\b|[ap]m(?=Z|UTC|GMT))?\\h?(.*)");
  private static final Pattern COMMON_ZONE = Pattern.compile("(?i)Z|UTC|GMT|[+-]\\d\\d:?(\\d\\d)?");
  private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})([-/.])(\\d\\d?)\\2(\\d\\d?)");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4}|\\d\\d)");
  private static final Pattern DAY_NAME =
      Pattern.compile("(\\d\\d?)\\.?[- ]?([A-Za-z]{3,9})\\.?[- ]?(\\d{4}|\\d\\d)");
  private static final Pattern NAME_DAY =
      Pattern.compile("([A-Za-z]{3,9})\\.? (\\d\\d?),? (\\d{4})");

  /** A clock alone counts from the midnight that begins 1970. */
  private int year = 1970;

  private int month = 1;
  private int day = 1;
  private boolean hasDate;
  private boolean hasShortYear;

  /** Whether {@link #month} and {@link #day} may have to change places. */
  private boolean hasOpenOrder;

  private int secondOfDay;
  private int nanos;
  private ZoneId zone = ZoneOffset.UTC;

  private WrittenTime() {}

  /**
   * Null unless the text has a common form: 2024-03-01, 01/03/2024, 01.03.24, 1 Mar 2024 or Mar 1,
   * 2024, with a clock and an offset or without, or a clock alone.
   */
  public static @Nullable WrittenTime ofCommon(String text) {
    WrittenTime time = new WrittenTime();
    return time.read(text, false) ? time : null;
  }

  /** As {@link #ofCommon}, and with the forms of {@link RareTimes} and the names of zones too. */
  public static @Nullable WrittenTime of(String text) {
    WrittenTime common = ofCommon(text);
    WrittenTime rare = new WrittenTime();
    return common != null ? common : rare.read(RareTimes.rewrite(text), true) ? rare : null;
  }

  /** Since 1970 in UTC; NaN if there is no such day. With dots the day is always first. */
  public double seconds(boolean dayFirst, int centuryStart) {
    int fullYear = hasShortYear ? centuryStart + Math.floorMod(year - centuryStart, 100) : year;
    int ownMonth = hasOpenOrder && dayFirst ? day : month;
    int ownDay = hasOpenOrder && dayFirst ? month : day;
    if (ownMonth < 1
        || ownMonth > 12
        || ownDay < 1
        || ownDay > Month.of(ownMonth).length(Year.isLeap(fullYear))) {
      return Double.NaN;
    }
    long local = LocalDate.of(fullYear, ownMonth, ownDay).toEpochDay() * 86_400 + secondOfDay;
    ZoneOffset offset =
        zone instanceof ZoneOffset fixed
            ? fixed
            : zone.getRules().getOffset(LocalDateTime.ofEpochSecond(local, 0, ZoneOffset.UTC));
    return Times.seconds(local - offset.getTotalSeconds(), nanos);
  }

  /** The year if it is written with two digits, else -1. */
  public int shortYear() {
    return hasShortYear ? year : -1;
  }

  public boolean hasDate() {
    return hasDate;
  }

  private boolean read(String text, boolean anyZone) {
    int colon = text.indexOf(':');
    if (colon < 0) {
      return readDate(text);
    }
    int start = colon;
    while (start > 0 && colon - start < 2 && isDigit(text, start - 1)) {
      start--;
    }
    if (start > 0 && text.charAt(start - 1) != ' ' && text.charAt(start - 1) != 'T') {
      return false;
    }
    int dateEnd = start - (start > 1 && text.charAt(start - 2) == ',' ? 2 : 1);
    return (start == 0 || readDate(text.substring(0, dateEnd).strip()))
        && readClock(text.substring(start), anyZone);
  }

  private boolean readClock(String text, boolean anyZone) {
    Matcher parts = CLOCK.matcher(text);
    if (!parts.matches()) {
      return false;
    }
    String zoneName = parts.group(6);
    if (!zoneName.isEmpty()) {
      ZoneId found =
          anyZone || COMMON_ZONE.matcher(zoneName).matches() ? ZoneNames.find(zoneName) : null;
      if (found == null) {
        return false;
      }
      zone = found;
    }
    int hour = number(parts, 1);
    boolean twelve = parts.group(5) != null;
    if (hour > (twelve ? 12 : 24) || number(parts, 2) > 59 || number(parts, 3) > 60) {
      return false;
    }
    hour = twelve ? hour % 12 + (parts.group(5).equalsIgnoreCase("pm") ? 12 : 0) : hour;
    secondOfDay = 3600 * hour + 60 * number(parts, 2) + number(parts, 3);
    nanos =
        parts.group(4) == null
            ? 0
            : Integer.parseInt((parts.group(4) + "00000000").substring(0, 9));
    return true;
  }

  private boolean readDate(String text) {
    if (isIso(text)) {
      return set(
          text.substring(0, 4),
          Integer.parseInt(text, 5, 7, 10),
          Integer.parseInt(text, 8, 10, 10));
    }
    Matcher parts = YEAR_FIRST.matcher(text);
    if (parts.matches()) {
      return set(parts.group(1), number(parts, 3), number(parts, 4));
    } else if (parts.usePattern(YEAR_LAST).matches()) {
      hasOpenOrder = !parts.group(2).equals(".");
      // 1.2.10 is a version.
      return hasOpenOrder
          ? set(parts.group(4), number(parts, 1), number(parts, 3))
          : (parts.group(4).length() == 4 || text.length() == 8)
              && set(parts.group(4), number(parts, 3), number(parts, 1));
    } else if (parts.usePattern(DAY_NAME).matches()) {
      return set(parts.group(3), month(parts.group(2)), number(parts, 1));
    }
    return parts.usePattern(NAME_DAY).matches()
        && set(parts.group(3), month(parts.group(1)), number(parts, 2));
  }

  private static boolean isIso(String text) {
    boolean fits = text.length() == 10;
    for (int at = 0; fits && at < 10; at++) {
      fits = at == 4 || at == 7 ? text.charAt(at) == '-' : isDigit(text, at);
    }
    return fits;
  }

  private boolean set(String yearDigits, int ownMonth, int ownDay) {
    year = Integer.parseInt(yearDigits);
    hasShortYear = yearDigits.length() == 2;
    month = ownMonth;
    day = ownDay;
    hasDate = true;
    return month > 0;
  }

  /** From 1, or 0 if the text does not begin the English name of a month. */
  private static int month(String name) {
    String start = name.toUpperCase(Locale.ROOT);
    int month = 12;
    while (month > 0 && !Month.of(month).name().startsWith(start)) {
      month--;
    }
    return month;
  }

  private static int number(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }

  private static boolean isDigit(String text, int at) {
    return text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }
}
