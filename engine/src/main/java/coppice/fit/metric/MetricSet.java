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
    ScoredRuns runs = new ScoredRuns(blocks, margins, weightScale, workers, buffers, byWorker);
    measure(runs, blocks.size(), false);
    if (!blocks.isEmpty() && metrics.stream().anyMatch(CurveMetric.class::isInstance)) {
      // Curves are dear to merge, so a thread takes at least a curve's worth of rows, and as many
      // as memory allows.
      long rows = blocks.stream().mapToLong(Block::rows).sum();
      long threads = Math.min(workers.count(), 1 + rows / CurveMetric.BUCKETS);
      long count = threads * (1 + rows * margins.of(0, 0).length / MOST_VALUES / threads);
      measure(runs, (int) Math.min(blocks.size(), count), true);
    }
    return Arrays.stream(byWorker).reduce(MetricSet::merge).orElseThrow();
  }

  /** Blocks to be measured, with the tallies of each worker. */
  private record ScoredRuns(
      List<Block> blocks,
      Margins margins,
      double weightScale,
      Workers workers,
      IntFunction<MetricBuffers> buffers,
      Tally[][] byWorker) {}

  /** Measures the curves or else the other metrics, with the blocks in so many runs. */
  private void measure(ScoredRuns rows, int runs, boolean curves) {
    List<Block> blocks = rows.blocks;
    rows.workers.forEach(
        runs,
        (run, worker) -> {
          MetricBuffers own = rows.buffers.apply(worker);
          List<ScoredBlock> scored = new ArrayList<>();
          int end = (int) ((run + 1L) * blocks.size() / runs);
          for (int b = (int) ((long) run * blocks.size() / runs); b < end; b++) {
            scored.add(
                new ScoredBlock(
                    blocks.get(b),
                    rows.margins.of(b, worker),
                    link,
                    rows.weightScale,
                    own,
                    scored.size()));
          }
          for (int m = 0; m < metrics.size(); m++) {
            if ((metrics.get(m) instanceof CurveMetric) == curves) {
              metrics.get(m).add(scored, rows.byWorker[worker][m]);
            }
          }
        });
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
