package coppice.fit.binning;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.base.math.ValueBuckets;
import coppice.base.math.ValueBuckets.Bucket;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FinerBucketsTest {
  @Property(tries = 200, seed = "1")
  void refinedBucketsHoldExactlyTheValuesBetweenTheirEnds(@ForAll long seed) {
    Random random = new Random(seed);
    int octaves = 1 << random.nextInt(12);
    double[] values =
        DoubleStream.generate(
                () ->
                    Math.scalb(
                            Math.rint(99 * random.nextGaussian()),
                            random.nextInt(octaves) - octaves / 2)
                        + 0.0)
            .limit(1 + random.nextInt(900))
            .toArray();
    ValueBuckets sketch = new ValueBuckets(2 + random.nextInt(40));
    sketch.count(values, values.length, new ValueBuckets.Window());
    List<Bucket> coarse = sketch.sorted();
    List<Bucket> cut =
        coarse.stream().filter(own -> own.min() < own.max() && random.nextInt(3) > 0).toList();
    if (cut.isEmpty()) {
      return;
    }
    FinerBuckets finer = FinerBuckets.of(cut, random.ints(cut.size(), 2, 30).toArray());
    long[] counts = finer.newCounts();
    long[] others = finer.newCounts();
    int half = values.length / 2;
    finer.count(values, new long[0], half, counts);
    finer.count(
        Arrays.copyOfRange(values, half, values.length), new long[0], values.length - half, others);
    List<Bucket> refined = finer.refine(coarse, FinerBuckets.add(counts, others));

    assertThat(refined.size()).isGreaterThanOrEqualTo(coarse.size() + cut.size());
    assertThat(IntStream.range(1, refined.size()))
        .allMatch(b -> refined.get(b - 1).max() < refined.get(b).min());
    assertThat(refined.stream().mapToLong(Bucket::first).sum()).isEqualTo(values.length);
    for (Bucket bucket : refined) {
      double[] inside =
          Arrays.stream(values)
              .filter(v -> v >= bucket.min() && v <= bucket.max())
              .sorted()
              .toArray();
      assertThat(bucket)
          .isEqualTo(new Bucket(inside[0], inside[inside.length - 1], inside.length, 0));
    }
  }
}
