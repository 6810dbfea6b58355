package coppice.fit.tree;

import coppice.fit.histogram.HistogramPool;
import coppice.fit.histogram.Histograms;
import coppice.fit.histogram.SmallNode;
import java.util.List;
import java.util.Optional;

/** The rows of the growing trees, as the grower sees them. An answer takes at most one job. */
public interface TreeRows {
  /** Divides nodes, no later than the next answer needs it. Parents come before their children. */
  void split(List<NodeSplit> splits);

  /** The number of rows of each node; empty unless all the rows are in this JVM. */
  Optional<long[]> sizes(List<NodeQuery> nodes);

  /**
   * The histogram of each node over all rows. Some may reach {@code early} first, and only if that
   * is given may they be packed.
   */
  long[][] histograms(List<NodeQuery> nodes, Histograms.Sink early);

  /** Hands each node's rows to the visitor. Only for rows whose {@link #sizes} are known. */
  void visitSmall(List<NodeQuery> nodes, SmallNode.Visitor visitor);

  /** The integer sums of some leaves, as {@link NewtonLeaves} lays them out. */
  long[] sums(NewtonLeaves leaves);

  /** Where its histograms come from, and go back to. */
  HistogramPool pool();
}
