package coppice.fit.histogram;

import coppice.base.math.ArgSort;
import coppice.fit.binning.BinScheme;
import coppice.fit.dataset.Block;
import coppice.fit.execution.Workers;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Builds, adds and subtracts histograms.
 *
 * <p>Building shares the nodes' rows out among threads as {@link Stripe}s, each of which a {@link
 * HistogramKernel} adds up. A histogram is laid out as its {@link BinScheme} says:
 *
 * <pre>
 * | total G, H | feature 0: bin 0 G, H | bin 1 G, H | ... | feature 1: bin 0 G, H | ...
 * </pre>
 *
 * <p>That of a {@link Quantizer#lightRows light} node in this JVM is packed: a cell is one long, G
 * * 2^32 + H. It takes half the work to clear, fill, subtract and scan.
 */
public final class Histograms {
  /** A stripe gives each node about this many rows, to make a flush worth its cost. */
  private static final int ROWS_PER_NODE = 14_000;

  /** A stripe has at most about this many rows, which bounds the buffers. */
  private static final int MOST_STRIPE_ROWS = 1 << 18;

  /**
   * A thread gets its own copy of a histogram only if it will make this many additions for each
   * cell, since the copies must be added up.
   */
  private static final int LEAST_BINS_PER_CELL = 8;

  /** A table of up to this size stays in the last cache, so each node may read it by itself. */
  private static final int CACHED_BYTES = 1 << 23;

  /**
   * Threads that share out the columns each convert all the gradients, so each must get this many
   * pieces.
   */
  private static final int LEAST_PIECES = 8;

  /**
   * The rows of one growing tree. The arrays go by block.
   *
   * @param pairs each row's gradient and then its hessian
   * @param packed those as the quantizer packs them; or empty, and they are packed at each level
   * @param lanes as {@link DrawnColumns#lanesOf} gives them
   */
  public record Tree(
      NodeRows[] rows,
      float[][] pairs,
      long[][] packed,
      Quantizer quantizer,
      DrawnColumns columns,
      byte[][][] lanes) {}

  /** A node whose histogram is wanted. It is packed if the node has at most {@code lightRows}. */
  public record Request(int id, Tree tree, long lightRows) {
    public Request(int id, Tree tree) {
      this(id, tree, -1);
    }

    boolean isLight() {
      return size() <= lightRows;
    }

    long size() {
      long size = 0;
      for (NodeRows block : tree.rows) {
        size += block.end(id) - block.start(id);
      }
      return size;
    }
  }

  /** Takes a node's finished histogram on the thread that built it, while it is in the cache. */
  public interface Sink {
    Sink NONE = NoSink.INSTANCE;

    void accept(int node, long[] histogram, int worker);
  }

  /** An enum, so that a task which holds it can be serialized. */
  private enum NoSink implements Sink {
    INSTANCE;

    @Override
    public void accept(int node, long[] histogram, int worker) {}
  }

  private Histograms() {}

  /**
   * A histogram for each node, in which only the total and the drawn features count.
   *
   * @param kernels one for each worker
   * @param early gets each histogram that one thread has built alone, at once and on that thread;
   *     it may not get all
   */
  public static long[][] build(
      List<Block> blocks,
      List<Request> nodes,
      Workers workers,
      List<HistogramKernel> kernels,
      HistogramPool pool,
      Sink early) {
    long[][] histograms = new long[nodes.size()][];
    for (int from = 0, to = 0; from < nodes.size(); from = to) {
      while (to < nodes.size() && nodes.get(to).tree.columns.equals(nodes.get(from).tree.columns)) {
        to++;
      }
      List<Request> alike = nodes.subList(from, to);
      int first = from;
      long[][] built =
          areSmall(blocks, alike, workers.available())
              ? buildEach(
                  blocks,
                  alike,
                  workers,
                  kernels,
                  pool,
                  (n, sums, worker) -> early.accept(first + n, sums, worker))
              : buildTogether(blocks, alike, workers, kernels, pool);
      System.arraycopy(built, 0, histograms, from, built.length);
    }
    return histograms;
  }

  /**
   * Whether the nodes are enough for the threads, and gain nothing by reading the rows together.
   */
  private static boolean areSmall(List<Block> blocks, List<Request> nodes, int threads) {
    long rows = 0;
    for (Block block : blocks) {
      rows += block.rows();
    }
    long built = 0;
    for (Request node : nodes) {
      built += node.size();
    }
    return nodes.size() >= 2 * threads
        && built <= (long) ROWS_PER_NODE * nodes.size()
        && (double) rows * (nodes.get(0).tree.columns.scheme.bytesPerRow() + Long.BYTES)
            <= CACHED_BYTES;
  }

  /** A thread takes one node at a time, the largest first. */
  private static long[][] buildEach(
      List<Block> blocks,
      List<Request> nodes,
      Workers workers,
      List<HistogramKernel> kernels,
      HistogramPool pool,
      Sink early) {
    double[] sizes = new double[nodes.size()];
    Arrays.setAll(sizes, n -> (double) nodes.get(n).size());
    int[] order = ArgSort.descending(sizes, 0, sizes.length);
    HistogramKernel.Share all =
        new HistogramKernel.Share(0, nodes.get(0).tree.columns.pieces(), true);
    long[][] histograms = new long[nodes.size()][];
    workers.forEach(
        order.length,
        (item, worker) -> {
          int n = order[item];
          histograms[n] = pool.take(nodes.get(n).isLight());
          Stripe stripe = new Stripe(List.of(nodes.get(n)), 0, blocks.size());
          kernels.get(worker).add(blocks, stripe, all, new long[][] {histograms[n]});
          early.accept(n, histograms[n], worker);
        });
    return histograms;
  }

  /**
   * For nodes with the same columns. Large nodes are shared out by ranges of blocks, and their
   * threads' histograms added. Where that leaves threads idle, each range is shared out further: by
   * parts of the columns if they are many, and by groups of nodes, whose threads all read the same
   * memory.
   */
  private static long[][] buildTogether(
      List<Block> blocks,
      List<Request> nodes,
      Workers workers,
      List<HistogramKernel> kernels,
      HistogramPool pool) {
    DrawnColumns drawn = nodes.get(0).tree.columns;
    long[] before = new long[nodes.size() + 1];
    for (int n = 0; n < nodes.size(); n++) {
      before[n + 1] = before[n] + nodes.get(n).size();
    }
    double rows = (double) before[nodes.size()];
    int threads = workers.available();
    int ranges = ranges(drawn.scheme, blocks.size(), rows / nodes.size(), threads);
    int further = ranges >= threads ? 1 : (2 * threads - 1) / ranges + 1;
    int wideParts = Math.max(1, Math.min(further, drawn.pieces() / LEAST_PIECES));
    int[] groups =
        groups(
            before,
            (int)
                Math.ceil(
                    Math.max((double) further / wideParts, rows / ranges / MOST_STRIPE_ROWS)));
    int stripes = ranges * (groups.length - 1);
    int parts = Math.max(wideParts, Math.min(drawn.pieces(), (threads - 1) / stripes + 1));

    // A range's parts share its histograms. Without parts, a worker's ranges share them.
    long[][][] sums = new long[parts > 1 ? ranges : threads][nodes.size()][];
    for (int range = 0; parts > 1 && range < ranges; range++) {
      Arrays.setAll(sums[range], n -> pool.take(nodes.get(n).isLight()));
    }
    workers.forEach(
        stripes * parts,
        (item, worker) -> {
          int part = item % parts;
          long range = item / parts % ranges;
          int first = groups[item / parts / ranges];
          int end = groups[item / parts / ranges + 1];
          long[][] own = sums[parts > 1 ? (int) range : worker];
          boolean replaces = parts > 1 || own[first] == null;
          for (int n = first; n < end && own[n] == null; n++) {
            own[n] = pool.take(nodes.get(n).isLight());
          }
          kernels
              .get(worker)
              .add(
                  blocks,
                  new Stripe(
                      nodes.subList(first, end),
                      (int) (range * blocks.size() / ranges),
                      (int) ((range + 1) * blocks.size() / ranges)),
                  new HistogramKernel.Share(
                      part * drawn.pieces() / parts, (part + 1) * drawn.pieces() / parts, replaces),
                  Arrays.copyOfRange(own, first, end));
        });
    long[][] histograms = new long[nodes.size()][];
    (ranges == 1 ? Workers.SERIAL : workers)
        .forEach(
            nodes.size(),
            (n, worker) -> {
              for (long[][] own : sums) {
                if (histograms[n] == null) {
                  histograms[n] = own[n];
                } else if (own[n] != null) {
                  drawn.add(histograms[n], own[n]);
                  pool.giveBack(own[n]);
                }
              }
            });
    return histograms;
  }

  /**
   * How many ranges to cut the blocks into: a multiple of the threads, unless that would leave a
   * node too few rows in each.
   */
  private static int ranges(BinScheme scheme, int blocks, double rowsPerNode, int threads) {
    double perNode =
        Math.max(
            ROWS_PER_NODE,
            LEAST_BINS_PER_CELL * (double) scheme.cells() / Math.max(1, scheme.binsPerRow()));
    double wanted = rowsPerNode / Math.min(perNode, MOST_STRIPE_ROWS);
    return (int)
        Math.max(
            1,
            Math.min(
                blocks, 4 * wanted < threads ? wanted : threads * Math.ceil(wanted / threads)));
  }

  /**
   * The bounds of at most {@code count} runs of nodes with about equal rows, from the rows before
   * each.
   */
  private static int[] groups(long[] before, int count) {
    int nodes = before.length - 1;
    long rows = before[nodes] + 1;
    IntArrayList bounds = new IntArrayList();
    for (int n = 0; n <= nodes; n++) {
      if (n == 0
          || n == nodes
          || (before[n] + before[n + 1]) * count / (2 * rows)
              > (before[n - 1] + before[n]) * count / (2 * rows)) {
        bounds.add(n);
      }
    }
    return bounds.toIntArray();
  }

  /** Adds {@code other} to {@code sum}, and returns that. */
  public static long[] add(long[] sum, long[] other) {
    add(sum, other, 0, sum.length);
    return sum;
  }

  static void add(long[] sum, long[] other, int from, int to) {
    for (int i = from; i < to; i++) {
      sum[i] += other[i];
    }
  }

  /**
   * Turns the cells from {@code firstCell} up to {@code endCell} of a parent into its other
   * child's.
   */
  public static void subtract(long[] parent, long[] child, int firstCell, int endCell) {
    for (int i = 2 * firstCell; i < 2 * endCell; i++) {
      parent[i] -= child[i];
    }
  }

  /** The same, where either may be packed. A packed parent has packed children. */
  public static void subtract(
      BinScheme scheme, long[] parent, long[] child, int firstCell, int endCell) {
    if (child.length > scheme.cells()) {
      subtract(parent, child, firstCell, endCell);
    } else if (parent.length == child.length) {
      for (int cell = firstCell; cell < endCell; cell++) {
        parent[cell] -= child[cell];
      }
    } else {
      for (int cell = firstCell; cell < endCell; cell++) {
        parent[2 * cell] -= child[cell] >> 32;
        parent[2 * cell + 1] -= child[cell] & 0xFFFF_FFFFL;
      }
    }
  }

  /** Gives a sparse feature's absent bin what its bins lack of the node's total. */
  public static void complete(
      long[] histogram, boolean packed, int firstCell, int bins, int absentBin) {
    int longs = packed ? 1 : 2;
    for (int half = 0; half < longs; half++) {
      long rest = histogram[half];
      for (int cell = firstCell; cell < firstCell + bins; cell++) {
        rest -= histogram[longs * cell + half];
      }
      histogram[longs * (firstCell + absentBin) + half] += rest;
    }
  }
}
