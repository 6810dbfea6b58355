package coppice.score;

import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Adds up a model whose trees are all vector trees. A group of {@link PackedTrees} takes all the
 * rows of a block in turn, so that its leaves stay in the cache. Each leaf and each row's sums are
 * an array of their own, since the JIT vectorises only loops over arrays that share their index.
 */
final class VectorLeaves {
  private final PackedTrees trees;

  /**
   * By node of the packed trees, and then output: the leaf's value times its tree's weight. Empty
   * at a branch.
   */
  private final double[][] leaves;

  VectorLeaves(Model model, PackedTrees trees) {
    this.trees = trees;
    double[] nothing = new double[model.outputs()];
    Arrays.fill(nothing, -0.0);
    List<double[]> all = new ArrayList<>(List.of(nothing));
    double[] none = {};
    for (Tree tree : model.trees()) {
      for (Node node : tree.nodes()) {
        double[] values = node.isLeaf() ? new double[nothing.length] : none;
        Arrays.setAll(values, k -> tree.weight() * node.value(k));
        all.add(values);
      }
    }
    leaves = all.toArray(double[][]::new);
  }

  /**
   * Adds the trees, in their order, to the sums of the first rows. {@code reached} has room for a
   * group.
   */
  void add(long[][] words, int rows, int[] reached, double[][] sums) {
    for (int group = 0; group < trees.groups(); group++) {
      for (int r = 0; r < rows; r++) {
        trees.leaves(group, words[r], reached);
        for (int m = 0; m < PackedTrees.GROUP_SIZE; m += 4) {
          add(
              sums[r],
              leaves[reached[m]],
              leaves[reached[m + 1]],
              leaves[reached[m + 2]],
              leaves[reached[m + 3]]);
        }
      }
    }
  }

  private static void add(double[] sums, double[] a, double[] b, double[] c, double[] d) {
    for (int k = 0; k < sums.length; k++) {
      sums[k] = sums[k] + a[k] + b[k] + c[k] + d[k];
    }
  }
}
