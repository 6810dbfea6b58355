package coppice.histogram;

import coppice.data.BinScheme;
import coppice.data.Block;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.List;

/**
 * Adds stripes to histograms, on one thread, with buffers that it keeps. The absent bin of a sparse
 * feature is left short; {@link Histograms#complete} fills it.
 */
public final class HistogramKernel {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

  private final LaneKernel lanes = new LaneKernel();

  /** By place in the stripe: a row's packed integer or its wide gradient, and its wide hessian. */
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
  void add(BinScheme scheme, List<Block> blocks, Stripe stripe, long[][] histograms) {
    if (gradients.length < stripe.rows()) {
      gradients = new long[stripe.rows() + stripe.rows() / 4];
    }
    if (hessians.length < gradients.length
        && !stripe.nodes.stream().allMatch(node -> node.quantizer().packed())) {
      hessians = new long[gradients.length];
    }
    Stripe.SegmentWork quantize = this::quantize;
    for (int b = stripe.firstBlock; b < stripe.endBlock; b++) {
      if (stripe.isScattered(blocks.get(b))) {
        warm(stripe.nodes.get(0).pairs()[b]);
      }
      for (int n = 0; n < histograms.length; n++) {
        stripe.forSegment(b, n, quantize);
      }
    }
    for (int n = 0; n < histograms.length; n++) {
      addTotal(
          stripe.nodes.get(n).quantizer().packed(),
          stripe.starts[n],
          stripe.starts[n + 1],
          histograms[n]);
    }
    boolean whole = stripe.isWhole();
    for (int lane = 0; lane < scheme.lanes(); lane++) {
      lanes.start(scheme, lane);
      if (whole) {
        addInPlace(blocks, stripe, lane, histograms);
      } else {
        addGathered(blocks, stripe, lane, histograms);
      }
    }
    if (scheme.wideWidth() > 0 || scheme.hasSparse()) {
      for (int n = 0; n < histograms.length; n++) {
        addOthers(scheme, blocks, stripe, n, histograms[n]);
      }
    }
  }

  private void quantize(
      Histograms.Request node, int block, int[] ids, int from, int to, int shift) {
    Quantizer quantizer = node.quantizer();
    float[] pairs = node.pairs()[block];
    if (quantizer.packed()) {
      for (int i = from; i < to; i++) {
        gradients[shift + i] = quantizer.pack(pairs[2 * ids[i]], pairs[2 * ids[i] + 1]);
      }
    } else {
      for (int i = from; i < to; i++) {
        gradients[shift + i] = quantizer.gradient(pairs[2 * ids[i]]);
        hessians[shift + i] = quantizer.hessian(pairs[2 * ids[i] + 1]);
      }
    }
  }

  private void addTotal(boolean packed, int from, int to, long[] histogram) {
    if (!packed) {
      histogram[0] += sum(gradients, from, to);
      histogram[1] += sum(hessians, from, to);
      return;
    }
    for (int start = from; start < to; start += Quantizer.PACKED_ROWS) {
      long total = sum(gradients, start, Math.min(to, start + Quantizer.PACKED_ROWS));
      histogram[0] += total >> 32;
      histogram[1] += total & 0xFFFF_FFFFL;
    }
  }

  private static long sum(long[] values, int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum;
  }

  /** Roots need no gathering, and the hardware fetches ahead while they are summed. */
  private void addInPlace(List<Block> blocks, Stripe stripe, int lane, long[][] histograms) {
    for (int b = stripe.firstBlock; b < stripe.endBlock; b++) {
      for (int n = 0; n < histograms.length; n++) {
        long[] histogram = histograms[n];
        stripe.forSegment(
            b,
            n,
            (node, block, ids, from, to, shift) -> {
              lanes.read(blocks.get(block).lanes()[lane], shift);
              sum(node, from, to, histogram);
            });
      }
    }
  }

