package coppice.fit.histogram;

import coppice.fit.dataset.BinSplit;
import coppice.fit.dataset.ColumnCache;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The rows of one block in each node of a growing tree. One array holds the row ids, and a node is
 * a range of it, which its children divide. The rows that are not in the tree's sample come last.
 *
 * <pre>
 * root:              | 0 1 3 4 5 7 | 2 6     (2 and 6 were not drawn)
 * after its split:   | 1 4 5 | 0 3 7 | 2 6
 * </pre>
 */
public final class NodeRows implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int[] ids;

  /** The start and the end of each node; the root is node 0. */
  private int[] bounds = new int[2];

  /** Whether the root is the only node, and has every row. */
  private boolean whole;

  public NodeRows(int rows) {
    ids = new int[rows];
  }

  /** Starts a tree on all rows. */
  public void reset() {
    for (int row = 0; row < ids.length; row++) {
      ids[row] = row;
    }
    bounds[1] = ids.length;
    whole = true;
  }

  /** Starts a tree on the rows for which {@code sampled} gives 1, and not 0. */
  public void reset(IntUnaryOperator sampled, int[] scratch) {
    int end = 0;
    for (int row = 0; row < ids.length; row++) {
      ids[end] = row;
      scratch[row - end] = row;
      end += sampled.applyAsInt(row);
    }
    System.arraycopy(scratch, 0, ids, end, ids.length - end);
    bounds[1] = end;
    whole = end == ids.length;
  }

  /** Divides a node between the nodes {@code left} and {@code left + 1}. */
  public void split(ColumnCache block, int node, BinSplit test, int left, int[] scratch) {
    if (bounds.length < 2 * left + 4) {
      bounds = Arrays.copyOf(bounds, 4 * left + 4);
    }
    whole = false;
    int middle = test.partition(block, ids, start(node), end(node), scratch);
    bounds[2 * left] = start(node);
    bounds[2 * left + 1] = middle;
    bounds[2 * left + 2] = middle;
    bounds[2 * left + 3] = end(node);
  }

  /** Adds {@code value} to the margins of a node's rows. */
  public void add(int node, double value, double[] margins) {
    for (int i = start(node), end = end(node); i < end; i++) {
      margins[ids[i]] += value;
    }
  }

  boolean isWhole() {
    return whole;
  }

  public int[] ids() {
    return ids;
  }

  public int start(int node) {
    return bounds[2 * node];
  }

  public int end(int node) {
    return bounds[2 * node + 1];
  }
}
