package coppice.local.report;

import coppice.model.Distribution;
import coppice.model.Feature;
import coppice.model.Importance;
import coppice.model.Link;
import coppice.model.Model;
import coppice.read.decode.RowDecoder;
import coppice.table.Row;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sums of what happened and what a model of rates expected, over all rows: by the predicted rate,
 * and by the bins of the main features.
 */
final class Experience implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Rates get bins that are even in their logarithm, this many to a factor of e, within {@link
   * #REACH} of the base margin.
   */
  private static final int STEPS = 100;

  private static final int REACH = 15;
  private static final int MOST_FEATURES = 6;
  private static final int GROUPS = 10;

  private final List<Distribution> features;
  private final double centre;

  /** By bin: the exposure, the actual sum and the expected one. */
  private final double[][] byRate = new double[2 * REACH * STEPS][3];

  private final double[][][] byFeature;

  private Experience(Model model) {
    List<Double> gains = List.copyOf(model.importances(Importance.TOTAL_GAIN).values());
    features =
        model.summary().baseline().inputs().stream()
            .filter(own -> gains.get(own.index()) > 0)
            .sorted(Comparator.comparingDouble(own -> -gains.get(own.index())))
            .limit(MOST_FEATURES)
            .toList();
    centre = model.baseMargins().get(0);
    byFeature =
        features.stream().map(own -> new double[own.shares().size()][3]).toArray(double[][][]::new);
  }

  /**
   * Null unless the model predicts counts or amounts by a logarithmic link. Of several labels it
   * takes the first.
   */
  static @Nullable Experience of(Model model) {
    return model.link() == Link.EXP && !model.objective().startsWith("survival")
        ? new Experience(model)
        : null;
  }

  void add(Row row, double label, double prediction, RowDecoder decoder) {
    double exposure = row.baseMargin().length == 0 ? 1 : Math.exp(row.baseMargin()[0]);
    double[] terms = {row.weight() * exposure, row.weight() * label, row.weight() * prediction};
    add(
        byRate[
            (int)
                Math.max(
                    0,
                    Math.min(
                        byRate.length - 1,
                        (Math.log(prediction / exposure) - centre + REACH) * STEPS))],
        terms);
    for (int i = 0; i < byFeature.length; i++) {
      int feature = features.get(i).index();
      double value =
          IntStream.range(0, row.size())
              .filter(entry -> row.feature(entry) == feature)
              .mapToDouble(entry -> decoder.entry(row, entry))
              .findFirst()
              .orElse(decoder.absent(feature));
      add(byFeature[i][features.get(i).binOf(value)], terms);
    }
  }

  private static void add(double[] sums, double[] terms) {
    Arrays.setAll(sums, i -> sums[i] + terms[i]);
  }

  void add(Experience other) {
    IntStream.range(0, byRate.length).forEach(bin -> add(byRate[bin], other.byRate[bin]));
    for (int i = 0; i < byFeature.length; i++) {
      for (int bin = 0; bin < byFeature[i].length; bin++) {
        add(byFeature[i][bin], other.byFeature[i][bin]);
      }
    }
  }

  List<Html> charts(Model model) {
    return Stream.concat(
            Stream.of(lift()),
            IntStream.range(0, byFeature.length)
                .mapToObj(
                    i -> overExpected(i, model.schema().features().get(features.get(i).index()))))
        .toList();
  }

  private Html lift() {
    double share = Stream.of(byRate).mapToDouble(own -> own[0]).sum() / GROUPS;
    Map<Integer, double[]> groups = new TreeMap<>();
    double before = 0;
    for (double[] bin : byRate) {
      if (bin[0] > 0) {
        add(
            groups.computeIfAbsent(
                (int) Math.min(GROUPS - 1, (before + bin[0] / 2) / share), any -> new double[3]),
            bin);
        before += bin[0];
      }
    }
    IntFunction<List<double[]>> rates =
        column ->
            groups.entrySet().stream()
                .map(
                    own ->
                        new double[] {own.getKey() + 1, own.getValue()[column] / own.getValue()[0]})
                .toList();
    double most =
        Stream.concat(rates.apply(1).stream(), rates.apply(2).stream())
            .mapToDouble(point -> point[1])
            .max()
            .orElse(1);
    return Html.card(
        "Lift",
        "Tenths of the exposure, by their predicted rate.",
        new Plot(
                new Axis("tenth", 0.5, GROUPS + 0.5, false),
                new Axis("rate", 0, 1.05 * most, false),
                360)
            .line("c1", rates.apply(2))
            .line("c0", rates.apply(1))
            .dots("c0", rates.apply(1))
            .svg(),
        Html.legend(new TreeMap<>(Map.of("actual", "c0", "predicted", "c1"))));
  }

  private Html overExpected(int place, Feature feature) {
    List<String> names = features.get(place).binNames(feature);
    double[][] sums = byFeature[place];
    int[] bins = IntStream.range(0, sums.length).filter(bin -> sums[bin][2] > 0).toArray();
    return Html.card(
        feature.name(),
        "Actual over expected, in percent above or below.",
        Plot.bars(
            "percent",
            Arrays.stream(bins).mapToObj(names::get).toList(),
            Arrays.stream(bins)
                .mapToDouble(bin -> 100 * (sums[bin][1] / sums[bin][2] - 1))
                .toArray(),
            360));
  }
}
