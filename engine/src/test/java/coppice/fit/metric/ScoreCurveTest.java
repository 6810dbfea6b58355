package coppice.fit.metric;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.base.math.KeyRanks;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScoreCurveTest {
  private static double score(String shape, Random random) {
    return switch (shape) {
      case "normal" -> random.nextGaussian();
      case "few" -> random.nextInt(40) / 7.0 - 3;
      case "narrow" -> -4.6 + Math.ulp(4.6) * random.nextInt(3000);
      case "any size" -> Math.scalb(random.nextGaussian(), random.nextInt(2200) - 1100);
      default -> random.nextBoolean() ? 0.0 : -0.0;
    };
  }

  private static ScoreCurve curve(long[] keys, int capacity) {
    KeyRanks ranks = KeyRanks.of(keys, capacity);
    int count = ranks.count();
    ScoreCurve curve =
        new ScoreCurve(capacity, ranks.shift(), new long[count], new long[count], new long[count]);
    for (int i = 0; i < keys.length; i++) {
      curve.keys()[ranks.ranks()[i]] = keys[i];
      curve.positives()[ranks.ranks()[i]]++;
    }
    return curve;
  }

  private static Map<Long, Long> plain(long[] keys, int shift) {
    TreeMap<Long, Long> counts = new TreeMap<>(Long::compareUnsigned);
    Arrays.stream(keys).forEach(key -> counts.merge(key >>> shift, 1L, Long::sum));
    return counts;
  }

  @ParameterizedTest
  @ValueSource(strings = {"normal", "few", "narrow", "any size", "zeros"})
  void bucketsAreThoseOfASortedMapAtTheLeastShiftHoweverRowsAreMerged(String shape) {
    Random random = new Random(1);
    for (int trial = 0; trial < 40; trial++) {
      int capacity = 2 + random.nextInt(1 << random.nextInt(12));
      long[] keys =
          DoubleStream.generate(() -> score(shape, random))
              .limit(2 + random.nextInt(1 << random.nextInt(13)))
              .mapToLong(KeyRanks::key)
              .toArray();
      int shift = 0;
      while (plain(keys, shift).size() > capacity) {
        shift++;
      }
      int cut = 1 + random.nextInt(keys.length - 1);
      ScoreCurve merged =
          curve(Arrays.copyOf(keys, cut), capacity)
              .plus(curve(Arrays.copyOfRange(keys, cut, keys.length), capacity));
      for (ScoreCurve curve : new ScoreCurve[] {curve(keys, capacity), merged}) {
        assertThat(curve.shift()).isEqualTo(shift);
        assertThat(Arrays.stream(curve.positives()).boxed().toList())
            .containsExactlyElementsOf(plain(keys, shift).values());
      }
    }
  }
}
