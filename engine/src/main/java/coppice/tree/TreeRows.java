package coppice.tree;

import java.util.List;

/** The rows of the growing trees, as the grower sees them. Each method that answers is one job. */
public interface TreeRows {
  /** Divides nodes, no later than the next answer needs it. Parents come before their children. */
  void split(List<NodeSplit> splits);

  /** The histogram of each node over all rows. */
  long[][] histograms(List<NodeQuery> nodes);

  /** Takes back a histogram that will not be read again. */
  void release(long[] histogram);

  /** Whether this many histograms are too much to bring here, so that {@link #search} is better. */
  boolean searchesRemotely(int nodes);

  /** The best split of each node, found where its histogram is merged. */
  List<Candidate> search(List<NodeQuery> nodes);
}
