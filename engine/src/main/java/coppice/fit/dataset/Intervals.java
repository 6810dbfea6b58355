package coppice.fit.dataset;

import coppice.error.BadInputException;
import coppice.read.value.Numbers;

/**
 * The label of survival:aft, a span of time in which an event came, as the one double that a block
 * has for it. A known time is itself. Any other span is a negative double: after the sign come the
 * 31 bits of its start as a float, and the 32 of its end.
 */
public final class Intervals {
  private static final double LEAST = Float.MIN_NORMAL;

  private Intervals() {}

  /** With an {@code upper} of NaN, a negative label is a time by which the event had not come. */
  static double of(double label, double upper) {
    if (Double.isNaN(upper)) {
      return label > 0 ? label : of(-label, Double.POSITIVE_INFINITY);
    } else if (!(label >= 0 && upper >= label && upper >= LEAST && label <= Float.MAX_VALUE)) {
      throw new BadInputException(
          "the label is "
              + Numbers.text(label)
              + " and its upper bound "
              + Numbers.text(upper)
              + ", but the label must be from 0 to 3e38, and the bound above 0 and no less than the label");
    } else if ((float) label == (float) upper) {
      return label;
    }
    long start = Float.floatToRawIntBits((float) label + 0f);
    return Double.longBitsToDouble(
        Long.MIN_VALUE | start << 32 | Float.floatToRawIntBits((float) upper));
  }

  public static double lower(double interval) {
    return interval > 0
        ? interval
        : Float.intBitsToFloat(
            (int) (Double.doubleToRawLongBits(interval) >>> 32) & Integer.MAX_VALUE);
  }

  public static double upper(double interval) {
    return interval > 0
        ? interval
        : Float.intBitsToFloat((int) Double.doubleToRawLongBits(interval));
  }
}
