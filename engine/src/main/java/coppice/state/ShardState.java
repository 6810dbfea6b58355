package coppice.state;

import coppice.data.BinTest;
import coppice.data.Block;
import coppice.data.Shard;
import coppice.histogram.HistogramKernel;
import coppice.histogram.NodeRows;
import coppice.seam.Site;
import coppice.seam.WorkingState;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The working state of one shard. Arrays go by block, then output, then row. */
final class ShardState implements WorkingState {
  private static final long serialVersionUID = 1L;

  /** The step that this state reflects. */
  long stamp;

  /** For the training blocks, and then the validation blocks. */
  final double[][][] margins;

  /** Each row's gradient and then its hessian. */
  final float[][][] pairs;

  /** Each row's chance to be sampled; empty unless the sampling goes by gradient. */
  final float[][][] chances;

  final NodeRows[][] rows;

  /** By output and then block, the growing tree's packed integers; empty where memory is short. */
  final long[][][] packed;

  /** By output, whether those are of the present tree. */
  final boolean[] isPacked;

  /** By block, then narrow column: the slots of a {@link ColumnCache}, or none. */
  final byte[][][] columns;

  /** What the latest changes measured. */
  Measures measures = Measures.EMPTY;

  private transient @Nullable List<HistogramKernel> kernels;

  private transient @Nullable List<Scratch> scratches;

  /** By output. */
  private transient @Nullable List<DrawnLanes> drawnLanes;

  private final int outputs;
  private final boolean copiesLanes;

  /** The site says which of the copies that only make tasks faster it has room for. */
  ShardState(Shard shard, Setup setup, Site site) {
    outputs = setup.outputs();
    int cachedColumns = site.hasRoomFor(shard.bytes()) ? setup.scheme().narrowWidth() : 0;
    double drawn = outputs * setup.search().settings().shareByTree();
    copiesLanes = site.hasRoomFor((long) ((1 + drawn) * (double) shard.bytes()));
    List<Block> training = shard.training();
    long packedBytes = 8L * outputs * training.stream().mapToLong(Block::rows).sum();
    packed =
        new long[site.hasRoomFor(shard.bytes() + packedBytes) ? outputs : 0][training.size()][0];
    isPacked = new boolean[outputs];
    margins =
        Stream.concat(training.stream(), shard.validation().stream())
            .map(block -> new double[outputs][block.rows()])
            .toArray(double[][][]::new);
    pairs =
        training.stream()
            .map(block -> new float[outputs][2 * block.rows()])
            .toArray(float[][][]::new);
    columns = new byte[margins.length][cachedColumns][];
    chances = new float[training.size()][outputs][0];
    rows = new NodeRows[training.size()][outputs];
    for (int b = 0; b < rows.length; b++) {
      int size = training.get(b).rows();
      Arrays.setAll(rows[b], output -> new NodeRows(size));
    }
  }

  /** A kernel for each thread, so that their buffers last from level to level. */
  List<HistogramKernel> kernels(int threads) {
    if (kernels == null || kernels.size() < threads) {
      kernels = Stream.generate(HistogramKernel::new).limit(threads).toList();
    }
    return kernels;
  }

  /** One thread's scratch, which lasts from level to level. */
  static final class Scratch {
    private int[] ids = {};
    private int rows;

    int[] idsFor(Block block) {
      if (rows < block.rows()) {
        rows = block.rows();
        ids = BinTest.newScratch(rows);
      }
      return ids;
    }
  }

  List<Scratch> scratches(int threads) {
    if (scratches == null || scratches.size() < threads) {
      scratches = Stream.generate(Scratch::new).limit(threads).toList();
    }
    return scratches;
  }

  DrawnLanes drawnLanes(int output) {
    if (drawnLanes == null) {
      drawnLanes = Stream.generate(() -> new DrawnLanes(copiesLanes)).limit(outputs).toList();
    }
    return drawnLanes.get(output);
  }

  @Override
  public long bytes() {
    long bytes = kernels == null ? 0 : kernels.stream().mapToLong(HistogramKernel::bytes).sum();
    bytes += drawnLanes == null ? 0 : drawnLanes.stream().mapToLong(DrawnLanes::bytes).sum();
    bytes += Arrays.stream(packed).flatMap(Arrays::stream).mapToLong(own -> 8L * own.length).sum();
    for (int b = 0; b < margins.length; b++) {
      long perOutput =
          b < pairs.length
              ? 20L * margins[b][0].length + 4L * chances[b][0].length
              : 8L * margins[b][0].length;
      bytes += perOutput * margins[b].length + (long) columns[b].length * margins[b][0].length;
    }
    return bytes;
  }
}
