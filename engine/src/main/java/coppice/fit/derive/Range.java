package coppice.fit.derive;

import java.util.Arrays;

/** Where the values of a column lie, but for its outliers. Both ends are 0 if none is finite. */
record Range(double least, double most) {
  /** The middle 98%, and as much again on either side, as far as there are values. */
  static Range of(double[] values) {
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).toArray();
    Arrays.sort(sorted);
    if (sorted.length == 0) {
      return new Range(0, 0);
    }
    int last = sorted.length - 1;
    double low = sorted[sorted.length / 100];
    double high = sorted[last - sorted.length / 100];
    double width = high > low ? high - low : Double.POSITIVE_INFINITY;
    return new Range(Math.max(sorted[0], low - width), Math.min(sorted[last], high + width));
  }

  double limit(double value) {
    return Math.min(most, Math.max(least, value));
  }
}
