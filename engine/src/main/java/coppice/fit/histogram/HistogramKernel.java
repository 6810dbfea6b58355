package coppice.fit.histogram;

import coppice.fit.binning.BinScheme;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.ColumnCache;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.List;

/**
 * Adds the rows of a {@link Stripe} to its nodes' histograms, on one thread, with buffers that it
 * keeps.
 *
 * <p>The rows' integer gradients are first written to a buffer in the order of the nodes. Then each
 * lane is gathered in the same order and summed by {@link LaneKernel}, each wide column by {@link
 * WideKernel}, and the sparse entries here. The bin of a sparse feature's absent entries is left
 * short; {@link Histograms#complete} fills it.
 */
public final class HistogramKernel {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

  /**
   * What to add of a stripe.
   *
   * @param firstPiece and {@code endPiece} bound the {@link DrawnColumns#pieces pieces}; whoever
   *     has the first also adds the nodes' totals
   * @param replaces whether the histograms' present sums are void
   */
  record Share(int firstPiece, int endPiece, boolean replaces) {}

  private final LaneKernel lanes = new LaneKernel();
  private final WideKernel wide = new WideKernel();
  private final LargeRows large = new LargeRows();

  /**
   * By place in the stripe: a row's packed integer or its unpacked gradient, and its unpacked
   * hessian. A large row's packed integer is 0.
   */
  private long[] gradients = new long[0];

  private long[] hessians = new long[0];

  /** By place in the stripe, a lane's eight bins. */
  private byte[] gathered = new byte[0];

  /** Only keeps the JIT from dropping the reads that warm the cache. */
  long warmth;

  /** About the size of the buffers. */
  public long bytes() {
    return 8L * (gradients.length + hessians.length) + gathered.length;
  }

  /** {@code histograms} has one for each node of the stripe. */
  void add(List<Block> blocks, Stripe stripe, Share share, long[][] histograms) {
    DrawnColumns drawn = stripe.nodes.get(0).tree().columns();
    quantize(blocks, stripe);
    for (int n = 0; n < histograms.length && share.firstPiece == 0; n++) {
      addTotal(stripe, n, share.replaces, histograms[n]);
    }
    boolean whole = stripe.whole;
    lanes.takeCells();
    try {
      for (int lane = share.firstPiece; lane < Math.min(share.endPiece, drawn.lanes()); lane++) {
        lanes.start(drawn, lane);
        if (!whole) {
          gather(blocks, stripe, lane);
        }
        for (int n = 0; n < histograms.length; n++) {
          if (stripe.light[n]) {
            addLight(stripe, n, lane, whole, share.replaces, histograms[n]);
            continue;
          }
          if (share.replaces) {
            drawn.clear(lane, histograms[n]);
          }
          if (whole) {
            addInPlace(stripe, n, lane, histograms[n]);
          } else {
            lanes.read(gathered, 0);
            sum(stripe, n, stripe.starts[n], stripe.starts[n + 1], 0, histograms[n]);
          }
        }
      }
    } finally {
      lanes.giveCellsBack();
    }
    for (int n = 0; n < histograms.length && share.endPiece > drawn.lanes(); n++) {
      addOthers(blocks, stripe, n, share, histograms[n]);
    }
  }

  /** A light node's rows need no flush before the last. */
  private void addLight(
      Stripe stripe, int node, int lane, boolean whole, boolean replaces, long[] histogram) {
    lanes.clearCells();
    for (int b = stripe.firstBlock; whole && b < stripe.endBlock; b++) {
      lanes.read(stripe.nodes.get(node).tree().lanes()[b][lane], stripe.shift(b, node));
      lanes.addToCells(gradients, 0, stripe.to(b, node));
    }
    if (!whole) {
      lanes.read(gathered, 0);
      lanes.addToCells(gradients, stripe.starts[node], stripe.starts[node + 1]);
    }
    lanes.flushLight(histogram, replaces);
  }

