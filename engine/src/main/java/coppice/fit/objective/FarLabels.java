package coppice.fit.objective;

import coppice.base.math.ValueBuckets.Bucket;
import coppice.fit.dataset.FoldRule;
import coppice.fit.dataset.LabelLimits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A few labels that a gap parts from all the others, on either side.
 *
 * <p>Distances are from the median. A gap is wide if it multiplies the distance by 10 or more, and
 * by well over what the whole top fifth of that side does. So a long tail, whose steps grow all
 * along it, seldom has one. Beyond a wide gap, each further one that triples the distance sets
 * another group apart.
 *
 * @param others the range of the other labels
 * @param limits the same, but open on a side that has no far label
 * @param furthest the label that is furthest beyond that
 */
public record FarLabels(long rows, LabelLimits others, LabelLimits limits, double furthest)
    implements FoldRule.Strata {
  private static final double MOST_SHARE = 0.02;
  private static final double WIDE_GAP = 10;
  private static final double FURTHER_GAP = 3;
  private static final double TAIL = 0.2;

  /** Fewer rows on a side do not show how long its tail is. */
  private static final int LEAST_ROWS = 100;

  /** The outermost group, then that and the next, and so on. Empty for most tables. */
  public static List<FarLabels> of(TrainingRows rows) {
    Residuals labels = rows.labels();
    double median = labels.quantile(0.5);
    List<Bucket> all = labels.buckets();
    List<Bucket> above = new ArrayList<>(all.stream().filter(own -> own.min() > median).toList());
    Collections.reverse(above);
    long allowed = (long) (MOST_SHARE * (double) labels.rows());
    List<Integer> high = gaps(above, own -> own.max() - median, allowed);
    List<Integer> low =
        gaps(
            all.stream().filter(own -> own.max() < median).toList(),
            own -> median - own.min(),
            allowed);
    List<FarLabels> groups = new ArrayList<>();
    for (int g = 1; g < Math.max(low.size(), high.size()); g++) {
      List<Bucket> near =
          all.subList(
              low.get(Math.min(g, low.size() - 1)),
              all.size() - high.get(Math.min(g, high.size() - 1)));
      LabelLimits others = new LabelLimits(near.get(0).min(), near.get(near.size() - 1).max());
      double min = rows.totals().min();
      double max = rows.totals().max();
      groups.add(
          new FarLabels(
              labels.rows() - rowsOf(near),
              others,
              new LabelLimits(
                  min < others.least() ? others.least() : Double.NEGATIVE_INFINITY,
                  max > others.most() ? others.most() : Double.POSITIVE_INFINITY),
              max - others.most() > others.least() - min ? max : min));
    }
    return groups;
  }

  /**
   * A 0, and for each gap of a side the number of buckets beyond it. Both go from the outside in.
   */
  private static List<Integer> gaps(
      List<Bucket> side, ToDoubleFunction<Bucket> distance, long allowed) {
    List<Integer> gaps = new ArrayList<>(List.of(0));
    int upToWide = 1;
    long total = rowsOf(side);
    long passed = 0;
    long toTail = 0;
    for (int b = 1, tail = 0; b < side.size(); b++) {
      passed += side.get(b - 1).second();
      if (passed > allowed || total - passed < LEAST_ROWS) {
        break;
      }
      while ((double) (toTail + side.get(tail).second() - passed)
          < TAIL * (double) (total - passed)) {
        toTail += side.get(tail++).second();
      }
      double next = distance.applyAsDouble(side.get(b));
      double gap = distance.applyAsDouble(side.get(b - 1)) / next;
      double usual = next / distance.applyAsDouble(side.get(tail));
      if (gap >= FURTHER_GAP) {
        gaps.add(b);
        upToWide = gap >= Math.max(WIDE_GAP, usual * Math.sqrt(usual)) ? gaps.size() : upToWide;
      }
    }
    return gaps.subList(0, upToWide);
  }

  private static long rowsOf(List<Bucket> buckets) {
    return buckets.stream().mapToLong(Bucket::second).sum();
  }

  /** The share of the rows' weight that lies beyond some limits. */
  public static double shareBeyond(TrainingRows rows, LabelLimits limits) {
    return rows.mean(label -> limits.excludes(label) ? 1 : 0);
  }

  /** As a stratum of their own, they do not all fall into one fold. */
  @Override
  public int count() {
    return 2;
  }

  @Override
  public int of(double label) {
    return others.excludes(label) ? 1 : 0;
  }
}
