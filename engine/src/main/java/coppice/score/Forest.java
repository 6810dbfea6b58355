package coppice.score;

import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.decode.LinearTerms;
import coppice.read.decode.UsedFeatures;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sums a model's trees or terms for decoded rows. It uses {@link PackedTrees} where the model fits
 * them, and else the model's own nodes.
 */
final class Forest {
  /** A batch goes through the trees in blocks whose words fit the second-level cache. */
  private static final int BLOCK_WORDS = 1 << 17;

  /** Empty if they are {@link #summed}, so that their nodes can be freed. */
  private final List<Tree> trees;

  private final int treeCount;
  private final UsedFeatures used;
  private final double[] baseMargins;
  private final double[] underRowMargins;
  private final LinearTerms terms;
  private final @Nullable PackedTrees packed;

  /** The same, unless leaves are linear or vectors. */
  private final @Nullable PackedTrees summed;

  /** Null unless all trees are vector trees, and packed. */
  private final @Nullable VectorLeaves vectors;

  /** Fewer rows than this are scored one by one. */
  private final int leastSliced;

  /** Made for the first batch. Threads that race make equal ones, whose fields are final. */
  private @Nullable BitSlicedScorer tops;

  /** One thread's arrays for a block of rows. */
  static final class Block {
    final long[][] words;

    /** Row after row. */
    private final double[] decoded;

    private final PackedTrees.Places places;
    private BitSlicedScorer.@Nullable Space sliced;

    /** For vector trees, by row and output. */
    private final double[][] sums;

    private final int[] reached = new int[PackedTrees.GROUP_SIZE];

    private Block(long[][] words, double[] decoded, PackedTrees.Places places, double[][] sums) {
      this.sums = sums;
      this.decoded = decoded;
      this.places = places;
      this.words = words;
    }
  }

  Forest(Model model, UsedFeatures used) {
    this.used = used;
    treeCount = model.trees().size();
    baseMargins = model.baseMargins().stream().mapToDouble(Double::doubleValue).toArray();
    underRowMargins = model.underRowMargins();
    terms = new LinearTerms(model, used);
    packed = model.isLinear() ? null : PackedTrees.of(model, used).orElse(null);
    long vectorTrees = model.trees().stream().filter(Tree::isVector).count();
    summed = model.hasLinearLeaves() || vectorTrees > 0 ? null : packed;
    leastSliced = summed == null ? 0 : BitSlicedScorer.leastRows(summed);
    trees = summed == null ? model.trees() : List.of();
    vectors =
        packed != null && vectorTrees > 0 && vectorTrees == treeCount
            ? new VectorLeaves(model, packed)
            : null;
  }

  int blockRows() {
    return packed == null || (summed == null && vectors == null)
        ? 1
        : Math.max(1, Math.min(Slicer.ROWS, BLOCK_WORDS / packed.ranks().length()));
  }

  Block newBlock(int rows) {
    return new Block(
        new long[rows][packed == null ? 0 : packed.ranks().length()],
        new double[summed == null ? 0 : rows * used.count()],
        summed == null ? new PackedTrees.Places(0) : summed.newPlaces(),
        new double[vectors == null ? 0 : rows][baseMargins.length]);
  }

  /** Takes row {@code r} into a block, and starts its margins at {@code margins[at]}. */
  void start(double[] decoded, double[] baseMargin, Block block, int r, double[] margins, int at) {
    for (int k = 0; k < baseMargins.length; k++) {
      margins[at + k] =
          baseMargin.length == 0
              ? baseMargins[k] + 0.0
              : underRowMargins[k] + baseMargin[k % baseMargin.length];
    }
    terms.add(decoded, margins, at);
    if (summed != null) {
      System.arraycopy(decoded, 0, block.decoded, r * decoded.length, decoded.length);
      return;
    }
    rank(decoded, block.words[r]);
    if (vectors != null) {
      System.arraycopy(margins, at, block.sums[r], 0, baseMargins.length);
      return;
    }
    for (int t = 0; t < trees.size(); t++) {
      Tree tree = trees.get(t);
      Node leaf = tree.nodes().get(leaf(t, decoded, block.words[r]));
      for (int k = 0; tree.isVector() && k < baseMargins.length; k++) {
        margins[at + k] += tree.weight() * leaf.value(k);
      }
      if (!tree.isVector()) {
        margins[at + tree.output()] += tree.weight() * used.value(leaf, decoded);
      }
    }
  }

  /** Completes the margins of the first rows of a block, which start at {@code margins[at]}. */
  void finish(Block block, int rows, double[] margins, int at) {
    if (vectors != null) {
      vectors.add(block.words, rows, block.reached, block.sums);
      for (int r = 0; r < rows; r++) {
        System.arraycopy(
            block.sums[r], 0, margins, at + r * baseMargins.length, baseMargins.length);
      }
    }
    if (summed == null) {
      return;
    }
    if (rows >= leastSliced) {
      BitSlicedScorer sliced = tops;
      if (sliced == null) {
        sliced = new BitSlicedScorer(summed, baseMargins.length);
        tops = sliced;
      }
      if (block.sliced == null) {
        block.sliced = sliced.newSpace();
      }
      sliced.add(block.decoded, block.words, rows, block.sliced, margins, at);
      return;
    }
    for (int r = 0; r < rows; r++) {
      summed.ranks().write(block.decoded, r * used.count(), block.words[r]);
      summed.add(block.words[r], block.places, margins, at + r * baseMargins.length);
    }
  }

  void leaves(double[] decoded, long[] words, int[] out) {
    rank(decoded, words);
    for (int t = 0; t < treeCount; t++) {
      out[t] = leaf(t, decoded, words);
    }
  }

  private void rank(double[] decoded, long[] words) {
    if (packed != null) {
      packed.ranks().write(decoded, 0, words);
    }
  }

  private int leaf(int tree, double[] decoded, long[] words) {
    if (packed != null) {
      return packed.leaf(tree, words);
    }
    List<Node> nodes = trees.get(tree).nodes();
    int index = 0;
    for (Split split = nodes.get(0).split(); split != null; split = nodes.get(index).split()) {
      index =
          nodes.get(index).left() + (split.goesLeft(decoded[used.slot(split.feature())]) ? 0 : 1);
    }
    return index;
  }
}