  @SuppressWarnings("ReferenceEquality") // Nodes of one tree share its very arrays.
  private void quantize(List<Block> blocks, Stripe stripe) {
    if (gradients.length < stripe.rows()) {
      gradients = new long[stripe.rows() + stripe.rows() / 4];
    }
    large.clear(stripe.nodes.size());
    for (int b = stripe.firstBlock; b < stripe.endBlock; b++) {
      for (int n = 0; n < stripe.nodes.size(); n++) {
        Histograms.Tree tree = stripe.nodes.get(n).tree();
        if (stripe.isScattered(blocks.get(b))
            && (n == 0 || tree != stripe.nodes.get(n - 1).tree())) {
          if (tree.packed().length > 0) {
            warm(tree.packed()[b]);
          } else {
            warm(tree.pairs()[b]);
          }
        }
        int from = stripe.from(b, n);
        int to = stripe.to(b, n);
        if (tree.quantizer().packed()) {
          pack(tree, b, from, to, stripe.shift(b, n), n, stripe.light[n]);
        } else if (stripe.light[n]) {
          packLight(
              tree.quantizer(),
              tree.pairs()[b],
              tree.rows()[b].ids(),
              from,
              to,
              stripe.shift(b, n));
        } else {
          quantizeUnpacked(
              tree.quantizer(),
              tree.pairs()[b],
              tree.rows()[b].ids(),
              from,
              to,
              stripe.shift(b, n));
        }
      }
    }
  }

  private void pack(
      Histograms.Tree tree, int block, int from, int to, int shift, int node, boolean light) {
    Quantizer quantizer = tree.quantizer();
    float[] pairs = tree.pairs()[block];
    int[] ids = tree.rows()[block].ids();
    for (int i = from; i < to; i++) {
      i =
          tree.packed().length > 0
              ? copyPacked(tree.packed()[block], ids, i, to, gradients, shift)
              : quantizer.pack(pairs, ids, i, to, gradients, shift);
      if (i < to && light) {
        gradients[shift + i] = quantizer.both(pairs[2 * ids[i]], pairs[2 * ids[i] + 1]);
      } else if (i < to) {
        gradients[shift + i] = 0;
        large.add(
            node,
            shift + i,
            quantizer.gradient(pairs[2 * ids[i]]),
            quantizer.hessian(pairs[2 * ids[i] + 1]));
      }
    }
  }

  /** As {@link Quantizer#pack(float[], int[], int, int, long[], int)}, from packed rows. */
  private static int copyPacked(
      long[] byRow, int[] ids, int from, int to, long[] target, int shift) {
    for (int i = from; i < to; i++) {
      long value = byRow[ids[i]];
      if (value == 0) {
        return i;
      }
      target[shift + i] = value;
    }
    return to;
  }

  private void packLight(
      Quantizer quantizer, float[] pairs, int[] ids, int from, int to, int shift) {
    for (int i = from; i < to; i++) {
      gradients[shift + i] = quantizer.both(pairs[2 * ids[i]], pairs[2 * ids[i] + 1]);
    }
  }

  private void quantizeUnpacked(
      Quantizer quantizer, float[] pairs, int[] ids, int from, int to, int shift) {
    makeRoomForHessians();
    for (int i = from; i < to; i++) {
      gradients[shift + i] = quantizer.gradient(pairs[2 * ids[i]]);
      hessians[shift + i] = quantizer.hessian(pairs[2 * ids[i] + 1]);
    }
  }

  private void makeRoomForHessians() {
    if (hessians.length < gradients.length) {
      hessians = new long[gradients.length];
    }
  }

