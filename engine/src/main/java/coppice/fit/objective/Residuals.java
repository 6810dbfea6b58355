package coppice.fit.objective;

import coppice.base.math.ValueBuckets;
import coppice.base.math.ValueBuckets.Bucket;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The labels less the margins of some rows, from a sketch that merges alike in any order. A
 * bucket's first sum is its rows' weight, and its second their number. An instance serves one
 * thread.
 */
public final class Residuals {
  private final ValueBuckets sketch;
  private final double weightScale;

  /** Sorted at first use, since most sums of leaves are only added to. */
  private @Nullable List<Bucket> sorted;

  private long scaledWeight;
  private long rows;

  /** {@code weightScale} is what the weights were multiplied by to make them integers. */
  public Residuals(ValueBuckets sketch, double weightScale) {
    this.sketch = sketch;
    this.weightScale = weightScale;
  }

  /** These rows and those others. */
  public Residuals plus(Residuals other) {
    ValueBuckets both = new ValueBuckets(sketch.capacity());
    both.add(sketch);
    both.add(other.sketch);
    return new Residuals(both, weightScale);
  }

  /** In ascending order. */
  List<Bucket> buckets() {
    if (sorted == null) {
      sorted = sketch.sorted();
      for (Bucket bucket : sorted) {
        scaledWeight += bucket.first();
        rows += bucket.second();
      }
    }
    return sorted;
  }

  public double weight() {
    return buckets().isEmpty() ? 0 : (double) scaledWeight / weightScale;
  }

  public long rows() {
    return buckets().isEmpty() ? 0 : rows;
  }

  /** The distance from {@code centre} of the residual that is furthest from it. */
  double reach(double centre) {
    return Math.max(centre - quantile(0), quantile(1) - centre);
  }

  /** The least residual with this share of the weight at or below it. */
  double quantile(double share) {
    List<Bucket> all = buckets();
    double rest = share * (double) scaledWeight;
    for (Bucket bucket : all) {
      double own = (double) bucket.first();
      if (rest <= own && own > 0) {
        return bucket.min() + rest / own * (bucket.max() - bucket.min());
      }
      rest -= own;
    }
    return all.get(all.size() - 1).max();
  }

  /** The weighted sum of a function of the residuals. */
  double sum(DoubleUnaryOperator function) {
    double sum = 0;
    for (Bucket bucket : buckets()) {
      sum += (double) bucket.first() * function.applyAsDouble(middle(bucket));
    }
    return sum / weightScale;
  }

  /** The median distance from their median of the residuals that differ from it; 1 if none do. */
  double spread() {
    double centre = quantile(0.5);
    ValueBuckets distances = new ValueBuckets(Math.max(2, buckets().size()));
    for (Bucket bucket : buckets()) {
      if (middle(bucket) != centre) {
        distances.add(Math.abs(middle(bucket) - centre), bucket.first(), 0);
      }
    }
    Residuals others = new Residuals(distances, weightScale);
    return others.weight() > 0 ? others.quantile(0.5) : 1;
  }

  private static double middle(Bucket bucket) {
    return bucket.min() + (bucket.max() - bucket.min()) / 2;
  }
}
