package coppice.fit.histogram;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class CellCodeTest {
  @Property(tries = 300, seed = "1", shrinking = ShrinkingMode.OFF)
  void addingACodeEqualsAddingItsCountedCells(@ForAll long seed) {
    Random random = new Random(seed);
    int firstCell = 1 + random.nextInt(130);
    int from = firstCell + random.nextInt(70);
    int to = from + random.nextInt(400);
    int gradientShift = random.nextInt(64);
    int hessianShift = 1 + random.nextInt(63);
    double filled = Math.pow(random.nextDouble(), random.nextInt(4));
    long[] sums = new long[2 * (1 + to - firstCell)];
    for (int i = 0; i < sums.length; i += 2) {
      if (random.nextDouble() < filled) {
        sums[i] = random.nextLong() >> gradientShift;
        sums[i + 1] = Math.max(1, random.nextLong() >>> hessianShift);
      }
    }
    long[] counted = random.nextBoolean() ? null : random.longs(to / 64 + 1).toArray();
    byte[] code = new byte[CellCode.mostBytes(from, to)];
    code = Arrays.copyOf(code, CellCode.write(sums, firstCell, counted, from, to, code));

    long[] actual = random.longs(2L * (1 + to - from)).toArray();
    long[] expected = actual.clone();
    CellCode.add(code, 0, from, to, actual);
    for (int half = 0; half < 2; half++) {
      expected[half] += sums[half];
      for (int cell = from; cell < to; cell++) {
        if (counted == null || (counted[cell / 64] >>> cell & 1) == 1) {
          expected[2 * (1 + cell - from) + half] += sums[2 * (1 + cell - firstCell) + half];
        }
      }
    }
    assertThat(actual).isEqualTo(expected);
  }

  @Test
  void aWrappedSumDoesNotSpoilTheCellsAfterIt() {
    long[] sums = new long[2 * 192];
    sums[2 * 70 + 1] = Long.MIN_VALUE + 5;
    sums[2 * 130 + 1] = 9;
    byte[] code = new byte[CellCode.mostBytes(1, 192)];
    assertThat(CellCode.write(sums, 1, null, 1, 192, code)).isPositive();
    long[] added = new long[sums.length];
    CellCode.add(code, 0, 1, 192, added);
    assertThat(added[2 * 130 + 1]).isEqualTo(9);
  }

  @Test
  void emptyCellsCostNextToNothing() {
    long[] sums = new long[2 * 6400];
    sums[2000] = -70_000;
    sums[2001] = 200;
    // The total, the spare bytes and 100 chunks, one of which has a header and a cell of 18 + 8
    // bits.
    assertThat(CellCode.write(sums, 1, null, 1, 6400, new byte[CellCode.mostBytes(1, 6400)]))
        .isEqualTo(16 + 8 + 100 + 9 + 4);
  }
}
