package coppice.boost;

import coppice.binning.BinScheme;
import coppice.binning.RowScan;
import coppice.binning.Weighing;
import coppice.dataset.Block;
import coppice.dataset.CheckedShards;
import coppice.dataset.Dealing;
import coppice.dataset.Encoding;
import coppice.dataset.Input;
import coppice.dataset.Shard;
import coppice.error.BadInputException;
import coppice.execution.Partitions;
import coppice.execution.Task;
import coppice.execution.TaskEnvironment;
import coppice.execution.Workers;
import coppice.message.Names;
import coppice.metric.MetricSet;
import coppice.metric.Tally;
import coppice.model.Evaluation;
import coppice.model.Model;
import coppice.objective.Target;
import coppice.objective.Totals;
import coppice.parameter.Parameter;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.table.Header;
import java.util.Arrays;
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
            target, parameters, target.loss().usualMetrics(target.outputs()), List.of());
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

  /**
   * The first metric, by its name, of some rows that are in no groups.
   *
   * @param labels as blocks hold them
   * @param margins by output, then row
   */
  public Map.Entry<String, Double> firstMetric(
      double[] labels, double[] weights, double[][] margins) {
    MetricSet first = new MetricSet(metrics.set().metrics().subList(0, 1), metrics.set().link());
    double scale =
        Math.scalb(1.0, Math.min(1000, 59 - Math.getExponent(Arrays.stream(weights).sum())));
    Tally[] tallies =
        first.measure(
            List.of(Block.ofLabels(labels.length, labels, weights)),
            (b, worker) -> margins,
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
    if (Continuation.difference(model.schema().inputs(), model.schema().named(), header)
        .isPresent()) {
      throw new BadInputException(
          "the table's features differ from the model's in number, names, order or types; the model has "
              + Names.list(model.schema().inputNames()));
    }
    Encoding encoding =
        new Encoding(
            // A row of weight 0 would still take a place in its query's order.
            new RowScan.Rules(header, parameters, model.schema().dialect())
                .with(needsGroups() ? Weighing.WITHOUT_ZEROS : Weighing.AS_GIVEN),
            BinScheme.empty(),
            null,
            target.coder(parameters),
            model.outputs(),
            needsGroups(),
            Dealing.NONE,
            model);
    try (Partitions<Shard> shards = CheckedShards.of(input, encoding, notes)) {
      Totals totals = Totals.of(shards, target);
      totals.counts().report(notes);
      long rows = totals.training().rows() + totals.validation().rows();
      if (rows == 0) {
        throw new BadInputException("the table has no rows to evaluate");
      }
      metrics.check(totals);
      double weightScale =
          Math.min(totals.training().weightScale(), totals.validation().weightScale()) / 2;
      return new Evaluation(
          rows,
          metrics
              .set()
              .values(shards.run(new Measure(metrics.set(), model.outputs(), weightScale))));
    }
  }

  private record Measure(MetricSet metrics, int outputs, double weightScale)
      implements Task<Shard, Tally[]> {
    @Override
    public String name() {
      return "metrics";
    }

    @Override
    public Tally[] run(Shard shard, TaskEnvironment environment) {
      List<Block> blocks =
          Stream.concat(shard.training().stream(), shard.validation().stream()).toList();
      return metrics.measure(
          blocks, (b, worker) -> margins(blocks.get(b)), weightScale, environment.workers());
    }

    private double[][] margins(Block block) {
      double[][] margins = new double[outputs][block.rows()];
      for (int i = 0; i < block.baseMargins().length; i++) {
        margins[i % outputs][i / outputs] = block.baseMargins()[i];
      }
      return margins;
    }

    @Override
    public Tally[] merge(Tally[] a, Tally[] b) {
      return MetricSet.merge(a, b);
    }

    @Override
    public long resultBytes() {
      return metrics.tallyBytes();
    }
  }
}
