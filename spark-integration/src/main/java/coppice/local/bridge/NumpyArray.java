package coppice.local.bridge;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The memory of a contiguous numpy array, which is not copied. A buffer ends at 2 GiB, so the array
 * comes in pages of equal length. Python keeps it alive for as long as Java may read it.
 */
public final class NumpyArray {
  private final ByteBuffer[] pages;
  private final int pageBits;
  private final boolean isFloating;
  private final boolean isWide;

  /**
   * Wraps the pages.
   *
   * @param type numpy's name for the elements: f4, f8, i4 or i8
   * @param pageBits each page but the last has 2 to this power of elements
   */
  public NumpyArray(ByteBuffer[] pages, String type, int pageBits) {
    this.pages = pages;
    this.pageBits = pageBits;
    isFloating = type.charAt(0) == 'f';
    isWide = type.charAt(1) == '8';
    for (ByteBuffer page : pages) {
      page.order(ByteOrder.nativeOrder());
    }
  }

  double get(long index) {
    ByteBuffer page = pages[(int) (index >>> pageBits)];
    int at = inPage(index);
    if (isFloating) {
      return isWide ? page.getDouble(at << 3) : page.getFloat(at << 2);
    }
    return isWide ? (double) page.getLong(at << 3) : page.getInt(at << 2);
  }

  /** Puts the elements {@code start}, {@code start + stride}, ... into one column of some rows. */
  void copy(long start, long stride, double[][] rows, int count, int column) {
    long last = start + (count - 1) * stride;
    if (!isFloating || start >>> pageBits != last >>> pageBits) {
      for (int r = 0; r < count; r++) {
        rows[r][column] = get(start + r * stride);
      }
      return;
    }
    ByteBuffer page = pages[(int) (start >>> pageBits)];
    int first = inPage(start);
    int step = (int) stride;
    if (isWide) {
      for (int r = 0; r < count; r++) {
        rows[r][column] = page.getDouble((first + r * step) << 3);
      }
    } else {
      for (int r = 0; r < count; r++) {
        rows[r][column] = page.getFloat((first + r * step) << 2);
      }
    }
  }

  /** Only for the type f8. */
  void set(long index, double value) {
    pages[(int) (index >>> pageBits)].putDouble(inPage(index) << 3, value);
  }

  /** Only for the type f8. */
  void fill(double[] values) {
    int from = 0;
    for (ByteBuffer page : pages) {
      page.asDoubleBuffer().put(values, from, page.capacity() / Double.BYTES);
      from += page.capacity() / Double.BYTES;
    }
  }

  private int inPage(long index) {
    return (int) index & ((1 << pageBits) - 1);
  }
}
