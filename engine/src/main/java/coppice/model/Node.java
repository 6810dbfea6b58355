package coppice.model;

import coppice.base.annotation.Internal;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A node of a tree.
 *
 * @param split the test, or null at a leaf
 * @param left the index of the left child, which the right child follows; -1 at a leaf
 * @param value what a leaf adds to the margin, eta included; at a branch, what it would add
 * @param gain how much the split lowered the training objective
 * @param cover the sum of the hessians of the training rows that came here; in a model from
 *     LightGBM, their number
 * @param linear what a leaf of a linear tree adds in place of its value; else null
 * @param statistics in a tree of the MLlib stages or the boosted_trees programs; else null
 * @param vector what a leaf of a vector tree adds in place of its value; else null
 */
public record Node(
    @Nullable Split split,
    int left,
    double value,
    double gain,
    double cover,
    @Nullable LinearLeaf linear,
    @Nullable NodeStatistics statistics,
    @Nullable LeafVector vector)
    implements Serializable {
  /** Takes -0 for 0, as the model file does. */
  @Internal
  public Node {
    value += 0.0;
    gain += 0.0;
  }

  /** A node of a tree that has one output. */
  @Internal
  public Node(
      @Nullable Split split,
      int left,
      double value,
      double gain,
      double cover,
      @Nullable LinearLeaf linear,
      @Nullable NodeStatistics statistics) {
    this(split, left, value, gain, cover, linear, statistics, null);
  }

  /** A node that is no linear leaf, and has no statistics. */
  @Internal
  public Node(@Nullable Split split, int left, double value, double gain, double cover) {
    this(split, left, value, gain, cover, null, null);
  }

  /** A node with no children. */
  @Internal
  public static Node leaf(double value, double cover) {
    return new Node(null, -1, value, 0, cover);
  }

  /** A leaf of a vector tree. */
  @Internal
  public static Node leaf(double[] values, double cover) {
    return new Node(null, -1, 0, 0, cover, null, null, new LeafVector(values));
  }

  /** What it adds to an output that its tree serves. */
  public double value(int output) {
    return vector == null ? value : vector.get(output);
  }

  /** Whether this has no children. */
  public boolean isLeaf() {
    return split == null;
  }

  /** The index of the right child. */
  public int right() {
    return left + 1;
  }
}