  private void addTotal(Stripe stripe, int node, boolean replaces, long[] histogram) {
    int from = stripe.starts[node];
    int to = stripe.starts[node + 1];
    if (stripe.light[node]) {
      histogram[0] = (replaces ? 0 : histogram[0]) + sum(gradients, from, to);
      return;
    }
    if (replaces) {
      histogram[0] = 0;
      histogram[1] = 0;
    }
    if (!stripe.isPacked(node)) {
      histogram[0] += sum(gradients, from, to);
      histogram[1] += sum(hessians, from, to);
      return;
    }
    for (int start = from; start < to; start += Quantizer.PACKED_ROWS) {
      long total = sum(gradients, start, Math.min(to, start + Quantizer.PACKED_ROWS));
      histogram[0] += total >> 32;
      histogram[1] += total & 0xFFFF_FFFFL;
    }
    for (int e = large.first(node); e != LargeRows.END; e = large.next[e]) {
      histogram[0] += large.gradients[e];
      histogram[1] += large.hessians[e];
    }
  }

  private static long sum(long[] values, int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum;
  }

  /**
   * Sums a node that has all the rows straight from the blocks, since those are in order already.
   */
  private void addInPlace(Stripe stripe, int node, int lane, long[] histogram) {
    for (int b = stripe.firstBlock; b < stripe.endBlock; b++) {
      lanes.read(stripe.nodes.get(node).tree().lanes()[b][lane], stripe.shift(b, node));
      sum(stripe, node, 0, stripe.to(b, node), stripe.shift(b, node), histogram);
    }
  }

  /** Adds the rows of a node whose places are {@code shift + from} up to {@code shift + to}. */
  private void sum(Stripe stripe, int node, int from, int to, int shift, long[] histogram) {
    if (!stripe.isPacked(node)) {
      lanes.addUnpacked(gradients, hessians, from, to, histogram);
      return;
    }
    lanes.addPacked(gradients, from, to, histogram);
    for (int e = large.first(node); e != LargeRows.END; e = large.next[e]) {
      int row = large.places[e] - shift;
      if (row >= from && row < to) {
        lanes.addRow(row, large.gradients[e], large.hessians[e], histogram);
      }
    }
  }

  private void gather(List<Block> blocks, Stripe stripe, int lane) {
    if (gathered.length < 8 * gradients.length) {
      gathered = new byte[8 * gradients.length];
    }
    for (int b = stripe.firstBlock; b < stripe.endBlock; b++) {
      if (stripe.isScattered(blocks.get(b))) {
        warmth += ColumnCache.readLines(stripe.nodes.get(0).tree().lanes()[b][lane]);
      }
      for (int n = 0; n < stripe.nodes.size(); n++) {
        Histograms.Tree tree = stripe.nodes.get(n).tree();
        copy(
            tree.lanes()[b][lane],
            tree.rows()[b].ids(),
            stripe.from(b, n),
            stripe.to(b, n),
            gathered,
            stripe.shift(b, n));
      }
    }
  }

  private static void copy(byte[] lane, int[] ids, int from, int to, byte[] target, int shift) {
    for (int i = from; i < to; i++) {
      WORDS.set(target, 8 * (shift + i), (long) WORDS.get(lane, 8 * ids[i]));
    }
  }

  /** As {@link ColumnCache#readLines}. */
  private void warm(long[] packed) {
    long sum = 0;
    for (int i = 0; i < packed.length; i += 8) {
      sum += packed[i];
    }
    warmth += sum;
  }

  private void warm(float[] pairs) {
    int sum = 0;
    for (int i = 0; i < pairs.length; i += 16) {
      sum += Float.floatToRawIntBits(pairs[i]);
    }
    warmth += sum;
  }

