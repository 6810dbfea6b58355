package coppice.fit.binning;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How narrow features share the byte columns of a block, so that eight 0/1 features cost a
 * histogram one addition and not eight.
 *
 * <p>A column's byte, its code, holds the bins of its features as the digits of a mixed-radix
 * number. The first feature is the lowest digit, and a digit's place value is its feature's stride.
 * Features of 3, 5 and 4 bins have the strides 1, 3 and 15, so the bins (2, 1, 3) are the code 2 +
 * 3 + 45 = 50. The bins of a column's features may multiply to at most 256. A feature that is never
 * missing spends no digit value on the missing bin: its digit is its bin less 1.
 */
public final class Bundles implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The values of a byte. */
  public static final int CODES = 256;

  private static final int[] RECIPROCALS =
      IntStream.rangeClosed(0, CODES / 2)
          .map(divisor -> 65_536 / Math.max(1, divisor) + 1)
          .toArray();

  /** By feature: its column, and what one step of its bin adds to the code. */
  private final int[] columns;

  private final int[] strides;

  /** By feature, the bin whose digit is 0. */
  private final int[] leastBins;

  /** The features, column after column, and where each column's start; then their end. */
  private final int[] members;

  private final int[] firstMembers;

  /** Gives each of the ascending {@code features} the fullest column that has room for its bins. */
  Bundles(int[] features, int[] bins, int[] leastBins) {
    this.leastBins = leastBins;
    columns = new int[bins.length];
    strides = new int[bins.length];
    int[] codes = new int[features.length];
    int[] starts = new int[features.length + 1];
    List<Deque<Integer>> byRoom =
        Stream.<Deque<Integer>>generate(ArrayDeque::new).limit(CODES / 2 + 1).toList();
    int count = 0;
    for (int feature : features) {
      int digits = Math.max(2, bins[feature] - leastBins[feature]);
      int room = digits;
      while (room < byRoom.size() && byRoom.get(room).isEmpty()) {
        room++;
      }
      int column = room < byRoom.size() ? byRoom.get(room).remove() : count++;
      columns[feature] = column;
      strides[feature] = Math.max(1, codes[column]);
      codes[column] = strides[feature] * digits;
      byRoom.get(CODES / codes[column]).add(column);
      starts[column + 1]++;
    }
    firstMembers = Arrays.copyOf(starts, count + 1);
    for (int column = 0; column < count; column++) {
      firstMembers[column + 1] += firstMembers[column];
    }
    members = new int[features.length];
    int[] next = firstMembers.clone();
    for (int feature : features) {
      members[next[columns[feature]]++] = feature;
    }
  }

  /** The part of a column that a feature with this many bins takes among its like. */
  static double share(int bins) {
    int together = 1;
    for (long digits = Math.max(2, bins), codes = digits * digits;
        codes <= CODES;
        codes *= digits) {
      together++;
    }
    return 1.0 / together;
  }

  /** For a divisor of at most 128, {@code code * reciprocal >> 16} is the code's quotient. */
  public static int reciprocal(int divisor) {
    return RECIPROCALS[divisor];
  }

  public int columns() {
    return firstMembers.length - 1;
  }

  public int column(int feature) {
    return columns[feature];
  }

  /** Whether a feature has its column to itself, so that a code is its bin less the least one. */
  public boolean isAlone(int feature) {
    return firstMembers[columns[feature] + 1] - firstMembers[columns[feature]] == 1;
  }

  public int stride(int feature) {
    return strides[feature];
  }

  public int leastBin(int feature) {
    return leastBins[feature];
  }

  /** Turns a table by a feature's bin into one by the code of its column. */
  public byte[] byCode(int feature, byte[] byBin) {
    byte[] byCode = new byte[CODES];
    int stride = strides[feature];
    int digits = byBin.length - leastBins[feature];
    if (stride == 1) {
      System.arraycopy(byBin, leastBins[feature], byCode, 0, digits);
    }
    for (int digit = 0; stride > 1 && digit < digits; digit++) {
      Arrays.fill(byCode, digit * stride, (digit + 1) * stride, byBin[leastBins[feature] + digit]);
    }
    // The higher digits repeat the pattern.
    for (int span = stride * Math.max(2, digits); span < CODES; span *= 2) {
      System.arraycopy(byCode, 0, byCode, span, Math.min(span, CODES - span));
    }
    return byCode;
  }

  /**
   * Where a column's features start among the {@link #member members}; for {@link #columns}, their
   * number.
   */
  public int firstMember(int column) {
    return firstMembers[column];
  }

  public int member(int index) {
    return members[index];
  }
}
