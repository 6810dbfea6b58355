package coppice.local.report;

import coppice.read.value.Times;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A range of numbers or times, with round ticks. */
record Axis(String title, double low, double high, boolean isTime) {
  static Axis unit(String title) {
    return new Axis(title, 0, 1, false);
  }

  /** The range of the finite values, and a little more. */
  static Axis of(String title, DoubleStream values, boolean isTime) {
    DoubleSummaryStatistics range =
        values.filter(value -> Math.abs(value) < 1e300).summaryStatistics();
    double low = range.getCount() == 0 ? 0 : range.getMin();
    double high = range.getCount() == 0 ? 1 : range.getMax();
    double margin =
        high - low > 1e-9 * Math.abs(high)
            ? 0.04 * (high - low)
            : Math.max(1, Math.abs(high) / 100);
    return new Axis(title, low - margin, high + margin, isTime);
  }

  /** From 0 at the low end to 1 at the high end. */
  double share(double value) {
    return Math.max(0, Math.min(1, (value - low) / (high - low)));
  }

  double[] ticks() {
    double unit = !isTime ? 1 : high - low > 4 * 86_400 ? 86_400 : 3600;
    double rough = (high - low) / unit / (isTime ? 3 : 5.5);
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        unit * power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    return IntStream.range(0, 12)
        .mapToDouble(i -> (Math.ceil(low / step) + i) * step + 0.0)
        .filter(tick -> tick <= high + step / 1e6)
        .toArray();
  }

  String label(double tick) {
    double size = Math.max(Math.abs(low), Math.abs(high));
    int thousands =
        size >= 1e15 || size < 1e5 || high - low < size / 100 ? 0 : (int) Math.log10(size) / 3;
    return isTime
        ? Times.text(tick)
        : Html.brief(tick / Math.pow(1000, thousands))
            + (thousands == 0 || tick == 0 ? "" : " kMBT".substring(thousands, thousands + 1));
  }
}
