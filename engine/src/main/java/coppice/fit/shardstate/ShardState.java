package coppice.fit.shardstate;

import coppice.fit.binning.BinScheme;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.WorkingState;
import coppice.fit.objective.Channels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The working state of one shard. The validation blocks are numbered after the training blocks. */
public final class ShardState implements WorkingState {
  private static final long serialVersionUID = 1L;

  /** The step that this state reflects. */
  public long stamp;

  /** By block, then output, then row. */
  public final double[][][] margins;

  /** By block, the slots of a {@link coppice.fit.dataset.ColumnCache}, or none. */
  final byte[][][] columns;

  /** By block, the slots of its {@link coppice.fit.dataset.BitPlanes}, or none. */
  final long[][][][] planes;

  /** What the latest changes measured. */
  public RoundStatistics statistics = RoundStatistics.EMPTY;

  private final CacheBudget budget;
  private final int trainingBlocks;

  /** Null while the trees grow elsewhere, on a sample. */
  private @Nullable TreeState trees;

  /** Whether trees grow on these very rows. */
  private boolean growsHere;

  private transient @Nullable List<Scratch> scratches;

  public ShardState(Shard shard, TaskSetup setup, CacheBudget budget) {
    this.budget = budget;
    trainingBlocks = shard.training().size();
    margins =
        Stream.concat(shard.training().stream(), shard.validation().stream())
            .map(block -> new double[setup.outputs()][block.rows()])
            .toArray(double[][][]::new);
    BinScheme scheme = setup.scheme();
    columns = new byte[margins.length][budget.forColumns() ? scheme.narrowWidth() : 0][];
    planes =
        new long[margins.length]
            [budget.forColumns() ? scheme.narrowWidth() + scheme.wideWidth() : 0][][];
  }

  TreeState trees(List<Block> training, Channels channels) {
    if (trees == null) {
      float[][][] pairs =
          training.stream()
              .map(block -> new float[channels.count()][2 * block.rows()])
              .toArray(float[][][]::new);
      trees = new TreeState(pairs, channels, budget);
    }
    return trees;
  }

  /**
   * Notes that trees now grow on these rows. That takes copies of columns, so the training blocks
   * give up their planes.
   */
  public void markGrowsHere() {
    for (int b = 0; b < trainingBlocks && !growsHere; b++) {
      Arrays.fill(planes[b], null);
    }
    growsHere = true;
  }

  public void dropTrees() {
    for (int b = 0; b < trainingBlocks && growsHere; b++) {
      Arrays.fill(columns[b], null);
    }
    trees = null;
    growsHere = false;
  }

  boolean keepsPlanes(int block) {
    return budget.forColumns() && (!growsHere || block >= trainingBlocks);
  }

  List<Scratch> scratches(int threads) {
    if (scratches == null || scratches.size() < threads) {
      scratches = Scratch.forThreads(threads);
    }
    return scratches;
  }

  @Override
  public long bytes() {
    long bytes = scratches == null ? 0 : scratches.stream().mapToLong(Scratch::bytes).sum();
    bytes += trees == null ? 0 : trees.bytes();
    for (int b = 0; b < margins.length; b++) {
      bytes += 8L * margins[b].length * margins[b][0].length;
      for (byte[] column : columns[b]) {
        bytes += column == null ? 0 : column.length;
      }
      for (long[][] column : planes[b]) {
        bytes += column == null ? 0 : 8L * column.length * column[0].length;
      }
    }
    return bytes;
  }
}
