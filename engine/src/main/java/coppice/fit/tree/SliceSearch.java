package coppice.fit.tree;

import coppice.fit.tree.SlicedRows.NodeName;
import coppice.fit.tree.SlicedRows.Sibling;
import coppice.fit.tree.SlicedRows.Unit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Searches each level where the slices of its histograms are merged. They stay there, so only the
 * lighter child of a node is summed and sent. If kept histograms are lost, both children are summed
 * for the rest of these trees.
 */
final class SliceSearch implements NodeSearch {
  /** A root, or two children; the first is the one to build if the parent's histogram is kept. */
  private record Family(List<GrowingNode> nodes, Optional<NodeName> parent) {}

  private final SlicedRows rows;
  private final int maxDepth;
  private final int batchSize;
  private final Set<NodeName> kept = new HashSet<>();
  private long keepable;

  /** A job builds up to {@code batchSize} histograms, and up to {@code keepable} are kept. */
  SliceSearch(SlicedRows rows, int maxDepth, int batchSize, long keepable) {
    this.rows = rows;
    this.maxDepth = maxDepth;
    this.batchSize = batchSize;
    this.keepable = keepable;
  }

  @Override
  public void searchRoots(List<GrowingNode> roots) {
    search(roots.stream().map(root -> new Family(List.of(root), Optional.empty())).toList());
  }

  @Override
  public void searchChildren(List<GrowingNode> parents) {
    List<Family> families = new ArrayList<>();
    for (GrowingNode parent : parents) {
      GrowingNode left = parent.children.get(0);
      GrowingNode right = parent.children.get(1);
      families.add(
          new Family(
              left.total.hessian() <= right.total.hessian()
                  ? List.of(left, right)
                  : List.of(right, left),
              Optional.of(NodeName.of(parent.query))));
    }
    search(families);
  }

  private void search(List<Family> families) {
    for (int from = 0; from < families.size(); ) {
      List<Unit> units = new ArrayList<>();
      List<GrowingNode> nodes = new ArrayList<>();
      Set<NodeName> keeping = new HashSet<>();
      int to = from;
      while (to < families.size() && units.size() < batchSize) {
        add(families.get(to), units, keeping);
        nodes.addAll(families.get(to++).nodes());
      }
      Optional<List<Candidate>> found = rows.search(units, Set.copyOf(kept));
      if (found.isEmpty()) {
        kept.clear();
        keepable = 0;
        continue;
      }
      Iterator<Candidate> candidates = found.get().iterator();
      for (GrowingNode node : nodes) {
        node.best = candidates.next();
        if (node.canSplit() && keeping.contains(NodeName.of(node.query))) {
          kept.add(NodeName.of(node.query));
        }
      }
      from = to;
    }
  }

  private void add(Family family, List<Unit> units, Set<NodeName> keeping) {
    List<GrowingNode> nodes = family.nodes();
    Optional<NodeName> parent = family.parent().filter(kept::remove);
    boolean keeps =
        nodes.get(0).depth + 1 < maxDepth
            && kept.size() + keeping.size() + nodes.size() <= keepable;
    if (keeps) {
      nodes.forEach(node -> keeping.add(NodeName.of(node.query)));
    }
    if (parent.isPresent()) {
      Sibling sibling = new Sibling(nodes.get(1).query, parent.get().node());
      units.add(new Unit(nodes.get(0).query, sibling, keeps));
    } else {
      nodes.forEach(node -> units.add(new Unit(node.query, null, keeps)));
    }
  }

  /** The next tree's first job drops them. */
  @Override
  public void finish() {}
}
