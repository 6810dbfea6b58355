package coppice.fit.shardstate;

import coppice.fit.binning.BinScheme;
import coppice.fit.dataset.BinSplit;
import coppice.fit.dataset.BitPlanes;
import coppice.fit.dataset.ColumnCache;
import coppice.fit.dataset.PlaneRouter;
import coppice.fit.histogram.NodeRows;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Adds a finished tree to the margins of any rows: by planes, or by dividing them as growing it
 * did. A vector tree first adds its leaves' own numbers to zeros, and each output then looks its
 * values up.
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

  /** By output and then node; empty unless it is a vector tree. */
  private final double[][] vectors;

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
    vectors = new double[tree.isVector() ? setup.outputs() : 0][lefts.length];
    for (int n = 0; n < lefts.length; n++) {
      Node node = tree.nodes().get(n);
      lefts[n] = node.left();
      splits[n] = node.split();
      addends[n] = tree.isVector() ? n : sign * setup.round(tree.weight() * node.value());
      for (int k = 0; k < vectors.length; k++) {
        vectors[k][n] = sign * setup.round(tree.weight() * node.value(k));
      }
    }
  }

  /** Adds to all rows of block b. */
  void add(ActiveShard active, int b, Scratch scratch) {
    ColumnCache block = active.columns(b);
    double[] sums = start(active, b, scratch);
    int rows = block.block().rows();
    Optional<BitPlanes> planes = rows < LEAST_PLANE_ROWS ? Optional.empty() : active.planes(b);
    if (planes.isPresent() && router().isPresent()) {
      router().orElseThrow().add(planes.get(), sums, scratch.registers);
    } else {
      int[] ids = new int[rows];
      for (int row = 0; row < rows; row++) {
        ids[row] = row;
      }
      add(block, ids, 0, sums, scratch.ids(block.block()));
    }
    finish(active, b, sums, scratch);
  }

  /** The same for a block that grew the tree, whose drawn rows already stand at its leaves. */
  void addGrown(ActiveShard active, int b, NodeRows rows, int[] nodeIds, Scratch scratch) {
    ColumnCache block = active.columns(b);
    double[] sums = start(active, b, scratch);
    for (int n = 0; n < lefts.length; n++) {
      if (splits[n] == null) {
        rows.add(nodeIds[n], addends[n], sums);
      }
    }
    if (rows.end(0) < block.block().rows()) {
      add(block, rows.ids(), rows.end(0), sums, scratch.ids(block.block()));
    }
    finish(active, b, sums, scratch);
  }

  /** What the addends go to. */
  private double[] start(ActiveShard active, int b, Scratch scratch) {
    return vectors.length == 0
        ? active.state.margins[b][output]
        : scratch.zeros(active.state.margins[b][0].length);
  }

  private void finish(ActiveShard active, int b, double[] sums, Scratch scratch) {
    if (vectors.length == 0) {
      return;
    }
    int[] leaves = scratch.ids(active.columns(b).block());
    for (int row = 0; row < sums.length; row++) {
      leaves[row] = (int) sums[row];
    }
    for (int k = 0; k < vectors.length; k++) {
      lookUp(vectors[k], leaves, active.state.margins[b][k]);
    }
  }

  private static void lookUp(double[] values, int[] leaves, double[] margins) {
    for (int row = 0; row < margins.length; row++) {
      margins[row] += values[leaves[row]];
    }
  }

  private synchronized Optional<PlaneRouter> router() {
    if (!compiled) {
      router = PlaneRouter.of(nodes, addends, scheme);
      compiled = true;
    }
    return router;
  }

  /** Adds to the rows from {@code ids[start]} on, which it reorders. */
  private void add(ColumnCache block, int[] ids, int start, double[] sums, int[] scratch) {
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
}
