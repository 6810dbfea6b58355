package coppice.serve.exporter;

import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;

/** Visits a tree's nodes in preorder. It keeps its own stack, since a tree may be very deep. */
final class Walk {
  private record Stop(int index, int depth) {}

  private final Tree tree;
  private final Predicate<Split> leftFirst;
  private final Deque<Stop> ahead = new ArrayDeque<>();
  private Stop current = new Stop(0, 0);

  /** Visits left children first. */
  Walk(Tree tree) {
    this(tree, split -> true);
  }

  Walk(Tree tree, Predicate<Split> leftFirst) {
    this.tree = tree;
    this.leftFirst = leftFirst;
    ahead.push(current);
  }

  /** Moves to the next node, or returns false. */
  boolean next() {
    if (ahead.isEmpty()) {
      return false;
    }
    current = ahead.pop();
    Node node = tree.nodes().get(current.index);
    Split split = node.split();
    if (split != null) {
      boolean left = leftFirst.test(split);
      ahead.push(new Stop(left ? node.right() : node.left(), current.depth + 1));
      ahead.push(new Stop(left ? node.left() : node.right(), current.depth + 1));
    }
    return true;
  }

  int index() {
    return current.index;
  }

  int depth() {
    return current.depth;
  }
}
