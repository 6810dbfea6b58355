package coppice.base.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sorts of positions, beside the JDK's sort of boxed ones. */
class ArgSortTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 16, 17, 33, 1000})
  void orderIsAStableSort(int size) {
    int[] keys = new Random(size).ints(size + 5, 0, 20).toArray();
    assertThat(ArgSort.of(5, size + 5, (a, b) -> keys[a] - keys[b]))
        .containsExactly(
            IntStream.range(5, size + 5)
                .boxed()
                .sorted(Comparator.comparingInt(i -> keys[i]))
                .mapToInt(i -> i)
                .toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 7, 40, 41})
  void countingPlacesEqualsAStableSortDownwards(int size) {
    double[] all = {
      0.0,
      -0.0,
      Double.MIN_VALUE,
      -1,
      1,
      Math.nextUp(1.0),
      Double.MAX_VALUE,
      -Double.MAX_VALUE,
      Double.POSITIVE_INFINITY,
      Double.NEGATIVE_INFINITY
    };
    Random random = new Random(size);
    for (int trial = 0; trial < 100; trial++) {
      double[] values =
          random.ints(size + 5, 0, 1 + trial % all.length).mapToDouble(i -> all[i]).toArray();
      assertThat(ArgSort.descending(values, 5, size + 5))
          .isEqualTo(
              IntStream.range(5, size + 5)
                  .boxed()
                  .sorted(Comparator.comparingDouble(i -> 0.0 - values[i]))
                  .mapToInt(i -> i)
                  .toArray());
    }
  }
}
