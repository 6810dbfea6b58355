package coppice.tree;

import coppice.data.BinScheme;
import coppice.histogram.Histograms;
import java.io.Serializable;
import java.util.BitSet;

/** Finds a node's best split in its histogram, wherever that is. */
public record SplitSearch(BinScheme scheme, TreeSettings settings) implements Serializable {

  /** Searches some features in a whole histogram. */
  Candidate inWhole(NodeQuery node, OccupiedBins occupied, FeatureSlice slice, long[] histogram) {
    return search(node, occupied, slice, histogram, 0);
  }

  /** Searches a histogram that has only the total and the slice's cells. */
  public Candidate inCut(NodeQuery node, FeatureSlice slice, long[] histogram) {
    return search(node, new OccupiedBins(), slice, histogram, slice.firstCell() - 1);
  }

  private Candidate search(
      NodeQuery node, OccupiedBins occupied, FeatureSlice slice, long[] histogram, int cellsCut) {
    Contest contest = new Contest(node, settings.regularizer(), histogram[0], histogram[1]);
    if (!contest.isOpen()) {
      return contest.winner();
    }
    ImpuritySearch byImpurity =
        settings.rule() == null
            ? null
            : new ImpuritySearch(settings.rule(), scheme, contest, histogram);
    BitSet features = node.features();
    for (int f = features.nextSetBit(slice.firstFeature());
        f >= 0 && f < slice.endFeature();
        f = features.nextSetBit(f + 1)) {
      int firstCell = scheme.firstCell(f) - cellsCut;
      if (scheme.storage(f) == BinScheme.Storage.SPARSE) {
        Histograms.complete(histogram, firstCell, scheme.bins(f), scheme.absentBin(f));
      }
      if (byImpurity != null) {
        byImpurity.search(f, 2 * firstCell);
      } else if (scheme.isCategorical(f)) {
        new CategorySearch(
                contest, settings.categories(), f, scheme.bins(f), histogram, 2 * firstCell)
            .search(occupied);
      } else if (settings.randomThresholds()) {
        RandomThreshold.offer(
            contest, scheme, f, settings.directions()[f], histogram, 2 * firstCell);
      } else {
        NumberSearch.search(contest, scheme, f, settings.directions()[f], histogram, 2 * firstCell);
      }
    }
    return byImpurity == null ? contest.winner() : byImpurity.winner();
  }
}
