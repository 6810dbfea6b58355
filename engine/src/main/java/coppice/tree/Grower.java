package coppice.tree;

import coppice.seam.Partitions;
import coppice.seam.Workers;
import java.util.ArrayList;
import java.util.List;

/**
 * Grows a tree for each output side by side, so that a level of all of them is one job.
 *
 * @param memory the limits on histograms
 */
public record Grower(SplitSearch search, TreeRows rows, Workers workers, Partitions.Memory memory) {

  /** Grows the trees from their roots, at which the rows must stand. */
  public List<GrownTree> grow(List<TreePlan> plans, int round, double eta) {
    List<GrowingTree> trees =
        plans.stream().map(plan -> new GrowingTree(search.settings(), plan)).toList();
    LevelSearch level = new LevelSearch(search, rows, workers, memory);
    level.searchRoots(trees.stream().map(tree -> tree.root).toList());
    trees.forEach(GrowingTree::start);
    while (true) {
      List<NodeSplit> splits = new ArrayList<>();
      List<GrowingNode> opened = new ArrayList<>();
      trees.forEach(tree -> tree.advance(splits, opened));
      rows.split(splits);
      if (opened.isEmpty()) {
        level.finish();
        return trees.stream().map(tree -> tree.finish(round, eta)).toList();
      }
      level.searchChildren(opened);
    }
  }
}
