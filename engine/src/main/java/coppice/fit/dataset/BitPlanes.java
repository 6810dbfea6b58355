package coppice.fit.dataset;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * A block with copies of the columns that trees have tested, each cut into planes: plane b has bit
 * b of every row's code, 64 rows to a word. They take as much memory as the columns.
 *
 * <p>The rows are in eight equal runs, the eighths, of {@code 8 * words} each. Row r of eighth s is
 * bit s of byte r of a plane, so shifts and masks of whole words turn planes into bytes and back.
 *
 * @param columns a slot for each narrow column and then each wide one, null until it is needed
 */
public record BitPlanes(Block block, long[][][] columns) {
  /** The lowest bit of each byte. */
  static final long LOW_BITS = 0x0101010101010101L;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** The length of a plane. */
  int words() {
    return (block.rows() + 63) / 64;
  }

  /** The planes of a slot, lowest bit first. */
  long[][] of(int slot) {
    if (columns[slot] == null) {
      columns[slot] = cut(slot);
    }
    return columns[slot];
  }

  private long[][] cut(int slot) {
    int wideColumn = slot - (columns.length - block.bins().wide().length);
    long[][] planes = new long[wideColumn < 0 ? 8 : 16][words()];
    byte[] codes = new byte[64 * words()];
    for (int firstBit = 0; firstBit < planes.length; firstBit += 8) {
      if (wideColumn < 0) {
        byte[] lane = block.bins().lanes()[slot / 8];
        for (int row = 0, place = slot % 8; row < block.rows(); row++) {
          codes[row] = lane[8 * row + place];
        }
      } else {
        char[] bins = block.bins().wide()[wideColumn];
        for (int row = 0; row < bins.length; row++) {
          codes[row] = (byte) (bins[row] >> firstBit);
        }
      }
      long[] eighth = new long[words()];
      for (int s = 0; s < 8; s++) {
        for (int w = 0; w < eighth.length; w++) {
          eighth[w] = (long) WORDS.get(codes, 8 * (s * eighth.length + w));
        }
        for (int bit = 0; bit < 8; bit++) {
          moveBit(eighth, bit, planes[firstBit + bit], s, eighth.length);
        }
      }
    }
    return planes;
  }

  /**
   * Sets bit {@code to} of each byte of the target where the source's byte has bit {@code from}.
   */
  static void moveBit(long[] source, int from, long[] target, int to, int words) {
    for (int w = 0; w < words; w++) {
      target[w] |= (source[w] >>> from & LOW_BITS) << to;
    }
  }
}
