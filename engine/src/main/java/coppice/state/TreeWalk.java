package coppice.state;

import coppice.data.BinTest;
import coppice.data.ColumnCache;
import coppice.histogram.NodeRows;
import coppice.model.Node;
import coppice.model.Tree;
import org.jspecify.annotations.Nullable;

/** Adds a finished tree to the margins of any rows, by dividing them as growing it did. */
final class TreeWalk {
  private final int output;
  private final int[] lefts;
  private final @Nullable BinTest[] tests;
  private final double[] addends;

  /** With {@code sign} -1, takes the tree out again. */
  TreeWalk(Tree tree, int sign, Setup setup) {
    output = tree.output();
    lefts = new int[tree.nodes().size()];
    tests = new BinTest[lefts.length];
    addends = new double[lefts.length];
    for (int n = 0; n < lefts.length; n++) {
      Node node = tree.nodes().get(n);
      lefts[n] = node.left();
      tests[n] = node.split() == null ? null : new BinTest(node.split(), setup.scheme());
      addends[n] = sign * setup.round(tree.weight() * node.value());
    }
  }

  /** Adds to all rows of a block. */
  void add(ColumnCache block, double[][] margins, int[] scratch) {
    int[] ids = new int[block.block().rows()];
    for (int row = 0; row < ids.length; row++) {
      ids[row] = row;
    }
    add(block, ids, 0, margins, scratch);
  }

  /** Adds to the rows from {@code ids[start]} on, which it reorders. */
  void add(ColumnCache block, int[] ids, int start, double[][] margins, int[] scratch) {
    double[] sums = margins[output];
    int[] starts = new int[lefts.length];
    int[] ends = new int[lefts.length];
    starts[0] = start;
    ends[0] = ids.length;
    for (int n = 0; n < lefts.length; n++) {
      BinTest test = tests[n];
      if (test == null) {
        for (int i = starts[n]; i < ends[n]; i++) {
          sums[ids[i]] += addends[n];
        }
      } else {
        int middle = test.partition(block, ids, starts[n], ends[n], scratch);
        starts[lefts[n]] = starts[n];
        ends[lefts[n]] = middle;
        starts[lefts[n] + 1] = middle;
        ends[lefts[n] + 1] = ends[n];
      }
    }
  }

  /**
   * Adds to the rows of a block in the sample that grew the tree, which already stand at its
   * leaves.
   */
  void addAtLeaves(NodeRows rows, int[] nodeIds, double[][] margins) {
    for (int n = 0; n < lefts.length; n++) {
      if (tests[n] == null) {
        rows.add(nodeIds[n], addends[n], margins[output]);
      }
    }
  }
}
