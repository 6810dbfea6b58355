package coppice.fit.sample;

import coppice.base.math.Hash;
import java.io.Serializable;

/**
 * The random numbers of one draw of rows. A row's random number, its lot, is in (0, 1] and is a
 * hash of its key, so it is the same wherever the row lives. A ticket is the same number as a
 * 40-bit integer.
 *
 * @param shared whether a row has one lot for all outputs, which a {@link Sample} of several needs.
 *     That costs a little loss, as the classes' sampling errors then do not cancel
 */
public record Lots(long seed, boolean shared) implements Serializable {
  /** Enough for the few rows that are drawn of a trillion to differ in their lots. */
  static final double TICKETS = 0x1p40;

  private static final long ONE_BITS = Double.doubleToRawLongBits(1);

  long seedOf(int output) {
    return Hash.of(seed, shared ? 0 : output);
  }

  /**
   * Writes each key's lot for an output. If lots are shared, only output 0 writes, and the later
   * outputs must pass the same array.
   */
  void write(long[] keys, int output, float[] lots) {
    long own = seedOf(output);
    for (int row = 0; row < keys.length && (output == 0 || !shared); row++) {
      lots[row] = lot(ticket(keys[row], own));
    }
  }

  /** A whole number below {@link #TICKETS}, in the order of the lots. */
  static long ticket(long key, long outputSeed) {
    return Hash.mix(key ^ outputSeed) >>> 24;
  }

  static float lot(long ticket) {
    return (float) (Double.longBitsToDouble(ONE_BITS | (ticket << 12 | 1 << 11)) - 1);
  }
}
