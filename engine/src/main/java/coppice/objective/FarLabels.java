package coppice.objective;

import coppice.dataset.FoldRule;
import coppice.math.ValueBuckets.Bucket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * A few labels that a wide gap parts from all the others, on either side.
 *
 * <p>Distances are from the median. A gap is wide if it multiplies the distance by more than the
 * whole top fifth of that side does, and by at least 3. So a long tail, whose steps grow all along
 * it, has no such gap.
 *
 * @param least of the other labels
 * @param most likewise
 * @param furthest the label that is furthest beyond those
 */
public record FarLabels(long rows, double least, double most, double furthest)
    implements FoldRule.Strata {
  private static final double MOST_SHARE = 0.02;
  private static final double LEAST_GAP = 3;
  private static final double TAIL = 0.2;

  /** As a stratum of their own, they do not all fall into one fold. */
  @Override
  public int count() {
    return 2;
  }

  @Override
  public int of(double label) {
    return label < least || label > most ? 1 : 0;
  }

  public static Optional<FarLabels> of(TrainingRows rows) {
    Residuals labels = rows.labels();
    double median = labels.quantile(0.5);
    List<Bucket> all = labels.buckets();
    long allowed = (long) (MOST_SHARE * (double) rows.totals().rows());
    List<Bucket> above = all.stream().filter(own -> own.min() > median).toList();
    List<Bucket> below = all.stream().filter(own -> own.max() < median).toList();
    List<Bucket> near =
        all.subList(
            beyondGap(below, own -> median - own.min(), allowed),
            all.size() - beyondGap(reversed(above), own -> own.max() - median, allowed));
    double least = near.get(0).min();
    double most = near.get(near.size() - 1).max();
    double min = rows.totals().min();
    double max = rows.totals().max();
    return Optional.of(
            new FarLabels(
                rowsOf(all) - rowsOf(near), least, most, max - most > least - min ? max : min))
        .filter(far -> far.rows > 0);
  }

  /**
   * How many of a side's buckets, which come outermost first, lie beyond its innermost wide gap.
   */
  private static int beyondGap(List<Bucket> side, ToDoubleFunction<Bucket> distance, long allowed) {
    long total = rowsOf(side);
    int beyond = 0;
    long passed = 0;
    long toTail = 0;
    for (int b = 1, tail = 0; b < side.size(); b++) {
      passed += side.get(b - 1).second();
      if (passed > allowed) {
        break;
      }
      while (toTail + side.get(tail).second()
          < passed + Math.ceil(TAIL * (double) (total - passed))) {
        toTail += side.get(tail++).second();
      }
      double next = distance.applyAsDouble(side.get(b));
      double usualGap = next / distance.applyAsDouble(side.get(tail));
      if (distance.applyAsDouble(side.get(b - 1)) > Math.max(LEAST_GAP, usualGap) * next) {
        beyond = b;
      }
    }
    return beyond;
  }

  private static List<Bucket> reversed(List<Bucket> buckets) {
    List<Bucket> copy = new ArrayList<>(buckets);
    Collections.reverse(copy);
    return copy;
  }

  private static long rowsOf(List<Bucket> buckets) {
    return buckets.stream().mapToLong(Bucket::second).sum();
  }
}
