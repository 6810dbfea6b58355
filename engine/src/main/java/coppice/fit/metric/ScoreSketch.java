package coppice.fit.metric;

import coppice.base.math.ValueBuckets;
import coppice.fit.binning.Distributions;
import coppice.model.Distribution;
import coppice.model.Model;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sketches a model's margins for its {@link coppice.model.Baseline}.
 *
 * @param outputs those that are sketched, or just {@link Distribution#CLASS} for the likeliest of
 *     several classes
 */
public record ScoreSketch(int[] outputs, int classes) implements Serializable {
  private static final int BUCKETS = 1 << 11;
  private static final int MOST_OUTPUTS = 20;

  public static ScoreSketch of(Model model) {
    int classes = model.schema().classes().size();
    return new ScoreSketch(
        classes > 0 && model.outputs() > 1
            ? new int[] {Distribution.CLASS}
            : Arrays.stream(model.centralOutputs()).limit(MOST_OUTPUTS).toArray(),
        classes);
  }

  public long bytes() {
    return ValueBuckets.bytes(BUCKETS) * outputs.length;
  }

  /** The margins go by block, output and row. */
  public ValueBuckets[] of(Stream<double[][]> margins) {
    ValueBuckets[] sketches =
        Stream.generate(() -> new ValueBuckets(BUCKETS))
            .limit(outputs.length)
            .toArray(ValueBuckets[]::new);
    ValueBuckets.Window window = new ValueBuckets.Window();
    margins.forEach(
        block -> {
          for (int i = 0; i < outputs.length; i++) {
            sketches[i].count(
                outputs[i] == Distribution.CLASS ? likeliest(block) : block[outputs[i]],
                block[0].length,
                window);
          }
        });
    return sketches;
  }

  private static double[] likeliest(double[][] margins) {
    double[] largest = margins[0].clone();
    double[] best = new double[largest.length];
    for (int k = 1; k < margins.length; k++) {
      for (int row = 0; row < best.length; row++) {
        best[row] = margins[k][row] > largest[row] ? k : best[row];
        largest[row] = Math.max(largest[row], margins[k][row]);
      }
    }
    return best;
  }

  public List<Distribution> summaries(ValueBuckets[] sketches) {
    return IntStream.range(0, outputs.length)
        .mapToObj(i -> summary(outputs[i], sketches[i].sorted()))
        .toList();
  }

  private Distribution summary(int output, List<ValueBuckets.Bucket> buckets) {
    long rows = buckets.stream().mapToLong(ValueBuckets.Bucket::first).sum();
    if (output != Distribution.CLASS) {
      return Distributions.ofNumbers(output, rows, buckets);
    }
    long[] counts = new long[classes];
    buckets.forEach(bucket -> counts[(int) bucket.min()] = bucket.first());
    return Distributions.ofCategories(output, rows, counts, 0);
  }
}
