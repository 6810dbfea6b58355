package coppice.read.notation;

import coppice.base.message.Names;
import coppice.model.Notation;
import java.util.BitSet;

/** Chooses the hundred years that the two-digit years of a column stand for. */
public final class Centuries {
  /** Years this close on both sides of the usual border belong together. */
  private static final int NEAR = 10;

  private Centuries() {}

  /**
   * The first year. It is 1969, unless that would cut a run such as 40, 41, ..., 99, 00, ..., 05 in
   * two. The border then moves into the longest gap, and leaves three quarters of that to later
   * years: 1931 for that run.
   */
  public static int start(BitSet years) {
    int border = Notation.USUAL_CENTURY_START % 100;
    int before = years.previousSetBit(border - 1);
    int after = years.nextSetBit(border);
    int longest = after - before;
    if (before < 0 || after < 0 || longest > NEAR) {
      return Notation.USUAL_CENTURY_START;
    }
    for (int year = years.nextSetBit(0); year >= 0; year = years.nextSetBit(year + 1)) {
      int next = years.nextSetBit(year + 1);
      int gap = (next < 0 ? years.nextSetBit(0) + 100 : next) - year;
      if (gap > longest) {
        longest = gap;
        border = (year + 1 + 3 * (gap - 1) / 4) % 100;
      }
    }
    return border == 0 ? 2000 : 1900 + border;
  }

  public static String note(String column, int start) {
    return Names.quote(column)
        + " has years of two digits, which are read as "
        + start
        + " to "
        + (start + 99)
        + "; --century-start sets the first";
  }
}
