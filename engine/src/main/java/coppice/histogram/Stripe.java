package coppice.histogram;

import coppice.data.Block;
import java.util.Arrays;
import java.util.List;

/**
 * The rows that some nodes have in some blocks, with a place for each in a buffer.
 *
 * <p>Reading one node after another would fetch a cache line from memory for every row. So a gather
 * reads block after block, each for all the nodes while it is in the cache, and writes the buffer
 * in the order of the nodes, which is the order that summing needs.
 */
final class Stripe {
  /**
   * Work on the rows {@code ids[from, to)} of a block, whose places are {@code shift + from}
   * onwards.
   */
  interface SegmentWork {
    void run(Histograms.Request node, int block, int[] ids, int from, int to, int shift);
  }

  final List<Histograms.Request> nodes;
  final int firstBlock;
  final int endBlock;

  /** Where each node's rows start in a buffer, and then their end. */
  final int[] starts;

  /** By block and then node: from, to and shift. */
  private final int[] segments;

  Stripe(List<Histograms.Request> nodes, int firstBlock, int endBlock) {
    this.nodes = nodes;
    this.firstBlock = firstBlock;
    this.endBlock = endBlock;
    starts = new int[nodes.size() + 1];
    segments = new int[3 * nodes.size() * (endBlock - firstBlock)];
    int place = 0;
    for (int n = 0; n < nodes.size(); n++) {
      Histograms.Request node = nodes.get(n);
      for (int b = firstBlock; b < endBlock; b++) {
        int at = 3 * ((b - firstBlock) * nodes.size() + n);
        segments[at] = node.rows()[b].start(node.id());
        segments[at + 1] = node.rows()[b].end(node.id());
        segments[at + 2] = place - segments[at];
        place += segments[at + 1] - segments[at];
      }
      starts[n + 1] = place;
    }
  }

  int rows() {
    return starts[nodes.size()];
  }

  /** Whether every node has all the rows, in the blocks' own order. */
  boolean isWhole() {
    return nodes.stream()
        .allMatch(
            node -> Arrays.stream(node.rows(), firstBlock, endBlock).allMatch(NodeRows::isWhole));
  }

  /** Whether the nodes will read most cache lines of such a block, but each with long strides. */
  boolean isScattered(Block block) {
    return nodes.size() > 2 && 16L * rows() > (long) block.rows() * (endBlock - firstBlock);
  }

  void forSegment(int block, int node, SegmentWork work) {
    int at = 3 * ((block - firstBlock) * nodes.size() + node);
    if (segments[at] < segments[at + 1]) {
      Histograms.Request request = nodes.get(node);
      work.run(
          request,
          block,
          request.rows()[block].ids(),
          segments[at],
          segments[at + 1],
          segments[at + 2]);
    }
  }
}
