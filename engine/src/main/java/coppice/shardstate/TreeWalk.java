package coppice.shardstate;

import coppice.binning.BinScheme;
import coppice.dataset.BinSplit;
import coppice.dataset.BitPlanes;
import coppice.dataset.ColumnCache;
import coppice.dataset.PlaneRouter;
import coppice.histogram.NodeRows;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Adds a finished tree to the margins of any rows: by planes, or by dividing them as growing it
 * did.
 */
final class TreeWalk {
  /** A smaller block does not repay the fixed costs of a {@link PlaneRouter}. */
  private static final int LEAST_PLANE_ROWS = 6000;

  private final List<Node> nodes;
  private final int output;
  private final int[] lefts;
  private final @Nullable Split[] splits;
  private final BinScheme scheme;

  /**
   * Made when rows are first divided. Threads that race make equal ones, whose fields are final.
   */
  private final @Nullable BinSplit[] tests;

  private final double[] addends;
  private boolean compiled;
  private Optional<PlaneRouter> router = Optional.empty();

  /** With {@code sign} -1, takes the tree out again. */
  TreeWalk(Tree tree, int sign, TaskSetup setup) {
    nodes = tree.nodes();
    output = tree.output();
    lefts = new int[tree.nodes().size()];
    scheme = setup.scheme();
    splits = new Split[lefts.length];
    tests = new BinSplit[lefts.length];
    addends = new double[lefts.length];
    for (int n = 0; n < lefts.length; n++) {
      Node node = tree.nodes().get(n);
      lefts[n] = node.left();
      splits[n] = node.split();
      addends[n] = sign * setup.round(tree.weight() * node.value());
    }
  }

  /** Adds to all rows of block b. */
  void add(ActiveShard active, int b, Scratch scratch) {
    ColumnCache block = active.columns(b);
    double[][] margins = active.state.margins[b];
    int rows = block.block().rows();
    Optional<BitPlanes> planes = rows < LEAST_PLANE_ROWS ? Optional.empty() : active.planes(b);
    if (planes.isPresent() && router().isPresent()) {
      router().orElseThrow().add(planes.get(), margins[output], scratch.registers);
      return;
    }
    int[] ids = new int[rows];
    for (int row = 0; row < ids.length; row++) {
      ids[row] = row;
    }
    add(block, ids, 0, margins, scratch.ids(block.block()));
  }

  private synchronized Optional<PlaneRouter> router() {
    if (!compiled) {
      router = PlaneRouter.of(nodes, addends, scheme);
      compiled = true;
    }
    return router;
  }

  /** Adds to the rows from {@code ids[start]} on, which it reorders. */
  void add(ColumnCache block, int[] ids, int start, double[][] margins, int[] scratch) {
    double[] sums = margins[output];
    int[] starts = new int[lefts.length];
    int[] ends = new int[lefts.length];
    starts[0] = start;
    ends[0] = ids.length;
    for (int n = 0; n < lefts.length; n++) {
      Split split = splits[n];
      if (split == null) {
        for (int i = starts[n]; i < ends[n]; i++) {
          sums[ids[i]] += addends[n];
        }
      } else if (starts[n] < ends[n]) {
        BinSplit test = Objects.requireNonNullElseGet(tests[n], () -> new BinSplit(split, scheme));
        tests[n] = test;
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
      if (splits[n] == null) {
        rows.add(nodeIds[n], addends[n], margins[output]);
      }
    }
  }
}
