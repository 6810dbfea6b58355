package coppice.fit.evaluation;

import static java.util.Objects.requireNonNull;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.binning.BinScheme;
import coppice.fit.binning.RowScan;
import coppice.fit.binning.Weighing;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.CheckedShards;
import coppice.fit.dataset.Dealing;
import coppice.fit.dataset.Encoding;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.RowScores;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.execution.Workers;
import coppice.fit.metric.CoverageMetric;
import coppice.fit.metric.Metric;
import coppice.fit.metric.MetricChoice;
import coppice.fit.metric.MetricSet;
import coppice.fit.metric.Tally;
import coppice.fit.objective.Target;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.MetricSelection;
import coppice.fit.request.Continuation;
import coppice.model.Evaluation;
import coppice.model.Link;
import coppice.model.Model;
import coppice.read.value.Numbers;
import coppice.table.Header;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Measures a model on labelled rows. The rows become blocks that hold their margins and no bins.
 */
public final class Evaluator {
  private final Model model;
  private final Parameters parameters;
  private final Target target;
  private final MetricSelection metrics;

  /** Of the parameters, eval_metric, skip_invalid_labels and those of the metrics apply. */
  public Evaluator(Model model, Map<String, ?> given) {
    this.model = model;
    Map<String, String> merged = new TreeMap<>(Continuation.meaningOf(model).asMap());
    Parameters own = Parameters.of(given);
    for (Parameter<?> parameter : ParameterTable.all()) {
      if (own.isGiven(parameter) && !PARAMETERS.contains(parameter)) {
        throw new BadInputException(parameter.name() + " does not apply to an evaluation");
      }
    }
    merged.putAll(own.asMap());
    parameters = Parameters.of(merged);
    target = Target.of(Continuation.lossOf(model), model.schema().classes(), parameters);
    metrics =
        MetricSelection.of(
            target,
            parameters,
            Stream.of(
                    target.loss().usualMetrics(target.outputs()),
                    MetricChoice.further(target),
                    atThreshold(),
                    parameters.isChanged(ParameterTable.LOSS)
                        ? List.of(MetricChoice.OWN_LOSS)
                        : List.<String>of())
                .flatMap(List::stream)
                .toList(),
            List.of());
  }

  /** The plain error is that at one half. */
  private List<String> atThreshold() {
    List<Double> shares = model.schema().thresholds();
    return shares.size() == 2
            && target.loss().usualMetrics(target.outputs()).contains("error")
            && target.loss().metricLink() == Link.LOGISTIC
        ? List.of("error@" + Numbers.text(shares.get(1) / (shares.get(0) + shares.get(1))))
        : List.of();
  }

  /** The settings that a model records. */
  public static Parameters parametersOf(Model model) {
    return Continuation.settingsOf(model);
  }

  /** The parameters that apply to an evaluation. */
  public static final List<Parameter<?>> PARAMETERS =
      List.of(
          ParameterTable.EVAL_METRIC, ParameterTable.SKIP_INVALID_LABELS, ParameterTable.THREADS);

  public Parameters parameters() {
    return parameters;
  }

  public Target target() {
    return target;
  }

  /**
   * The first metric, by its name, of some rows that are in no groups.
   *
   * @param labels as blocks hold them; with several, those of the first output, which alone is
   *     measured
   * @param margins by output, then row
   */
  public Map.Entry<String, Double> firstMetric(
      double[] labels, double[] weights, double[][] margins) {
    Metric metric =
        MetricChoice.of(metrics.set().metrics().get(0).name(), target.ofOneLabel(), parameters)
            .metric();
    MetricSet first = new MetricSet(List.of(metric), metrics.set().link());
    double[][] own = target.labels().isEmpty() ? margins : new double[][] {margins[0]};
    double scale =
        Math.scalb(1.0, Math.min(1000, 59 - Math.getExponent(Arrays.stream(weights).sum())));
    Tally[] tallies =
        first.measure(
            List.of(Block.ofLabels(labels.length, labels, weights)),
            (b, worker) -> own,
            scale,
            Workers.SERIAL);
    return first.values(tallies).entrySet().iterator().next();
  }

  /** Whether the rows must have query groups. */
  public boolean needsGroups() {
    return metrics.needsGroups();
  }

  /** {@code header} must have the model's features. */
  public Evaluation evaluate(Input input, Header header, Consumer<String> notes) {
    return evaluate(input, header, false, notes);
  }

