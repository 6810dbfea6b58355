package coppice.fit.drift;

import coppice.base.math.PortableMath;
import coppice.error.BadInputException;
import coppice.fit.dataset.Input;
import coppice.fit.execution.Shared;
import coppice.fit.parameter.ParameterTable;
import coppice.model.Baseline;
import coppice.model.Distribution;
import coppice.model.Drift;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Importance;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Measures a table's {@link Drift} from a model's baseline, in one pass. */
public final class DriftMeter {
  /** A share counts as at least this, since an empty bin would make the index infinite. */
  private static final double LEAST_SHARE = 1e-3;

  /**
   * Two samples of n and m rows differ by chance by chi-squared times 1/n + 1/m. So many of its
   * deviations are allowed for.
   */
  private static final double DEVIATIONS = 3;

  /**
   * A model is surer of its own rows than of new ones, so a baseline of their scores needs this
   * many times the threshold.
   */
  private static final double OF_OWN_SCORES = 2.5;

  /**
   * The share of their range by which scores must have moved on average, if they have so many cuts.
   */
  private static final double LEAST_DISTANCE = 0.05;

  private static final int LEAST_CUTS = 4;

  private final Model model;
  private final Baseline baseline;
  private final double threshold;

  public DriftMeter(Model model, double threshold) {
    this.model = model;
    this.threshold = threshold;
    baseline = model.summary().baseline();
    check(model, threshold);
  }

  /** Refuses what cannot be measured. */
  public static void check(Model model, double threshold) {
    if (model.summary().baseline().inputs().isEmpty()) {
      throw new BadInputException(
          "the model has no summary of its training rows to compare with; Coppice's own trees get one when they are trained, and older or imported ones when they are refitted");
    } else if (!(threshold > 0)) {
      throw new BadInputException(
          "the threshold is " + Numbers.text(threshold) + " but must be above 0");
    }
  }

  /** The rows must have the model's features. */
  public Drift measure(Input input) {
    long[][] counts;
    try (Shared<Model> shared = input.sources().share(model)) {
      counts = input.sources().run(new BinCounts(shared));
    }
    long rows = Arrays.stream(counts[0]).sum();
    if (rows == 0) {
      throw new BadInputException("the table has no rows to compare");
    }
    int inputs = baseline.inputs().size();
    double[] reliances = reliances();
    return new Drift(
        rows,
        threshold,
        IntStream.range(0, inputs)
            .mapToObj(i -> ofInput(baseline.inputs().get(i), counts[i], reliances))
            .sorted(
                Comparator.comparing((Drift.Shift own) -> !(own.shifted() && own.reliance() > 0))
                    .thenComparingDouble(own -> -own.shift() * own.reliance())
                    .thenComparingDouble(own -> -own.shift()))
            .toList(),
        IntStream.range(inputs, counts.length)
            .mapToObj(i -> ofScore(baseline.scores().get(i - inputs), counts[i]))
            .toList());
  }

  /** By input, its share of the gain, in which several labels count alike, whatever their units. */
  private double[] reliances() {
    if (model.schema().labels().isEmpty() || model.members() != null) {
      return reliances(model);
    }
    Collection<List<Tree>> byLabel =
        model.trees().stream()
            .collect(Collectors.groupingBy(Tree::output, TreeMap::new, Collectors.toList()))
            .values();
    double[] shares = new double[model.schema().credited().size()];
    for (List<Tree> trees : byLabel) {
      double[] own = reliances(model.withTrees(trees));
      Arrays.setAll(shares, f -> shares[f] + own[f] / byLabel.size());
    }
    return shares;
  }

  /** A formula's interaction counts for its factors. */
  private static double[] reliances(Model model) {
    double[] gains =
        model.importances(Importance.TOTAL_GAIN).values().stream()
            .mapToDouble(Double::doubleValue)
            .toArray();
    double total = Arrays.stream(gains).reduce(0, Double::sum);
    for (int f = model.schema().inputs().size(); f < gains.length; f++) {
      List<Integer> factors = model.schema().features().get(f).factors();
      for (int factor : factors) {
        gains[factor] += gains[f] / factors.size();
      }
    }
    return Arrays.stream(gains).map(gain -> total > 0 ? gain / total : 0).toArray();
  }

