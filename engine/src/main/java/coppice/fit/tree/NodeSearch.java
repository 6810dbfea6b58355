package coppice.fit.tree;

import java.util.List;

/** Finds the best splits of a level's nodes, and sets them. An instance serves one set of trees. */
interface NodeSearch {
  void searchRoots(List<GrowingNode> roots);

  /** The parents' rows must have been divided. */
  void searchChildren(List<GrowingNode> parents);

  /** Lets go of the histograms of the leaves that were never opened. */
  void finish();
}
