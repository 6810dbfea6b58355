package coppice.fit.objective;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.LabelRange;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A loss of one output, for each of several labels. A row that lacks a label has no gradient and no
 * hessian for it.
 */
final class SeveralLabels extends Loss {
  private static final long serialVersionUID = 1L;

  private final Loss each;
  private final List<String> labels;

  SeveralLabels(Loss each, List<String> labels) {
    super(each.name(), each.kind(), each.link(), LabelRange.ANY, withoutUnit(each.defaultMetric()));
    this.each = each;
    this.labels = List.copyOf(labels);
  }

  /**
   * Early stopping and the automatic mode go by this, and must not follow the largest label alone.
   */
  private static String withoutUnit(String metric) {
    return switch (metric) {
      case "rmse", "poisson-nloglik", "tweedie-nloglik" -> "relative-rmse";
      case "mae", "mphe" -> "relative-mae";
      case "quantile" -> "relative-quantile";
      default -> metric;
    };
  }

  Loss each() {
    return each;
  }

  List<String> labels() {
    return labels;
  }

  @Override
  public List<Parameter<?>> parameters() {
    return each.parameters();
  }

  @Override
  public LabelRange labels(Parameters parameters) {
    return each.labels(parameters);
  }

  @Override
  public List<String> outputNames(List<String> classes, Parameters parameters) {
    return labels;
  }

  @Override
  public Loss through(Link other) {
    return new SeveralLabels(each.through(other), labels);
  }

  @Override
  public Link metricLink() {
    return each.metricLink();
  }

  @Override
  public List<String> usualMetrics(int outputs) {
    return each.usualMetrics(1);
  }

  @Override
  public boolean needsFullLeaves() {
    return each.needsFullLeaves();
  }

  @Override
  public void checkUse(boolean linear, boolean custom) {
    if (linear || custom) {
      throw new BadInputException(
          (linear ? "gblinear" : "an objective of one's own")
              + " takes one label; train a model for each");
    }
  }

  @Override
  public void checkRows(TrainingRows rows) {
    for (int k = 0; k < labels.size(); k++) {
      if (!(rows.ofLabel(k).totals().weight() > 0)) {
        throw new BadInputException(
            "the label " + Names.quote(labels.get(k)) + " is missing in every training row");
      }
    }
  }

  /** The labels share a parameter that follows their unit, which is that of the first. */
  @Override
  public Parameters completed(Parameters given, Supplier<TrainingRows> rows) {
    return each.completed(given, () -> rows.get().ofLabel(0));
  }

  @Override
  double labelUnit(TrainingRows rows) {
    return Scales.usual(present(rows).mapToDouble(k -> each.labelUnit(rows.ofLabel(k))).toArray());
  }

  /** A fold may have no row with a rare label. */
  private IntStream present(TrainingRows rows) {
    return IntStream.range(0, labels.size())
        .filter(k -> rows.totals().byLabel().get(k).weight() > 0);
  }

  @Override
  public double marginSize(LabelTotals totals) {
    return totals.byLabel().stream()
        .filter(own -> own.rows() > 0)
        .mapToDouble(each::marginSize)
        .max()
        .orElse(1);
  }

  @Override
  double[] bestConstant(TrainingRows rows) {
    double[] start = new double[labels.size()];
    present(rows).forEach(k -> start[k] = each.bestConstant(rows.ofLabel(k))[0]);
    return start;
  }

  @Override
  Descent descent(TrainingRows rows, double[] start) {
    Map<Integer, Objective> own = new TreeMap<>();
    present(rows)
        .forEach(k -> own.put(k, Objective.of(rows.ofLabel(k), new double[] {start[k]}, false)));
    Objective first = own.values().iterator().next();
    Objective[] all =
        IntStream.range(0, start.length)
            .mapToObj(k -> own.getOrDefault(k, first))
            .toArray(Objective[]::new);
    Descent descent =
        new Descent(
                new EachLabel(all), new Step.ByOutput(Stream.of(all).map(Objective::step).toList()))
            .withGainUnit(Stream.of(all).mapToDouble(Objective::gainUnit).min().orElseThrow());
    if (first.leaves().isPresent()) {
      descent =
          descent.withLeaves(
              (output, leaf, lambda, alpha) ->
                  all[output].leaves().orElseThrow().value(0, leaf, lambda, alpha));
    }
    return hasClasses() ? descent : descent.withScales(Scales.of(rows, descent, start));
  }

  private record EachLabel(Objective[] objectives) implements Derivatives {
    @Override
    public void compute(Block block, double[][] margins, Objective.Round round, float[][] pairs) {
      for (int k = 0; k < objectives.length; k++) {
        double[] labels = block.labelsOf(k);
        float[] own = pairs[k];
        objectives[k].compute(
            Block.ofLabels(block.rows(), labels, block.weights()),
            new double[][] {margins[k]},
            round,
            new float[][] {own});
        for (int row = 0; row < block.rows(); row++) {
          if (Double.isNaN(labels[row])) {
            own[2 * row] = 0;
            own[2 * row + 1] = 0;
          }
        }
      }
    }

    @Override
    public boolean goesByRow() {
      return false;
    }

    @Override
    public boolean isWeighted() {
      return true;
    }
  }
}
