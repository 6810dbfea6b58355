package coppice.histogram;

import coppice.data.BinScheme;
import coppice.data.Block;
import coppice.seam.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Builds, adds and subtracts histograms. */
public final class Histograms {
  /** A stripe gives each node about this many rows, to make a flush worth its cost. */
  private static final int ROWS_PER_NODE = 14_000;

  /** And it has at most about this many, to bound the buffers. */
  private static final int MOST_STRIPE_ROWS = 1 << 18;

  /** A thread's own copy of a histogram must get this many times as many bins as it has cells. */
  private static final int LEAST_BINS_PER_CELL = 8;

  /**
   * A node whose histogram is wanted.
   *
   * @param rows by block
   * @param pairs by block, each row's gradient and then its hessian
   */
  public record Request(int id, NodeRows[] rows, float[][] pairs, Quantizer quantizer) {
    int size(int block) {
      return rows[block].end(id) - rows[block].start(id);
    }
  }

  private Histograms() {}

  /**
   * A histogram for each node. Large nodes are shared out by blocks, and their threads' histograms
   * added; many small ones are shared out whole.
   *
   * @param kernels one for each worker
   */
  public static long[][] build(
      BinScheme scheme,
      List<Block> blocks,
      List<Request> nodes,
      Workers workers,
      List<HistogramKernel> kernels,
      HistogramPool pool) {
    long[] before = new long[nodes.size() + 1];
    for (int n = 0; n < nodes.size(); n++) {
      before[n + 1] =
          before[n] + IntStream.range(0, blocks.size()).mapToLong(nodes.get(n)::size).sum();
    }
    double rows = (double) before[nodes.size()];
    double perNode =
        Math.max(
            ROWS_PER_NODE,
            LEAST_BINS_PER_CELL * (double) scheme.cells() / Math.max(1, scheme.binsPerRow()));
    double wanted = rows / nodes.size() / Math.min(perNode, MOST_STRIPE_ROWS);
    int threads = workers.count();
    // Sharing out by nodes has every thread read every block, so it waits until stripes get too
    // thin.
    int ranges =
        (int)
            Math.max(
                1,
                Math.min(
                    blocks.size(),
                    4 * wanted < threads ? wanted : threads * Math.ceil(wanted / threads)));
    double forThreads = ranges >= threads ? 1 : 2.0 * threads / ranges;
    int[] groups =
        groups(before, (int) Math.ceil(Math.max(forThreads, rows / ranges / MOST_STRIPE_ROWS)));
    long[][][] byWorker = new long[workers.count()][nodes.size()][];
    workers.forEach(
        ranges * (groups.length - 1),
        (item, worker) -> {
          int first = groups[item / ranges];
          int end = groups[item / ranges + 1];
          long range = item % ranges;
          for (int n = first; n < end; n++) {
            byWorker[worker][n] = byWorker[worker][n] == null ? pool.take() : byWorker[worker][n];
          }
          Stripe stripe =
              new Stripe(
                  nodes.subList(first, end),
                  (int) (range * blocks.size() / ranges),
                  (int) ((range + 1) * blocks.size() / ranges));
          kernels
              .get(worker)
              .add(scheme, blocks, stripe, Arrays.copyOfRange(byWorker[worker], first, end));
        });
    long[][] histograms = new long[nodes.size()][];
    workers.forEach(
        nodes.size(),
        (n, worker) ->
            histograms[n] =
                Arrays.stream(byWorker)
                    .map(own -> own[n])
                    .filter(Objects::nonNull)
                    .reduce(
                        (sum, other) -> {
                          add(sum, other);
                          pool.giveBack(other);
                          return sum;
                        })
                    .orElseThrow());
    return histograms;
  }

  /**
   * The bounds of at most {@code count} runs of nodes with about equal rows, from the rows before
   * each.
   */
  private static int[] groups(long[] before, int count) {
    int nodes = before.length - 1;
    long rows = before[nodes] + 1;
    return IntStream.rangeClosed(0, nodes)
        .filter(
            n ->
                n == 0
                    || n == nodes
                    || (before[n] + before[n + 1]) * count / (2 * rows)
                        > (before[n - 1] + before[n]) * count / (2 * rows))
        .toArray();
  }

  /** Adds {@code other} to {@code sum}, and returns that. */
  public static long[] add(long[] sum, long[] other) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += other[i];
    }
    return sum;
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

  /** Gives a sparse feature's absent bin what its bins lack of the node's total. */
  public static void complete(long[] histogram, int firstCell, int bins, int absentBin) {
    long gradient = histogram[0];
    long hessian = histogram[1];
    for (int cell = firstCell; cell < firstCell + bins; cell++) {
      gradient -= histogram[2 * cell];
      hessian -= histogram[2 * cell + 1];
    }
    histogram[2 * (firstCell + absentBin)] += gradient;
    histogram[2 * (firstCell + absentBin) + 1] += hessian;
  }
}