  /** Adds the wide columns, and last the sparse features, which go straight to the histogram. */
  private void addOthers(
      List<Block> blocks, Stripe stripe, int node, Share share, long[] histogram) {
    Histograms.Tree tree = stripe.nodes.get(node).tree();
    DrawnColumns drawn = tree.columns();
    for (int piece = Math.max(share.firstPiece, drawn.lanes()); piece < share.endPiece; piece++) {
      if (share.replaces) {
        drawn.clear(piece, histogram);
      }
      if (piece < drawn.lanes() + drawn.wide.length) {
        addWideColumn(blocks, stripe, node, drawn.wide[piece - drawn.lanes()], histogram);
        continue;
      }
      for (int b = stripe.firstBlock; stripe.light[node] && b < stripe.endBlock; b++) {
        addSparseLight(
            blocks.get(b).bins().sparseStarts(),
            blocks.get(b).bins().sparseCells(),
            tree.rows()[b].ids(),
            stripe.from(b, node),
            stripe.to(b, node),
            stripe.shift(b, node),
            histogram);
      }
      if (stripe.light[node]) {
        continue;
      } else if (stripe.isPacked(node)) {
        unpack(node, stripe.starts[node], stripe.starts[node + 1]);
      }
      for (int b = stripe.firstBlock; b < stripe.endBlock; b++) {
        addSparse(
            blocks.get(b).bins().sparseStarts(),
            blocks.get(b).bins().sparseCells(),
            tree.rows()[b].ids(),
            stripe.from(b, node),
            stripe.to(b, node),
            stripe.shift(b, node),
            histogram);
      }
    }
  }

  private void addWideColumn(
      List<Block> blocks, Stripe stripe, int node, int column, long[] histogram) {
    Histograms.Tree tree = stripe.nodes.get(node).tree();
    BinScheme scheme = tree.columns().scheme;
    int feature = scheme.wideFeature(column);
    if (stripe.light[node]) {
      for (int b = stripe.firstBlock; b < stripe.endBlock; b++) {
        WideKernel.sum(
            blocks.get(b).bins().wide()[column],
            tree.rows()[b].ids(),
            stripe.from(b, node),
            stripe.to(b, node),
            gradients,
            stripe.shift(b, node),
            histogram,
            scheme.firstCell(feature));
      }
      return;
    }
    int rows = stripe.starts[node + 1] - stripe.starts[node];
    wide.start(scheme.bins(feature), rows, histogram, 2 * scheme.firstCell(feature));
    for (int b = stripe.firstBlock; b < stripe.endBlock; b++) {
      char[] bins = blocks.get(b).bins().wide()[column];
      int[] ids = tree.rows()[b].ids();
      int from = stripe.from(b, node);
      int to = stripe.to(b, node);
      int shift = stripe.shift(b, node);
      if (!stripe.isPacked(node)) {
        wide.addUnpacked(bins, ids, from, to, gradients, hessians, shift);
        continue;
      }
      wide.addPacked(bins, ids, from, to, gradients, shift);
      for (int e = large.first(node); e != LargeRows.END; e = large.next[e]) {
        int i = large.places[e] - shift;
        if (i >= from && i < to) {
          wide.addRow(bins[ids[i]], large.gradients[e], large.hessians[e]);
        }
      }
    }
    wide.flush();
  }

  private void unpack(int node, int from, int to) {
    makeRoomForHessians();
    for (int i = from; i < to; i++) {
      hessians[i] = gradients[i] & 0xFFFF_FFFFL;
      gradients[i] >>= 32;
    }
    for (int e = large.first(node); e != LargeRows.END; e = large.next[e]) {
      gradients[large.places[e]] = large.gradients[e];
      hessians[large.places[e]] = large.hessians[e];
    }
  }

  private void addSparse(
      int[] starts, int[] cells, int[] ids, int from, int to, int shift, long[] histogram) {
    for (int i = from; i < to; i++) {
      long gradient = LaneKernel.inRegister(gradients[shift + i]);
      long hessian = LaneKernel.inRegister(hessians[shift + i]);
      for (int entry = starts[ids[i]], end = starts[ids[i] + 1]; entry < end; entry++) {
        int cell = 2 * cells[entry];
        histogram[cell] += gradient;
        histogram[cell + 1] += hessian;
      }
    }
  }

  private void addSparseLight(
      int[] starts, int[] cells, int[] ids, int from, int to, int shift, long[] histogram) {
    for (int i = from; i < to; i++) {
      long value = LaneKernel.inRegister(gradients[shift + i]);
      for (int entry = starts[ids[i]], end = starts[ids[i] + 1]; entry < end; entry++) {
        histogram[cells[entry]] += value;
      }
    }
  }
}