  private Drift.Shift ofInput(Distribution summary, long[] counts, double[] reliances) {
    Feature feature = model.schema().features().get(summary.index());
    boolean movesOn =
        feature.type() == FeatureType.TIME
            || feature
                .name()
                .equals(model.summary().parameters().get(ParameterTable.TIME_COLUMN.name()));
    return shift(
        feature.name(),
        summary,
        counts,
        movesOn,
        threshold,
        reliances[summary.index()],
        summary.binNames(feature));
  }

  private Drift.Shift ofScore(Distribution summary, long[] counts) {
    Schema schema = model.schema();
    boolean isClass = summary.index() == Distribution.CLASS;
    Drift.Shift found =
        shift(
            isClass
                ? "predicted class"
                : schema.labels().isEmpty()
                    ? "prediction"
                    : "prediction_" + schema.labels().get(summary.index()),
            summary,
            counts,
            false,
            baseline.heldOut() ? threshold : OF_OWN_SCORES * threshold,
            1,
            summary.binNames(
                isClass ? schema.classes() : null,
                margin ->
                    Numbers.text(
                        new BigDecimal(model.link().apply(margin))
                            .round(new MathContext(4))
                            .doubleValue())));
    return isSlight(summary.cuts(), found)
        ? new Drift.Shift(
            found.name(), found.shift(), false, 1, found.bins(), found.before(), found.now())
        : found;
  }

  /**
   * Trees give scores in tight clusters, within which the bins are narrow, so a change that nobody
   * would notice can have a large index. Rows that have crossed both ends of a bin have gone at
   * least its width.
   */
  private static boolean isSlight(List<Double> cuts, Drift.Shift shift) {
    if (cuts.size() < LEAST_CUTS) {
      return false;
    }
    double distance = 0;
    double crossed = shift.now().get(0) - shift.before().get(0);
    for (int bin = 1; bin < cuts.size(); bin++) {
      double next = crossed + shift.now().get(bin) - shift.before().get(bin);
      distance +=
          crossed * next > 0
              ? Math.min(Math.abs(crossed), Math.abs(next)) * (cuts.get(bin) - cuts.get(bin - 1))
              : 0;
      crossed = next;
    }
    return distance < LEAST_DISTANCE * (cuts.get(cuts.size() - 1) - cuts.get(0));
  }

  private static Drift.Shift shift(
      String name,
      Distribution summary,
      long[] counts,
      boolean movesOn,
      double threshold,
      double reliance,
      List<String> bins) {
    double rows = (double) Arrays.stream(counts).sum();
    List<Double> now = Arrays.stream(counts).mapToObj(count -> (double) count / rows).toList();
    UnaryOperator<List<Double>> compared =
        shares ->
            movesOn
                ? List.of(shares.get(summary.missingBin()), 1 - shares.get(summary.missingBin()))
                : shares;
    List<Double> a = compared.apply(summary.shares());
    List<Double> b = compared.apply(now);
    // A bin that a few rows have missed by chance is not empty.
    double least = Math.max(LEAST_SHARE, 0.5 / Math.min(rows, (double) summary.rows()));
    double index = 0;
    int freedom = -1;
    for (int bin = 0; bin < a.size(); bin++) {
      index +=
          (b.get(bin) - a.get(bin))
              * PortableMath.log(Math.max(least, b.get(bin)) / Math.max(least, a.get(bin)));
      freedom += a.get(bin) > 0 ? 1 : 0;
    }
    double chance =
        (freedom + DEVIATIONS * Math.sqrt(2.0 * Math.max(1, freedom)))
            * (1 / rows + 1.0 / (double) summary.rows());
    return new Drift.Shift(
        name, index, index > threshold + chance, reliance, bins, summary.shares(), now);
  }
}