  private void addGathered(List<Block> blocks, Stripe stripe, int lane, long[][] histograms) {
    gather(blocks, stripe, lane);
    lanes.read(gathered, 0);
    for (int n = 0; n < histograms.length; n++) {
      sum(stripe.nodes.get(n), stripe.starts[n], stripe.starts[n + 1], histograms[n]);
    }
  }

  private void sum(Histograms.Request node, int from, int to, long[] histogram) {
    if (node.quantizer().packed()) {
      lanes.addPacked(gradients, from, to, histogram);
    } else {
      lanes.addWide(gradients, hessians, from, to, histogram);
    }
  }

  private void gather(List<Block> blocks, Stripe stripe, int lane) {
    if (gathered.length < 8 * gradients.length) {
      gathered = new byte[8 * gradients.length];
    }
    Stripe.SegmentWork copy =
        (node, block, ids, from, to, shift) ->
            copy(blocks.get(block).lanes()[lane], ids, from, to, gathered, shift);
    for (int b = stripe.firstBlock; b < stripe.endBlock; b++) {
      if (stripe.isScattered(blocks.get(b))) {
        warm(blocks.get(b).lanes()[lane]);
      }
      for (int n = 0; n < stripe.nodes.size(); n++) {
        stripe.forSegment(b, n, copy);
      }
    }
  }

  private static void copy(byte[] lane, int[] ids, int from, int to, byte[] target, int shift) {
    for (int i = from; i < to; i++) {
      WORDS.set(target, 8 * (shift + i), (long) WORDS.get(lane, 8 * ids[i]));
    }
  }

  /**
   * Reads each cache line in order, which the hardware prefetches far better than the nodes'
   * strides.
   */
  private void warm(byte[] lane) {
    int sum = 0;
    for (int i = 0; i < lane.length; i += 64) {
      sum += lane[i];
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

  /**
   * Wide and sparse features have too many cells for any cache, and go straight to the histogram.
   */
  private void addOthers(
      BinScheme scheme, List<Block> blocks, Stripe stripe, int node, long[] histogram) {
    boolean packed = stripe.nodes.get(node).quantizer().packed();
    if (packed) {
      unpack(stripe.starts[node], stripe.starts[node + 1]);
    }
    Stripe.SegmentWork add =
        (request, b, ids, from, to, shift) -> {
          Block block = blocks.get(b);
          for (int column = 0; column < scheme.wideWidth(); column++) {
            addWide(
                block.wide()[column],
                2 * scheme.firstCell(scheme.wideFeature(column)),
                ids,
                from,
                to,
                shift,
                histogram);
          }
          if (scheme.hasSparse()) {
            addSparse(block.sparseStarts(), block.sparseCells(), ids, from, to, shift, histogram);
          }
        };
    for (int b = stripe.firstBlock; b < stripe.endBlock; b++) {
      stripe.forSegment(b, node, add);
    }
  }

  private void unpack(int from, int to) {
    if (hessians.length < gradients.length) {
      hessians = new long[gradients.length];
    }
    for (int i = from; i < to; i++) {
      hessians[i] = gradients[i] & 0xFFFF_FFFFL;
      gradients[i] >>= 32;
    }
  }

  private void addWide(
      char[] bins, int start, int[] ids, int from, int to, int shift, long[] histogram) {
    for (int i = from; i < to; i++) {
      int cell = start + 2 * bins[ids[i]];
      histogram[cell] += gradients[shift + i];
      histogram[cell + 1] += hessians[shift + i];
    }
  }

  private void addSparse(
      int[] starts, int[] cells, int[] ids, int from, int to, int shift, long[] histogram) {
    for (int i = from; i < to; i++) {
      long gradient = gradients[shift + i];
      long hessian = hessians[shift + i];
      for (int entry = starts[ids[i]], end = starts[ids[i] + 1]; entry < end; entry++) {
        histogram[2 * cells[entry]] += gradient;
        histogram[2 * cells[entry] + 1] += hessian;
      }
    }
  }
}
