package coppice.local.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** A chart of lines, dots and bars over two axes, in SVG. A point is its x and its y. */
final class Plot {
  private static final double TOP = 8;
  private static final double BOTTOM = 38;
  private static final double RIGHT = 14;

  private final Axis x;
  private final Axis y;
  private final double width;
  private final double height;
  private final double left;
  private final List<Html> marks = new ArrayList<>();

  Plot(Axis x, Axis y, double width) {
    this(x, y, width, 240, 54);
    for (double tick : y.ticks()) {
      marks.add(path("rule", "M" + point(x.low(), tick) + "L" + point(x.high(), tick)));
      marks.add(label(left - 6, down(tick) + 4, "end", Html.text(y.label(tick))));
    }
    marks.add(
        Html.tag(
            "text",
            List.of(
                "transform",
                "translate(10 " + Html.pixel((TOP + height - BOTTOM) / 2) + ") rotate(-90)",
                "text-anchor",
                "middle"),
            Html.text(y.title(), 34)));
  }

  private Plot(Axis x, Axis y, double width, double height, double left) {
    this.x = x;
    this.y = y;
    this.width = width;
    this.height = height;
    this.left = left;
    for (double tick : x.ticks()) {
      marks.add(path("rule", "M" + point(tick, y.low()) + "L" + point(tick, y.high())));
      marks.add(label(across(tick), height - BOTTOM + 15, "middle", Html.text(x.label(tick))));
    }
    marks.add(label((left + width - RIGHT) / 2, height - 6, "middle", Html.text(x.title(), 48)));
  }

  /** A row for each name, of which the first has y = 0, the next -1, and so on. */
  static Plot ofRows(Axis x, List<String> names, double width) {
    Plot plot =
        new Plot(
            x,
            new Axis("", 0.5 - Math.max(1, names.size()), 0.5, false),
            width,
            TOP + BOTTOM + Math.max(120, 24 * names.size()),
            14 + 6.3 * Math.min(20, names.stream().mapToInt(String::length).max().orElse(0)));
    for (int row = 0; row < names.size(); row++) {
      plot.marks.add(
          Html.tag(
              "text",
              List.of(
                  "x",
                  plot.left - 6,
                  "y",
                  plot.down(-row) + 4,
                  "text-anchor",
                  "end",
                  "class",
                  "strong"),
              Html.text(names.get(row), 20),
              Html.tag("title", Html.text(names.get(row), 200))));
    }
    return plot;
  }

  /** Bars from 0, coloured by their sign. */
  static Html bars(String title, List<String> names, double[] values, double width) {
    Axis range =
        Axis.of(title, DoubleStream.concat(DoubleStream.of(0), Arrays.stream(values)), false);
    Plot plot =
        ofRows(
            Arrays.stream(values).allMatch(value -> value >= 0)
                ? new Axis(title, 0, range.high(), false)
                : range,
            names,
            width);
    for (int row = 0; row < values.length; row++) {
      plot.box(values[row] < 0 ? "c1" : "c0", 0, values[row], -row - 0.32, -row + 0.32);
    }
    return plot.svg();
  }

  private double across(double value) {
    return left + x.share(value) * (width - left - RIGHT);
  }

  private double down(double value) {
    return height - BOTTOM - y.share(value) * (height - TOP - BOTTOM);
  }

  private String point(double atX, double atY) {
    return Html.pixel(across(atX)) + " " + Html.pixel(down(atY));
  }

  private static Html path(String style, String steps) {
    return Html.tag("path", List.of("class", style, "d", steps));
  }

  private static Html label(double atX, double atY, String anchor, Html text) {
    return Html.tag("text", List.of("x", atX, "y", atY, "text-anchor", anchor), text);
  }

  /** Points within a pixel of the one before are left out, which bounds the size. */
  Plot line(String colour, List<double[]> points) {
    List<double[]> kept = new ArrayList<>();
    int every = points.size() / 4000 + 1;
    for (int i = 0; i < points.size(); i++) {
      double[] next = points.get(i);
      double[] last = kept.isEmpty() ? null : kept.get(kept.size() - 1);
      if (!Double.isNaN(next[0] + next[1])
          && (last == null
              || i == points.size() - 1
              || (i % every == 0
                  && Math.hypot(across(next[0]) - across(last[0]), down(next[1]) - down(last[1]))
                      > 1.5))) {
        kept.add(next);
      }
    }
    if (kept.size() > 1) {
      marks.add(
          path(
              "line " + colour,
              kept.stream()
                  .map(at -> point(at[0], at[1]))
                  .collect(Collectors.joining("L", "M", ""))));
    }
    return kept.size() == 1 ? dots(colour, kept) : this;
  }

  Plot dots(String colour, List<double[]> points) {
    marks.add(
        path(
            "dots " + colour,
            points.stream()
                .filter(at -> !Double.isNaN(at[0] + at[1]))
                .map(at -> "M" + point(at[0], at[1]) + "h0")
                .distinct()
                .collect(Collectors.joining())));
    return this;
  }

  Plot guide(double fromX, double fromY, double toX, double toY) {
    marks.add(path("guide", "M" + point(fromX, fromY) + "L" + point(toX, toY)));
    return this;
  }

  void box(String colour, double fromX, double toX, double fromY, double toY) {
    marks.add(
        path(
            "bar " + colour,
            "M"
                + point(fromX, fromY)
                + "L"
                + point(toX, fromY)
                + "L"
                + point(toX, toY)
                + "L"
                + point(fromX, toY)
                + "Z"));
  }

  Html svg() {
    return Html.tag(
        "svg",
        List.of(
            "viewBox",
            "0 0 " + Html.pixel(width) + " " + Html.pixel(height),
            "role",
            "img",
            "aria-label",
            x.title()),
        Html.join(marks.stream()));
  }
}
