package coppice.fit.dataset;

import coppice.fit.binning.CommonRows;
import coppice.fit.binning.Profile;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.TreeLoad;
import coppice.table.RowSource;
import java.util.function.Consumer;
import java.util.function.Function;

/** The raw rows of a fit, training and validation rows together, wherever they live. */
public interface Input extends AutoCloseable {
  /** The parts of the table. */
  Partitions<RowSource> sources();

  boolean canPin();

  /** Throws if the fit has been cancelled, for work that starts no task on these rows. */
  default void checkCancelled() {}

  /** The most bytes that the results of one task on all the parts may have. */
  default long resultLimit() {
    return Long.MAX_VALUE;
  }

  /** Whether a reading costs so much that the first had better be pinned. */
  default boolean isSlowToRead() {
    return false;
  }

  /**
   * Makes every later pass see one version of the rows, by keeping a copy of the next reading.
   *
   * @param width the number of features in a row
   */
  void pin(int width);

  @Override
  void close();

  /** Encodes the rows into shards, as many and wherever suits the back end. */
  Partitions<Shard> toShards(Sharding sharding, Workload workload, Consumer<String> notes);

  /**
   * What {@code binning} gives for the notes, unless an earlier fit has left the same; see {@link
   * KeptBins}.
   */
  default Partitions<Shard> binned(
      Encoding encoding,
      Consumer<String> notes,
      Function<Consumer<String>, Partitions<Shard>> binning) {
    return binning.apply(notes);
  }

  /**
   * The size of a fit, from which a back end chooses where it runs.
   *
   * @param rows training and validation rows; 0 if they have not been counted
   * @param largestPartShare the share of them that the table's largest part has
   * @param blockBytes the size of their blocks
   * @param stateBytes the size of the working state beside the blocks
   * @param round the work of one
   * @param mayStay whether the rows are too large to be worth a shuffle, and none need to meet
   */
  record Workload(
      long rows,
      double largestPartShare,
      long blockBytes,
      long stateBytes,
      TreeLoad round,
      boolean mayStay,
      CommonRows commonRows) {
    public static final Workload UNKNOWN =
        new Workload(0, 0, 0, 0, TreeLoad.ofPass(0, 0, 1, 1), false, new CommonRows());

    static Workload of(Profile profile, Encoding encoding, TreeLoad round) {
      long rows = profile.rows() + profile.validationRows();
      double rowBytes =
          encoding.bytesPerRow()
              + 8
                  * (3
                      + encoding.rules().header().labels().size()
                      + encoding.baseMargins()
                      + (encoding.grouped() ? 1 : 0));
      return new Workload(
          rows,
          (double) profile.largestPart() / (double) rows,
          (long) (rowBytes * (double) rows),
          20 * rows * round.trees(),
          round,
          encoding.layout() != null && !encoding.grouped() && !encoding.dealing().isKeyed(),
          profile.commonRows());
    }
  }
}
