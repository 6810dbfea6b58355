package coppice.data;

import coppice.seam.Partitions;
import coppice.table.RowSource;
import java.util.function.Consumer;

/** The raw rows of a fit, training and validation rows together, wherever they live. */
public interface Input extends AutoCloseable {
  /** The parts of the table. */
  Partitions<RowSource> sources();

  @Override
  void close();

  /** Encodes the rows into shards, as many and wherever suits the back end. */
  Partitions<Shard> toShards(Sharding sharding, Workload workload, Consumer<String> notes);

  /**
   * The size of a fit, from which a back end chooses where it runs.
   *
   * @param rows training and validation rows; 0 if they have not been counted
   * @param blockBytes the size of their blocks
   * @param stateBytes the size of the working state beside the blocks
   * @param cellsPerLevel the bins that one pass adds to histograms, for all outputs
   * @param histogramBytes the size of one node's histograms, for all outputs
   */
  record Workload(
      long rows, long blockBytes, long stateBytes, long cellsPerLevel, long histogramBytes) {
    public static final Workload UNKNOWN = new Workload(0, 0, 0, 0, 0);
  }
}
