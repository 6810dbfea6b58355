package coppice.fit.histogram;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * A range of a histogram's cells as bytes that are quick to write and to add: a cell is one or two
 * unaligned accesses to a long, with no branch.
 *
 * <p>The total comes first, in 16 bytes. The cells follow in chunks that end at multiples of 64. A
 * chunk is a byte for the bits of its hessians, one for those of its gradients, a bitmap of the
 * cells that follow, and those cells, each in the same whole number of bytes. A chunk with no rows
 * is the single byte 0. Eight spare bytes end the code, for the last cell to reach into.
 *
 * <p>A cell of up to 64 bits has the gradient above the hessian. A longer one has the hessian in
 * whole bytes, and then the gradient.
 */
final class CellCode {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final int HEADER = 10;

  /** Up to so many empty cells of a whole chunk are written too, which allows a simpler loop. */
  private static final int FEW_EMPTY = 6;

  private CellCode() {}

  static int mostBytes(int from, int to) {
    return Math.toIntExact(24 + 16L * (to - from) + HEADER * ((to - from) / 64 + 2L));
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
      long inRange = -1L >>> 64 - (end - start);
      long wanted = counted == null ? inRange : (counted[start / 64] >>> start) & inRange;
      int first = 2 * (start - firstCell + 1);
      at =
          wanted == -1
              ? writeWhole(sums, first, code, at)
              : writeSome(sums, first, wanted, code, at);
    }
    return at + 8;
  }

  private static int writeWhole(long[] sums, int first, byte[] code, int start) {
    long gradients = 0;
    long hessians = 0;
    long empty = 0;
    for (int i = first; i < first + 128; i += 2) {
      gradients |= sums[i] ^ (sums[i] >> 63);
      hessians |= sums[i + 1];
      // A cell has a hessian sum exactly if it has rows.
      empty += (sums[i + 1] - 1) >>> 63;
    }
    long cells = empty <= FEW_EMPTY ? -1 : 0;
    for (int i = 0; i < 64 && empty > FEW_EMPTY && empty < 64; i++) {
      cells |= (-sums[first + 2 * i + 1] >>> 63) << i;
    }
    return writeCells(sums, first, cells, gradients, hessians, code, start);
  }

  private static int writeSome(long[] sums, int first, long wanted, byte[] code, int start) {
    long gradients = 0;
    long hessians = 0;
    long cells = 0;
    for (long rest = wanted; rest != 0; rest &= rest - 1) {
      int i = first + 2 * Long.numberOfTrailingZeros(rest);
      gradients |= sums[i] ^ (sums[i] >> 63);
      hessians |= sums[i + 1];
      cells |= rest & -rest & (-sums[i + 1] >> 63);
    }
    return writeCells(sums, first, cells, gradients, hessians, code, start);
  }

  /** {@code gradients} and {@code hessians} have each bit that some sum needs beside its sign. */
  private static int writeCells(
      long[] sums, int first, long cells, long gradients, long hessians, byte[] code, int start) {
    int hessianBits = 64 - Long.numberOfLeadingZeros(hessians);
    int gradientBits = 65 - Long.numberOfLeadingZeros(gradients);
    // Sums by a wrongly guessed quantizer may have wrapped, and must still be readable.
    code[start] = (byte) (cells == 0 ? 0 : hessianBits);
    if (cells == 0) {
      return start + 1;
    }
    code[start + 1] = (byte) gradientBits;
    WORDS.set(code, start + 2, cells);
    int at = start + HEADER;
    int width = width(gradientBits, hessianBits);
    if (width <= 8 && cells == -1) {
      for (int i = first; i < first + 128; i += 2, at += width) {
        WORDS.set(code, at, (sums[i] << hessianBits) | sums[i + 1]);
      }
      return at;
    }
    int hessianBytes = (hessianBits + 7) / 8;
    if (cells == -1) {
      for (int i = first; i < first + 128; i += 2, at += width) {
        WORDS.set(code, at, sums[i + 1]);
        WORDS.set(code, at + hessianBytes, sums[i]);
      }
      return at;
    }
    for (long rest = cells; rest != 0; rest &= rest - 1, at += width) {
      int i = first + 2 * Long.numberOfTrailingZeros(rest);
      if (width <= 8) {
        WORDS.set(code, at, (sums[i] << hessianBits) | sums[i + 1]);
      } else {
        WORDS.set(code, at, sums[i + 1]);
        WORDS.set(code, at + hessianBytes, sums[i]);
      }
    }
    return at;
  }

  /** The bytes of a cell. */
  private static int width(int gradientBits, int hessianBits) {
    return gradientBits + hessianBits <= 64
        ? (gradientBits + hessianBits + 7) / 8
        : (gradientBits + 7) / 8 + (hessianBits + 7) / 8;
  }

  /** Adds the code at {@code offset} to {@code sums}, which has the total and the same cells. */
  static void add(byte[] code, int offset, int from, int to, long[] sums) {
    sums[0] += (long) WORDS.get(code, offset);
    sums[1] += (long) WORDS.get(code, offset + 8);
    for (int start = from, at = offset + 16; start < to; start = (start | 63) + 1) {
      at = code[at] == 0 ? at + 1 : addChunk(code, at, sums, 2 * (start - from + 1));
    }
  }

  private static int addChunk(byte[] code, int start, long[] sums, int first) {
    int hessianBits = code[start];
    int gradientBits = code[start + 1];
    long cells = (long) WORDS.get(code, start + 2);
    long hessianMask = -1L >>> 64 - hessianBits;
    int down = 64 - gradientBits;
    int at = start + HEADER;
    int width = width(gradientBits, hessianBits);
    int up = width <= 8 ? down - hessianBits : down;
    int gradientOffset = width <= 8 ? 0 : (hessianBits + 7) / 8;
    if (cells == -1) {
      for (int i = first; i < first + 128; i += 2, at += width) {
        long low = (long) WORDS.get(code, at);
        long high = width <= 8 ? low : (long) WORDS.get(code, at + gradientOffset);
        sums[i] += high << up >> down;
        sums[i + 1] += low & hessianMask;
      }
      return at;
    }
    for (long rest = cells; rest != 0; rest &= rest - 1, at += width) {
      int i = first + 2 * Long.numberOfTrailingZeros(rest);
      sums[i] += (long) WORDS.get(code, at + gradientOffset) << up >> down;
      sums[i + 1] += (long) WORDS.get(code, at) & hessianMask;
    }
    return at;
  }
}
