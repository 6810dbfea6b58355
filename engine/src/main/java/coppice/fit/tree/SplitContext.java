package coppice.fit.tree;

import coppice.fit.binning.BinScheme;
import java.io.Serializable;

/** All that the search for a node's best split depends on, beside the node and its sums. */
public record SplitContext(BinScheme scheme, TreeSettings settings) implements Serializable {
  /** Searches a histogram that has only the node's total and the cells of one slice. */
  public Candidate searchSlice(NodeQuery node, FeatureSlice slice, long[] histogram) {
    return new Splitter(this).search(node, slice, histogram, slice.firstCell() - 1);
  }
}
