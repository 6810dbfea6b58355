package coppice.benchmarks;

import coppice.fit.execution.TreeLoad;
import coppice.fit.sample.SamplePass;
import coppice.spark.rdd.CostModel;
import coppice.spark.rdd.CostModel.Cost;
import coppice.spark.rdd.CostModel.Way;
import java.util.List;
import java.util.Locale;

/** What the cost model says of clusters that are too large to measure here. */
final class Projections {
  private static final int SAMPLE_ROWS = 500_000;
  private static final int DRIVER_THREADS = 8;
  private static final long SHARD_BYTES = 256 << 20;

  private record Fit(
      String name,
      long rows,
      int width,
      int depth,
      int classes,
      int executors,
      int slots,
      int taskCores) {}

  private static final List<Fit> FITS =
      List.of(
          new Fit("100M x 100, depth 8, 50 x 4 cores", 100_000_000, 100, 8, 1, 50, 4, 1),
          new Fit("1B x 500, depth 10, 200 x 8 cores", 1_000_000_000, 500, 10, 1, 200, 8, 1),
          new Fit("The same, with `spark.task.cpus=8`", 1_000_000_000, 500, 10, 1, 200, 1, 8),
          new Fit("The first, with 10 classes", 100_000_000, 100, 8, 10, 50, 4, 1));

  private Projections() {}

  /**
   * Full trees on dense features of 256 bins, of which a share of the rows is drawn by gradient.
   */
  static TreeLoad dense(
      long rows, double share, int width, double colsample, int depth, int outputs) {
    double union = Math.min(1, share * (outputs + 1) / 2);
    long rowBytes = (width + 7) / 8 * 8L + SamplePass.rowBytes(outputs);
    return new TreeLoad(
        rows,
        share,
        width * colsample,
        (long) (257 * width * colsample),
        outputs,
        depth,
        1L << depth - 1,
        0,
        union,
        share == 1 ? 0 : (long) (union * (double) rows * (double) rowBytes),
        1);
  }

  static String table() {
    StringBuilder table =
        new StringBuilder(
            "| Projection, for a round | Rows | Merge | Jobs | Stages | Tasks | GB sent | Seconds |\n"
                + "|---".repeat(8)
                + "|\n");
    for (Fit fit : FITS) {
      int slots = fit.executors() * fit.slots();
      long bytes = fit.rows() * (fit.width() + 24 + 20L * fit.classes());
      int shards = slots * (int) (bytes / (SHARD_BYTES * fit.taskCores() * slots) + 1);
      CostModel model =
          new CostModel(fit.executors(), slots, fit.taskCores(), shards, DRIVER_THREADS);
      for (double share : new double[] {1, (double) SAMPLE_ROWS / (double) fit.rows()}) {
        TreeLoad load = dense(fit.rows(), share, fit.width(), 1, fit.depth(), fit.classes());
        Way way = model.bestMerge(load);
        if (share < 1 && model.of(load, Way.SAMPLE).seconds() < model.of(load, way).seconds()) {
          way = Way.SAMPLE;
        }
        Cost cost = model.of(load, way);
        table.append(
            String.format(
                Locale.ROOT,
                "| %s | %s | `%s` | %.0f | %.0f | %,.0f | %.2f | %.1f |%n",
                share == 1 ? fit.name() : "",
                share == 1 ? "All" : "500,000",
                way.name().toLowerCase(Locale.ROOT),
                cost.jobs(),
                cost.stages(),
                cost.tasks(),
                cost.bytes() / 1e9,
                cost.seconds()));
      }
    }
    return table.toString();
  }
}
