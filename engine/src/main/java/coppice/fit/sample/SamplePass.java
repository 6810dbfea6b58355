package coppice.fit.sample;

import coppice.fit.dataset.Block;
import coppice.fit.objective.Objective;
import coppice.fit.shardstate.ActiveShard;
import coppice.fit.shardstate.Scratch;
import coppice.fit.shardstate.TaskSetup;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * All that a sampled round does to every row, in one pass. While a block is in the cache it gets
 * the last trees, which {@link ActiveShard} has put off, then its lots, and gradients only for the
 * rows whose lot leaves them a chance. Nothing but the margins stays in the shard's state.
 *
 * @param mostBytesPerRow of the shard's rows: the sample is not sent if it is larger
 * @param wholeRows whether the rows bring their labels and weights, and their margins as offsets,
 *     so that several trees can grow on them
 * @param slice which of so many {@code slices} of the drawn rows is wanted
 */
public record SamplePass(
    Objective.Round round,
    RowDraw draw,
    double mostBytesPerRow,
    boolean wholeRows,
    int slice,
    int slices)
    implements Serializable {
  /** What a shard may send beyond its share, since a few rows are drawn very unevenly. */
  public static final long SPARE_BYTES = 1 << 14;

  /** What a row of a sample takes beside its bins. */
  public static long rowBytes(int channels) {
    return 8L * channels + Float.BYTES;
  }

  public Sample on(ActiveShard active) {
    active.state.dropTrees();
    Sample.Pick[] picks = new Sample.Pick[active.trainingBlocks()];
    active.forTraining(
        (b, block, scratch) ->
            picks[b] = pick(block, active.state.margins[b], active.setup, scratch));
    long rows = active.shard.training().stream().mapToLong(Block::rows).sum();
    double most = mostBytesPerRow * (double) rows + SPARE_BYTES;
    if (Arrays.stream(picks).mapToDouble(Sample.Pick::expectedBytes).sum() > most) {
      return Sample.TOO_LARGE;
    }
    Sample sample = Sample.of(List.of(picks), active.workers);
    return (double) sample.bytes() > most ? Sample.TOO_LARGE : sample;
  }

  private Sample.Pick pick(Block block, double[][] margins, TaskSetup setup, Scratch scratch) {
    Objective objective = setup.objective();
    int[] ids = scratch.ids(block);
    float[] lots = scratch.lots(block);
    long seed = draw.lots().seedOf(0);
    double bound = Lots.TICKETS * draw.highestLot(objective.largestGradient());
    int count =
        draw.isUniform() || block.weights().length == 0 || Double.isInfinite(bound)
            ? keepLowTickets(block.keys(), seed, (long) bound, ids)
            : keepLowTickets(block.keys(), seed, bound, block.weights(), ids);
    count = slices == 1 ? count : keepSlice(block.keys(), ids, count);
    for (int i = 0; i < count; i++) {
      lots[i] = Lots.lot(Lots.ticket(block.keys()[ids[i]], seed));
    }
    float[][] pairs = scratch.pairs(block, objective.channels().count());
    computeGradients(block, margins, count, objective, scratch);
    count = draw.isUniform() ? count : keepHighRanks(pairs, lots, ids, count);
    float[][] kept = new float[pairs.length][];
    for (int k = 0; k < kept.length; k++) {
      kept[k] = Arrays.copyOf(pairs[k], 2 * count);
    }
    double[] offsets = new double[wholeRows ? count * margins.length : 0];
    double[] start = setup.baseMargins();
    for (int k = 0; k < margins.length && wholeRows; k++) {
      for (int i = 0; i < count; i++) {
        offsets[i * margins.length + k] = margins[k][ids[i]] - start[k];
      }
    }
    return new Sample.Pick(
        new Sample.Part(
            wholeRows ? block.labelledBins() : block.binsAlone(),
            kept,
            Arrays.copyOf(lots, count),
            offsets),
        Arrays.copyOf(ids, count));
  }

  private int keepSlice(long[] keys, int[] ids, int rows) {
    int count = 0;
    for (int i = 0; i < rows; i++) {
      ids[count] = ids[i];
      count += Math.floorMod(keys[ids[i]], slices) == slice ? 1 : 0;
    }
    return count;
  }

  /**
   * Computes the gradients and hessians of the {@code count} rows that the scratch's ids list.
   * Those of row {@code ids[i]} become pair i of the scratch.
   */
  private void computeGradients(
      Block block, double[][] margins, int count, Objective objective, Scratch scratch) {
    int[] ids = scratch.ids(block);
    float[][] pairs = scratch.pairs(block, objective.channels().count());
    if (count == block.rows() || !objective.goesByRow()) {
      objective.compute(block, margins, round, pairs);
      for (int k = 0; k < pairs.length && count < block.rows(); k++) {
        moveToFront(pairs[k], ids, 0, count);
      }
      return;
    }
    double[][] values = scratch.values(block, margins.length + 2);
    for (int k = 0; k < margins.length; k++) {
      gather(margins[k], ids, count, values[k]);
    }
    double[] labels = gather(block.labels(), ids, count, values[margins.length]);
    double[] weights =
        block.weights().length == 0
            ? block.weights()
            : gather(block.weights(), ids, count, values[margins.length + 1]);
    objective.compute(
        Block.ofLabels(count, labels, weights),
        Arrays.copyOf(values, margins.length),
        round,
        pairs);
  }

  private static double[] gather(double[] byRow, int[] ids, int count, double[] target) {
    for (int i = 0; i < count; i++) {
      target[i] = byRow[ids[i]];
    }
    return target;
  }

  /** Pair i becomes that of the row {@code rows[first + i]}; those rows ascend. */
  private static void moveToFront(float[] pairs, int[] rows, int first, int count) {
    for (int i = 0; i < count; i++) {
      pairs[2 * i] = pairs[2 * rows[first + i]];
      pairs[2 * i + 1] = pairs[2 * rows[first + i] + 1];
    }
  }

  /** Lists the rows whose ticket is at most the bound, with no branch, and counts them. */
  private static int keepLowTickets(long[] keys, long seed, long bound, int[] ids) {
    int count = 0;
    for (int row = 0; row < keys.length; row++) {
      ids[count] = row;
      count += (int) (~(bound - Lots.ticket(keys[row], seed)) >>> 63);
    }
    return count;
  }

  /** The same, with a bound for each unit of weight. */
  private static int keepLowTickets(
      long[] keys, long seed, double bound, double[] weights, int[] ids) {
    int count = 0;
    for (int row = 0; row < keys.length; row++) {
      ids[count] = row;
      count += (int) (~((long) (bound * weights[row]) - Lots.ticket(keys[row], seed)) >>> 63);
    }
    return count;
  }

  /**
   * Moves the rows that some output is likely to draw to the front, and counts them. The second
   * half of {@code ids}, from {@code rows} on, is working space: it first holds a 1 for each row
   * that stays, and then the list of those rows' places.
   */
  private int keepHighRanks(float[][] pairs, float[] lots, int[] ids, int rows) {
    Arrays.fill(ids, rows, 2 * rows, 0);
    for (int k = 0; k < draw.thresholds().length; k++) {
      draw.markLikely(k, pairs[k], lots, rows, ids, rows);
    }
    int count = 0;
    for (int i = 0; i < rows; i++) {
      int mark = ids[rows + i];
      ids[rows + count] = i;
      count += mark;
    }
    for (int i = 0; i < count; i++) {
      lots[i] = lots[ids[rows + i]];
      ids[i] = ids[ids[rows + i]];
    }
    for (float[] own : pairs) {
      moveToFront(own, ids, rows, count);
    }
    return count;
  }
}
