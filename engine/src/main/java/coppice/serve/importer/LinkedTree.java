package coppice.serve.importer;

import coppice.error.BadInputException;
import coppice.model.Node;
import coppice.model.Split;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * A tree whose nodes name both their children, as other libraries store it. Node 0 is the root, and
 * a leaf's left child is -1.
 */
record LinkedTree(int[] lefts, int[] rights) {
  /** What the file says of each node. */
  interface Nodes {
    Node leaf(int id);

    Split split(int id);

    double gain(int id);

    double cover(int id);

    /** A branch's value, given the mean of its leaves. */
    default double value(int id, double mean) {
      return mean;
    }
  }

  /**
   * The nodes that the root reaches, with siblings side by side. They keep their ids wherever those
   * are in such an order already. A branch's value is the mean of its leaves, by cover.
   */
  List<Node> arrange(Nodes source) {
    int[] places = new int[lefts.length];
    int[] ids = reach(places);
    Node[] nodes = new Node[ids.length];
    for (int n = ids.length - 1; n >= 0; n--) {
      int id = ids[n];
      if (lefts[id] == -1) {
        nodes[n] = source.leaf(id);
        if (!Double.isFinite(nodes[n].value())) {
          throw new BadInputException("a leaf's value is " + nodes[n].value());
        }
        continue;
      }
      int place = places[lefts[id]];
      double share = nodes[place].cover() / (nodes[place].cover() + nodes[place + 1].cover());
      share = share >= 0 && share <= 1 ? share : 0.5;
      double mean = share * nodes[place].value() + (1 - share) * nodes[place + 1].value();
      nodes[n] =
          new Node(
              source.split(id), place, source.value(id, mean), source.gain(id), source.cover(id));
    }
    return List.of(nodes);
  }

  /** The ids in their new order; {@code places} gets each one's new index. */
  private int[] reach(int[] places) {
    if (lefts.length == 0) {
      throw new BadInputException("it has no nodes");
    }
    int[] ids = new int[lefts.length];
    int count = 1;
    PriorityQueue<Integer> open = new PriorityQueue<>(Comparator.comparingInt(id -> lefts[id]));
    open.add(0);
    while (!open.isEmpty()) {
      int id = open.remove();
      for (int child : lefts[id] == -1 ? new int[0] : new int[] {lefts[id], rights[id]}) {
        if (child < 0 || child >= lefts.length) {
          throw new BadInputException("node " + id + " has a child that is out of range");
        } else if (child == 0 || places[child] != 0) {
          throw new BadInputException(
              "node " + id + " has a child that is reached twice, as in a cycle");
        }
        places[child] = count;
        ids[count++] = child;
        open.add(child);
      }
    }
    return Arrays.copyOf(ids, count);
  }
}
