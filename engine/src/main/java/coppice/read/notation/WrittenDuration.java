package coppice.read.notation;

import coppice.read.value.Numbers;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time as seconds: 45:10, 26:03:04.5, 2 days 01:02:03, 1h 30m and PT1H30M. */
public final class WrittenDuration {
  private static final String AMOUNT = "(\\d{1,9}(?:\\.\\d{1,9})?)";

  /** Days, then hours if there are three parts, minutes and seconds. */
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:(-?\\d{1,6}) days?,? )?([+-])?(?:(\\d{1,6}):(?=[0-5]\\d:))?(\\d{1,6}):([0-5]\\d(?:\\.\\d{1,9})?)");

  private static final Pattern ISO =
      Pattern.compile("P(?:#D)?(?:T(?:#H)?(?:#M)?(?:#S)?)?".replace("#", AMOUNT));

  private static final Pattern UNITS =
      Pattern.compile(
          ("(?:# ?d(?:ays?)?,? ?)?(?:# ?h(?:rs?|ours?)?,? ?)?"
                  + "(?:# ?m(?:ins?|inutes?)?,? ?)?(?:# ?s(?:ecs?|econds?)?)?")
              .replace("#", AMOUNT));

  /** The seconds in each group of {@link #ISO} and {@link #UNITS}. */
  private static final int[] SECONDS = {86_400, 3600, 60, 1};

  private WrittenDuration() {}

  /** Whether a duration could also be metres or millions, as "5m" could. */
  public static boolean isAmbiguous(String duration) {
    return duration.matches("[\\d.]+ ?m");
  }

  /** NaN if the text is no duration. */
  public static double parse(String text) {
    Matcher parts = CLOCK.matcher(text);
    if (parts.matches()) {
      double clock = 3600 * number(parts, 3) + 60 * number(parts, 4) + number(parts, 5);
      return 86_400 * number(parts, 1) + ("-".equals(parts.group(2)) ? -clock : clock);
    } else if (!parts.usePattern(text.startsWith("P") ? ISO : UNITS).matches()) {
      return Double.NaN;
    }
    double seconds = 0;
    boolean any = false;
    for (int unit = 0; unit < SECONDS.length; unit++) {
      seconds += SECONDS[unit] * number(parts, unit + 1);
      any |= parts.group(unit + 1) != null;
    }
    // "1990s" is a decade.
    return any && !text.matches("(\\d\\d)?\\d0s") ? seconds : Double.NaN;
  }

  private static double number(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Numbers.parseDecimal(parts.group(group));
  }
}
