package coppice.fit.tree;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node while its tree grows. */
final class GrowingNode {
  final NodeQuery query;

  /** The features of its tree, whose cells alone count in its histogram. */
  final BitSet summed;

  final int depth;

  /** The features that its ancestors split on, if there are interaction constraints. */
  final BitSet ancestors;

  /** Known from the parent's split, or for a root from its search. */
  Sums total = Sums.NONE;

  /** Null until the node is searched. */
  @Nullable Candidate best;

  /** Kept while a child's histogram may be derived from it. */
  long @Nullable [] histogram;

  /** Empty until its rows are divided, which may happen before the split is accepted. */
  List<GrowingNode> children = List.of();

  /** Its turn within its level, if max_leaves does not let the whole level split. */
  int turn;

  boolean accepted;

  GrowingNode(NodeQuery query, BitSet summed, int depth, BitSet ancestors) {
    this.query = query;
    this.summed = summed;
    this.depth = depth;
    this.ancestors = ancestors;
  }

  boolean canSplit() {
    return best != null && best.split() != null;
  }

  Candidate candidate() {
    return requireNonNull(best);
  }
}
