package coppice.serve.explain;

import coppice.model.Node;
import coppice.model.Split;
import coppice.read.decode.UsedFeatures;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A tree's branches as arrays, which give {@link TreeShap}'s contributions in a few straight loops.
 *
 * <p>At a branch, let s be the left child's share, u the product of the shares of the splits above
 * on the same feature, and q = u + (1 - u) t. Let d be 0 if the row has failed one of those splits,
 * and else 1 - s if it goes left and -s if it goes right. Then the left child gets r = s + d t / q
 * of the branch's product, and the right one the rest. The branch gives its feature the integral of
 *
 * <pre>product * (d u / q^2) * (the left child's mean - the right child's)</pre>
 *
 * where a branch's mean weighs its children's by r and 1 - r.
 */
final class FlatTree {
  /** By branch, in the order of the nodes, so a parent comes before its children. */
  private final Split[] splits;

  private final int[] ids;
  private final int[] lefts;
  private final int[] slots;

  /** NaN for a set of categories. */
  private final double[] thresholds;

  private final double[] shares;
  private final double[] unknowns;

  /** The node on the path that the nearest split on the same feature leads to; else the root. */
  private final int[] aboves;

  private final Quadrature rule;

  /** One thread's working arrays, for trees of up to so many nodes. */
  static final class Space {
    /** By node. */
    private final double[] known;

    private final double[] products;
    private final double[] means;

    /**
     * By branch: d, and for one point r and the integrand's middle factor; and the integral so far.
     */
    private final double[] turns;

    private final double[] ratios;
    private final double[] slopes;
    private final double[] integrals;

    Space(int nodes) {
      known = new double[nodes];
      products = new double[nodes];
      means = new double[nodes];
      turns = new double[nodes];
      ratios = new double[nodes];
      slopes = new double[nodes];
      integrals = new double[nodes];
    }
  }

  /**
   * {@code ofParent} has, by node, its part of its parent's cover. {@code rules} go by their
   * points.
   */
  FlatTree(Node[] nodes, double[] ofParent, UsedFeatures used, IntFunction<Quadrature> rules) {
    ids = IntStream.range(0, nodes.length).filter(n -> !nodes[n].isLeaf()).toArray();
    splits = Arrays.stream(ids).mapToObj(n -> nodes[n].split()).toArray(Split[]::new);
    lefts = Arrays.stream(ids).map(n -> nodes[n].left()).toArray();
    slots = Arrays.stream(splits).mapToInt(split -> used.slot(split.feature())).toArray();
    thresholds = Arrays.stream(splits).mapToDouble(Split::threshold).toArray();
    shares = Arrays.stream(lefts).mapToDouble(left -> ofParent[left]).toArray();
    unknowns = new double[ids.length];
    aboves = new int[ids.length];
    int[] parents = new int[nodes.length];
    // By branch, the distinct features of its path, which bound the degree of the integrand.
    int[] distinct = new int[ids.length];
    for (int b = 0; b < ids.length; b++) {
      parents[lefts[b]] = b;
      parents[lefts[b] + 1] = b;
      int above = ids[b];
      while (above > 0 && slots[parents[above]] != slots[b]) {
        above = ids[parents[above]];
      }
      aboves[b] = above;
      unknowns[b] = above == 0 ? 1 : unknowns[parents[above]] * ofParent[above];
      distinct[b] = (b == 0 ? 0 : distinct[parents[ids[b]]]) + (above == 0 ? 1 : 0);
    }
    rule = rules.apply((Arrays.stream(distinct).reduce(1, Math::max) + 1) / 2);
  }

  /** Adds a row's contributions for these values by node, of which only the leaves' count. */
  void add(double[] values, double[] decoded, Space space, double[] bySlot) {
    turn(decoded, space.known, space.turns);
    System.arraycopy(values, 0, space.means, 0, values.length);
    Arrays.fill(space.integrals, 0, ids.length, 0);
    for (int p = 0; p < rule.points().length; p++) {
      weigh(rule.points()[p], space.turns, space.ratios, space.slopes);
      space.products[0] = rule.weights()[p];
      descend(space.ratios, space.products, space.slopes);
      ascend(space.ratios, space.slopes, space.means, space.integrals);
    }
    for (int b = 0; b < slots.length; b++) {
      bySlot[slots[b]] += space.integrals[b];
    }
  }

  private void turn(double[] decoded, double[] known, double[] turns) {
    known[0] = 1;
    for (int b = 0; b < slots.length; b++) {
      double value = decoded[slots[b]];
      // The sign of the gap, since a branch on it would be guessed wrong half the time.
      double gap = value - thresholds[b] + 0.0;
      double left = (double) (Double.doubleToRawLongBits(gap) >>> 63);
      if (Double.isNaN(gap)) {
        left = splits[b].goesLeft(value) ? 1 : 0;
      }
      double above = known[aboves[b]];
      known[lefts[b]] = above * left;
      known[lefts[b] + 1] = above - above * left;
      turns[b] = above * (left - shares[b]);
    }
  }

  private void weigh(double t, double[] turns, double[] ratios, double[] slopes) {
    for (int b = 0; b < shares.length; b++) {
      double inverse = 1 / (unknowns[b] * (1 - t) + t);
      double turn = turns[b] * inverse;
      ratios[b] = shares[b] + turn * t;
      slopes[b] = turn * inverse * unknowns[b];
    }
  }

  private void descend(double[] ratios, double[] products, double[] slopes) {
    for (int b = 0; b < ids.length; b++) {
      double product = products[ids[b]];
      double left = product * ratios[b];
      products[lefts[b]] = left;
      products[lefts[b] + 1] = product - left;
      slopes[b] *= product;
    }
  }

  private void ascend(double[] ratios, double[] slopes, double[] means, double[] integrals) {
    for (int b = ids.length - 1; b >= 0; b--) {
      double right = means[lefts[b] + 1];
      double gap = means[lefts[b]] - right;
      means[ids[b]] = right + ratios[b] * gap;
      integrals[b] += slopes[b] * gap;
    }
  }
}
