package coppice.local.report;

import coppice.base.message.Names;
import coppice.model.Drift;
import coppice.model.Model;
import coppice.read.value.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A page about a table's drift, and the words and the table that the command line shares with it.
 */
public record DriftPage(Model model, Drift drift, String rows) {
  private static final int MOST_CHARTS = 12;
  private static final int MOST_LISTED = 200;

  /** One sentence. */
  public static String verdict(Drift drift) {
    List<String> shifted =
        Stream.concat(drift.features().stream(), drift.scores().stream())
            .filter(own -> own.shifted() && own.reliance() > 0)
            .map(Drift.Shift::name)
            .toList();
    return drift.hasMoved()
        ? "The data has moved: "
            + Names.list(shifted)
            + (shifted.size() == 1 ? " has" : " have")
            + " shifted, in "
            + Numbers.count(drift.rows(), "row")
            + "."
        : "The data has not moved: nothing that the model relies on has shifted, in "
            + Numbers.count(drift.rows(), "row")
            + ".";
  }

  /** A heading, the scores, and up to so many features. */
  public static List<List<String>> table(Drift drift, int most) {
    return Stream.of(
            Stream.of(
                List.of(
                    "name",
                    "shift",
                    "shifted",
                    "reliance",
                    "missing",
                    "before",
                    "unseen",
                    "before")),
            drift.scores().stream()
                .map(
                    own ->
                        List.of(
                            own.name(),
                            index(own),
                            own.shifted() ? "yes" : "no",
                            "",
                            "",
                            "",
                            "",
                            "")),
            drift.features().stream()
                .limit(most)
                .map(
                    own ->
                        Stream.concat(
                                Stream.of(own.name(), index(own), own.shifted() ? "yes" : "no"),
                                DoubleStream.of(
                                        own.reliance(),
                                        own.missing(),
                                        own.missingBefore(),
                                        own.unseen(),
                                        own.unseenBefore())
                                    .mapToObj(Page::percent))
                            .toList()))
        .flatMap(lines -> lines)
        .toList();
  }

  private static String index(Drift.Shift shift) {
    return String.format(Locale.ROOT, "%.3f", shift.shift());
  }

  /** The stream stays the caller's to close. */
  public void write(OutputStream out) throws IOException {
    List<List<String>> lines = table(drift, MOST_LISTED);
    double reliance =
        drift.features().stream()
            .filter(Drift.Shift::shifted)
            .mapToDouble(Drift.Shift::reliance)
            .sum();
    Page.write(
        "drift of " + model.schema().label(),
        Html.tag(
            "main",
            Html.tag(
                "header",
                Html.tag("h1", Html.text("Drift: " + model.schema().label(), 200)),
                Html.tag(
                    "p",
                    Html.text(
                        verdict(drift) + " This compares " + rows + " with the training rows.",
                        1000)),
                Html.styled(
                    "div",
                    "tiles",
                    Page.tile(drift.hasMoved() ? "moved" : "steady", "verdict", ""),
                    Page.tile(Html.brief((double) drift.rows()), "rows", ""),
                    Page.tile(
                        drift.features().stream().filter(Drift.Shift::shifted).count()
                            + " of "
                            + drift.features().size(),
                        "features have shifted",
                        ""),
                    Page.tile(Page.percent(reliance), "of the reliance is on those", ""))),
            Html.section(
                "Predictions",
                "grid three",
                drift.scores().stream().limit(MOST_CHARTS).map(DriftPage::chart).toList()),
            Html.section(
                "Features, the worst first",
                "grid three",
                drift.features().stream().limit(MOST_CHARTS).map(DriftPage::chart).toList()),
            Html.section(
                "In figures",
                "grid one",
                List.of(
                    Html.card(
                        "Shifts",
                        "A shift is the population stability index, and counts from "
                            + Html.brief(drift.threshold())
                            + " on if chance does not explain it. Reliance is the share of the gain of all splits.",
                        Html.table(lines.get(0), lines.stream().skip(1)))))),
        out);
  }

  private static Html chart(Drift.Shift shift) {
    int[] bins =
        IntStream.range(0, shift.bins().size())
            .filter(bin -> shift.before().get(bin) + shift.now().get(bin) > 0)
            .toArray();
    double most =
        Stream.concat(shift.before().stream(), shift.now().stream()).reduce(0.0, Math::max);
    Plot plot =
        Plot.ofRows(
            new Axis("percent of the rows", 0, 104 * most, false),
            Arrays.stream(bins).mapToObj(shift.bins()::get).toList(),
            360);
    for (int row = 0; row < bins.length; row++) {
      plot.box("none", 0, 100 * shift.before().get(bins[row]), -row + 0.02, -row + 0.38);
      plot.box(
          shift.shifted() ? "c1" : "c0",
          0,
          100 * shift.now().get(bins[row]),
          -row - 0.38,
          -row - 0.02);
    }
    return Html.card(
        shift.name(),
        "Shift " + index(shift) + (shift.shifted() ? ": it has shifted." : "."),
        plot.svg(),
        Html.legend(
            new TreeMap<>(Map.of("in training", "none", "now", shift.shifted() ? "c1" : "c0"))));
  }
}
