package coppice.read.value;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Date;

/** Dates and times as seconds since 1970 in UTC; a time of day alone counts from midnight. */
public final class Times {
  private static final double DAY = 86_400;

  private Times() {}

  /** The seconds of a value of java.time or a java.util.Date; NaN for any other object. */
  public static double of(Object value) {
    if (value instanceof LocalDate date) {
      return (double) date.toEpochDay() * DAY;
    } else if (value instanceof LocalTime time) {
      return seconds(time.toSecondOfDay(), time.get(ChronoField.NANO_OF_SECOND));
    } else if (value instanceof LocalDateTime time) {
      return of(time.toInstant(ZoneOffset.UTC));
    } else if (value instanceof TemporalAccessor time
        && time.isSupported(ChronoField.INSTANT_SECONDS)) {
      Instant instant = Instant.from(time);
      return seconds(instant.getEpochSecond(), instant.getNano());
    } else if (value.getClass().getName().equals("java.sql.Date")) {
      // It is midnight in the JVM's zone, and only its text says of which day.
      return of(LocalDate.parse(value.toString()));
    }
    return value instanceof Date date && !value.getClass().getName().equals("java.sql.Time")
        ? of(date.toInstant())
        : Double.NaN;
  }

  /** A time in ISO form, for people; without the clock at midnight. */
  public static String text(double seconds) {
    if (!(Math.abs(seconds) < 1e12)) {
      return Numbers.text(seconds);
    }
    LocalDateTime time = LocalDateTime.ofEpochSecond((long) Math.floor(seconds), 0, ZoneOffset.UTC);
    return seconds >= 0 && seconds < DAY
        ? time.toLocalTime().toString()
        : seconds % DAY == 0 ? time.toLocalDate().toString() : time.toString().replace('T', ' ');
  }

  /** Microseconds over a million, as Spark casts a timestamp. */
  public static double seconds(long whole, int nanos) {
    return (double) (whole * 1_000_000 + nanos / 1000) / 1e6;
  }
}
