package coppice.base.math;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Synthetic;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ArithmeticTest {
  @Property(tries = 200, seed = "1")
  void exactSumsEqualUnlimitedPrecision(@ForAll long seed) {
    Random random = new Random(seed);
    int spread = 1 + random.nextInt(1900);
    BigDecimal expected = BigDecimal.ZERO;
    ExactSum[] sums = {new ExactSum(), new ExactSum()};
    for (int i = 0; i < 60; i++) {
      double term = Math.scalb(random.nextGaussian(), random.nextInt(spread) - spread / 2);
      expected = expected.add(new BigDecimal(term));
      sums[random.nextInt(2)].add(term);
    }
    sums[0].add(sums[1]);
    assertThat(sums[0].value()).isEqualTo(Double.parseDouble(expected.toString()));
  }

  @Property(tries = 300, seed = "1")
  void aRunSumsAsItsTermsDoOneByOne(@ForAll long seed) {
    Random random = new Random(seed);
    int top = random.nextInt(2090) - 1070;
    int spread = 1 + random.nextInt(1 + random.nextInt(200));
    double least = random.nextBoolean() ? -2 : 1.999;
    double[] terms =
        random
            .doubles(ExactSum.RUN, least, 2)
            .map(term -> Math.scalb(term, top - random.nextInt(spread)))
            .toArray();
    int count = random.nextBoolean() ? terms.length : random.nextInt(terms.length);
    ExactSum difference = new ExactSum();
    difference.addRun(terms, count);
    Arrays.stream(terms, 0, count).forEach(term -> difference.add(-term));
    assertThat(difference.value()).isZero();
  }

  @Test
  void aRunCarriesInfinitiesAndGaps() {
    ExactSum sum = new ExactSum();
    sum.addRun(new double[] {1, Double.POSITIVE_INFINITY, Double.NaN}, 2);
    assertThat(sum.value()).isEqualTo(Double.POSITIVE_INFINITY);
    sum.addRun(new double[] {1, Double.NaN}, 2);
    assertThat(sum.value()).isNaN();
  }

  @Test
  void exactSumsCancelAndCarryInfinities() {
    ExactSum sum = new ExactSum();
    DoubleStream.of(1e300, Double.MIN_VALUE, -1e300).forEach(sum::add);
    assertThat(sum.value()).isEqualTo(Double.MIN_VALUE);
    sum.add(Double.NEGATIVE_INFINITY);
    assertThat(sum.value()).isEqualTo(Double.NEGATIVE_INFINITY);
  }

  @Test
  void expAndLogAreWithinAFewUlpsOfStrictMath() {
    Random random = new Random(1);
    for (int i = 0; i < 200_000; i++) {
      double x = Math.scalb(random.nextDouble() - 0.5, random.nextInt(30) - 19);
      double y = StrictMath.exp(x);
      assertThat(Math.abs(PortableMath.exp(x) - y)).isLessThanOrEqualTo(3 * Math.ulp(y));
      assertThat(Math.abs(PortableMath.log(y) - StrictMath.log(y)))
          .isLessThanOrEqualTo(3 * Math.ulp(StrictMath.log(y)));
      assertThat(Math.abs(TableLog.log(y) - StrictMath.log(y)))
          .isLessThanOrEqualTo(3 * Math.ulp(StrictMath.log(y)));
    }
    assertThat(PortableMath.exp(-800)).isZero();
    assertThat(PortableMath.log(0)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(TableLog.log(0)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(TableLog.log(1)).isZero();
  }

  @Property(tries = 100, seed = "1")
  void bucketsDoNotDependOnOrderOrMerges(@ForAll long seed) {
    Random random = new Random(seed);
    int capacity = 2 + random.nextInt(200);
    List<Double> values =
        random
            .doubles(random.nextInt(1000))
            .map(u -> u < 0.3 ? Math.floor(20 * u) : Math.tan(20 * u))
            .boxed()
            .toList();
    ValueBuckets whole = new ValueBuckets(capacity);
    values.forEach(value -> whole.add(value, 1, 2));
    List<ValueBuckets> parts = Stream.generate(() -> new ValueBuckets(capacity)).limit(5).toList();
    Synthetic.shuffled(values, seed)
        .forEach(value -> parts.get(random.nextInt(1 + random.nextInt(5))).add(value, 1, 2));
    parts.subList(0, 4).forEach(parts.get(4)::add);
    assertThat(parts.get(4).sorted()).isEqualTo(whole.sorted()).hasSizeLessThanOrEqualTo(capacity);
    for (ValueBuckets.Bucket bucket : whole.sorted()) {
      assertThat(bucket.first())
          .isEqualTo(
              values.stream()
                  .filter(value -> value >= bucket.min() && value <= bucket.max())
                  .count());
    }
  }

  @Property(tries = 20, seed = "1")
  void countingLongBurstsEqualsAddingEachValue(@ForAll long seed) {
    Random random = new Random(seed);
    int capacity = 2 + random.nextInt(1 << random.nextInt(13));
    int octaves = 1 << random.nextInt(12);
    double[] odd = {0, -0.0, Double.MIN_VALUE, -Double.MAX_VALUE, Double.POSITIVE_INFINITY};
    ValueBuckets counted = new ValueBuckets(capacity);
    ValueBuckets added = new ValueBuckets(capacity);
    ValueBuckets.Window window = new ValueBuckets.Window();
    for (int burst = 0; burst < 3; burst++) {
      double[] values = new double[9000];
      for (int i = 0; i < values.length; i++) {
        values[i] =
            random.nextInt(2000) == 0
                ? odd[random.nextInt(odd.length)]
                : Math.scalb(random.nextGaussian(), random.nextInt(octaves) - octaves / 2);
        added.add(values[i], 1, 0);
      }
      counted.count(values, values.length, window);
    }
    assertThat(counted.sorted()).isEqualTo(added.sorted());
  }
}
