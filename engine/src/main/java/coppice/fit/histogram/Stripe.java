package coppice.fit.histogram;

import coppice.fit.dataset.Block;
import java.util.List;

/**
 * The rows that some nodes have in some blocks, with a place for each in a buffer.
 *
 * <p>Reading one node after another would fetch a cache line from memory for every row. So a gather
 * reads block after block, each for all the nodes while it is in the cache, and writes the buffer
 * in the order of the nodes, which is the order that summing needs.
 */
final class Stripe {
  final List<Histograms.Request> nodes;
  final int firstBlock;
  final int endBlock;

  /** Where each node's rows start in a buffer, and then their end. */
  final int[] starts;

  /** By block and then node: from, to and shift. */
  private final int[] segments;

  /** By node, whether its histogram is packed. */
  final boolean[] light;

  /** Whether every node has all the rows, in the blocks' own order. */
  final boolean whole;

  Stripe(List<Histograms.Request> nodes, int firstBlock, int endBlock) {
    this.nodes = nodes;
    this.firstBlock = firstBlock;
    this.endBlock = endBlock;
    starts = new int[nodes.size() + 1];
    segments = new int[3 * nodes.size() * (endBlock - firstBlock)];
    light = new boolean[nodes.size()];
    int place = 0;
    for (int n = 0; n < nodes.size(); n++) {
      Histograms.Request node = nodes.get(n);
      light[n] = node.isLight();
      for (int b = firstBlock; b < endBlock; b++) {
        int at = 3 * ((b - firstBlock) * nodes.size() + n);
        segments[at] = node.tree().rows()[b].start(node.id());
        segments[at + 1] = node.tree().rows()[b].end(node.id());
        segments[at + 2] = place - segments[at];
        place += segments[at + 1] - segments[at];
      }
      starts[n + 1] = place;
    }
    whole = isWhole();
  }

  int rows() {
    return starts[nodes.size()];
  }

  private boolean isWhole() {
    for (Histograms.Request node : nodes) {
      for (int b = firstBlock; b < endBlock; b++) {
        if (!node.tree().rows()[b].isWhole()) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Whether the nodes read enough of such a block, by strides, to repay first reading it all in
   * order.
   */
  boolean isScattered(Block block) {
    return !whole && 40L * rows() > (long) block.rows() * (endBlock - firstBlock);
  }

  boolean isPacked(int node) {
    return nodes.get(node).tree().quantizer().packed();
  }

  /** Where a node's rows start among a block's ids. */
  int from(int block, int node) {
    return segments[3 * ((block - firstBlock) * nodes.size() + node)];
  }

  int to(int block, int node) {
    return segments[3 * ((block - firstBlock) * nodes.size() + node) + 1];
  }

  /** What turns an index among those ids into a place. */
  int shift(int block, int node) {
    return segments[3 * ((block - firstBlock) * nodes.size() + node) + 2];
  }
}
