package coppice.fit.metric;

import coppice.fit.dataset.Block;
import coppice.fit.execution.Workers;
import coppice.model.Link;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** The metrics of a fit or an evaluation, measured together. */
public record MetricSet(List<Metric> metrics, Link link) implements Serializable {

  /** The margins that a thread measures at once. */
  private static final int MOST_VALUES = 1 << 19;

  /** Gives a block's margins, by output and then row, to the worker that measures it. */
  public interface Margins {
    double[][] of(int block, int worker);
  }

  /** A tally for each metric, over some blocks with their margins. */
  public Tally[] measure(List<Block> blocks, Margins margins, double weightScale, Workers workers) {
    List<MetricBuffers> buffers =
        Stream.generate(MetricBuffers::new).limit(workers.count()).toList();
    return measure(blocks, margins, weightScale, workers, buffers::get);
  }

  /** The same, with each worker's {@code buffers} from an earlier call. */
  public Tally[] measure(
      List<Block> blocks,
      Margins margins,
      double weightScale,
      Workers workers,
      IntFunction<MetricBuffers> buffers) {
    Tally[][] byWorker = new Tally[workers.count()][metrics.size()];
    Arrays.stream(byWorker).forEach(tallies -> Arrays.setAll(tallies, m -> new Tally()));
    long values =
        blocks.stream().mapToLong(Block::rows).sum()
            * (blocks.isEmpty() ? 0 : margins.of(0, 0).length);
    // Curves are dear to merge, so they take as many rows at once as memory allows.
    long runs =
        metrics.stream().anyMatch(CurveMetric.class::isInstance)
            ? Math.min(
                blocks.size(), workers.count() * (1 + values / MOST_VALUES / workers.count()))
            : blocks.size();
    workers.forEach(
        (int) runs,
        (run, worker) -> {
          MetricBuffers own = buffers.apply(worker);
          List<ScoredBlock> scored = new ArrayList<>();
          int end = (int) ((run + 1L) * blocks.size() / runs);
          for (int b = (int) ((long) run * blocks.size() / runs); b < end; b++) {
            scored.add(
                new ScoredBlock(
                    blocks.get(b), margins.of(b, worker), link, weightScale, own, scored.size()));
          }
          for (int m = 0; m < metrics.size(); m++) {
            metrics.get(m).add(scored, byWorker[worker][m]);
          }
        });
    return Arrays.stream(byWorker).reduce(MetricSet::merge).orElseThrow();
  }

  /** Adds the second tallies to the first, and returns those. */
  public static Tally[] merge(Tally[] a, Tally[] b) {
    for (int m = 0; m < a.length; m++) {
      a[m].add(b[m]);
    }
    return a;
  }

  /** The metrics by name; none if there are no tallies. */
  public Map<String, Double> values(Tally[] tallies) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (int m = 0; m < tallies.length; m++) {
      values.put(metrics.get(m).name(), metrics.get(m).value(tallies[m]));
    }
    return values;
  }

  public long tallyBytes() {
    return metrics.stream().mapToLong(Metric::tallyBytes).sum();
  }

  /** The metric that early stopping follows. */
  public Metric last() {
    return metrics.get(metrics.size() - 1);
  }
}