  /**
   * With {@code sliced}, also for the rows of each {@link coppice.table.Row#slice()}, which takes
   * one more reading.
   */
  public Evaluation evaluate(Input input, Header header, boolean sliced, Consumer<String> notes) {
    RowScores scores =
        new RowScores(model, false, sliced ? Slices.of(input, rules(header)) : List.of());
    try (ScoredRows rows = read(input, header, scores, Dealing.NONE, notes)) {
      metrics.check(rows.totals());
      MetricSet all =
          new MetricSet(
              Stream.of(
                      metrics.set().metrics().stream(),
                      CoverageMetric.of(scores).stream(),
                      metrics.choices().stream()
                          .limit(1)
                          .flatMap(own -> own.ofEach(target.labels()))
                          .map(MetricChoice::metric))
                  .flatMap(own -> own)
                  .toList(),
              metrics.set().link());
      Measured whole =
          requireNonNull(
              rows.shards().run(new Measure(all, model.outputs(), -1, rows.weightScale())).get(0));
      Map<String, Evaluation> slices = new LinkedHashMap<>();
      if (sliced) {
        rows.shards()
            .run(new Measure(all, model.outputs(), scores.sliceColumn(), rows.weightScale()))
            .tailMap(0)
            .forEach(
                (slice, own) ->
                    slices.put(
                        scores.slices().get(slice),
                        new Evaluation(own.rows, all.values(own.tallies))));
      }
      return new Evaluation(whole.rows, all.values(whole.tallies), slices);
    }
  }

  /** Refuses a table that does not have the model's features. */
  public static void checkFeatures(Model model, Header header) {
    if (Continuation.difference(model.schema().inputs(), model.schema().named(), header)
        .isPresent()) {
      throw new BadInputException(
          "the table's features differ from the model's in number, names, order or types; the model has "
              + Names.list(model.schema().inputNames()));
    }
  }

  /** A row of weight 0 would still take a place in its query's order. */
  private RowScan.Rules rules(Header header) {
    checkFeatures(model, header);
    Continuation.checkLabels(model, header);
    return new RowScan.Rules(header, parameters, model.schema().dialect())
        .with(needsGroups() ? Weighing.WITHOUT_ZEROS : Weighing.AS_GIVEN);
  }

  /** Reads at least one row, with the scores of this model or of one like it. */
  public ScoredRows read(
      Input input, Header header, RowScores scores, Dealing dealing, Consumer<String> notes) {
    Encoding encoding =
        new Encoding(
            rules(header),
            BinScheme.empty(),
            null,
            target.coder(parameters),
            scores.width(),
            needsGroups(),
            dealing,
            scores);
    ScoredRows rows = ScoredRows.of(CheckedShards.of(input, encoding, notes), target);
    rows.totals().counts().report(notes);
    if (rows.rows() == 0) {
      rows.close();
      throw new BadInputException("the table has no rows to evaluate");
    }
    return rows;
  }

  private record Measured(long rows, Tally[] tallies) implements Serializable {
    Measured plus(Measured other) {
      return new Measured(rows + other.rows, MetricSet.merge(tallies, other.tallies));
    }
  }

  /** By slice; with {@code sliceColumn} -1, all rows are slice 0. */
  private record Measure(MetricSet metrics, int outputs, int sliceColumn, double weightScale)
      implements Task<Shard, TreeMap<Integer, Measured>> {
    @Override
    public String name() {
      return "metrics";
    }

    @Override
    public TreeMap<Integer, Measured> run(Shard shard, TaskEnvironment environment) {
      Map<Integer, List<Block>> bySlice = new TreeMap<>();
      for (Block block : shard.blocks()) {
        (sliceColumn < 0 ? Map.of(0, block) : block.splitBy(sliceColumn))
            .forEach(
                (slice, own) -> bySlice.computeIfAbsent(slice, any -> new ArrayList<>()).add(own));
      }
      TreeMap<Integer, Measured> measured = new TreeMap<>();
      bySlice.forEach(
          (slice, blocks) ->
              measured.put(
                  slice,
                  new Measured(
                      blocks.stream().mapToLong(Block::rows).sum(),
                      metrics.measure(
                          blocks,
                          (b, worker) -> RowScores.margins(blocks.get(b), outputs),
                          weightScale,
                          environment.workers()))));
      return measured;
    }

    @Override
    public TreeMap<Integer, Measured> merge(
        TreeMap<Integer, Measured> a, TreeMap<Integer, Measured> b) {
      b.forEach((slice, own) -> a.merge(slice, own, Measured::plus));
      return a;
    }

    /** Slices share the rows, and so the buckets of their curves. */
    @Override
    public long resultBytes() {
      return metrics.tallyBytes() * (sliceColumn < 0 ? 1 : 10);
    }
  }
}
