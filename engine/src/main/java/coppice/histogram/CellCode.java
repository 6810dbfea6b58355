package coppice.histogram;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * A range of a histogram's cells as bytes that are quick to write and to add: each sum is one
 * unaligned access to a long, with no branch.
 *
 * <p>The total comes first, in 16 bytes. The cells follow in chunks that end at multiples of 64. A
 * chunk is a byte with the widths of its gradients and of its hessians, from 1 to 8 bytes each; a
 * bitmap of its cells that have rows; and those cells. A chunk with none is the single byte 0.
 * Eight spare bytes end the code, for the last sum to reach into.
 */
final class CellCode {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private CellCode() {}

  static int mostBytes(int from, int to) {
    return Math.toIntExact(24 + 16L * (to - from) + 9L * ((to - from) / 64 + 2));
  }

  /**
   * Writes the cells from {@code from} up to {@code to}, and gives the number of bytes.
   *
   * @param sums the total, and then the cells from {@code firstCell} on
   * @param counted a bit for each cell to write, or null for all
   */
  static int write(
      long[] sums, int firstCell, long @Nullable [] counted, int from, int to, byte[] code) {
    WORDS.set(code, 0, sums[0]);
    WORDS.set(code, 8, sums[1]);
    int at = 16;
    for (int start = from, end; start < to; start = end) {
      end = Math.min(to, (start | 63) + 1);
      long wanted =
          (counted == null ? -1 : counted[start / 64]) >>> start & -1L >>> 64 - (end - start);
      at = writeChunk(sums, 2 * (start - firstCell + 1), wanted, code, at);
    }
    return at + 8;
  }

  private static int writeChunk(long[] sums, int first, long wanted, byte[] code, int start) {
    long filled = 0;
    long gradientBits = 0;
    long hessianBits = 0;
    for (long rest = wanted; rest != 0; rest &= rest - 1) {
      int cell = first + 2 * Long.numberOfTrailingZeros(rest);
      long gradient = sums[cell];
      long hessian = sums[cell + 1];
      gradientBits |= gradient ^ gradient >> 63;
      hessianBits |= hessian;
      // A cell has a hessian sum exactly if it has rows.
      filled |= rest & -rest & -hessian >> 63;
    }
    if (filled == 0) {
      code[start] = 0;
      return start + 1;
    }
    int gradientWidth = (72 - Long.numberOfLeadingZeros(gradientBits)) / 8;
    int hessianWidth = (71 - Long.numberOfLeadingZeros(hessianBits)) / 8;
    code[start] = (byte) (gradientWidth << 4 | hessianWidth);
    WORDS.set(code, start + 1, filled);
    int at = start + 9;
    for (long rest = filled; rest != 0; rest &= rest - 1) {
      int cell = first + 2 * Long.numberOfTrailingZeros(rest);
      WORDS.set(code, at, sums[cell]);
      WORDS.set(code, at + gradientWidth, sums[cell + 1]);
      at += gradientWidth + hessianWidth;
    }
    return at;
  }

  /** Adds a code to {@code sums}, which has the total and then the same cells. */
  static void add(byte[] code, int from, int to, long[] sums) {
    sums[0] += (long) WORDS.get(code, 0);
    sums[1] += (long) WORDS.get(code, 8);
    for (int start = from, at = 16; start < to; start = (start | 63) + 1) {
      at = code[at] == 0 ? at + 1 : addChunk(code, at, sums, 2 * (start - from + 1));
    }
  }

  private static int addChunk(byte[] code, int start, long[] sums, int first) {
    int gradientWidth = code[start] >> 4 & 0xF;
    int hessianWidth = code[start] & 0xF;
    int gradientShift = 64 - 8 * gradientWidth;
    long hessianMask = -1L >>> 64 - 8 * hessianWidth;
    int at = start + 9;
    for (long rest = (long) WORDS.get(code, start + 1); rest != 0; rest &= rest - 1) {
      int cell = first + 2 * Long.numberOfTrailingZeros(rest);
      sums[cell] += (long) WORDS.get(code, at) << gradientShift >> gradientShift;
      sums[cell + 1] += (long) WORDS.get(code, at + gradientWidth) & hessianMask;
      at += gradientWidth + hessianWidth;
    }
    return at;
  }
}
