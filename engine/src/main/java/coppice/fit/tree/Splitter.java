package coppice.fit.tree;

import coppice.fit.binning.BinScheme;
import coppice.fit.histogram.FeatureHistogram;
import coppice.fit.histogram.Histograms;
import coppice.fit.histogram.SmallNode;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds a node's best split by handing each of its features to the search that suits it. A new rule
 * for splitting is one more case of {@link #searchFeature}. An instance has buffers, and serves one
 * thread.
 */
final class Splitter {
  private final BinScheme scheme;
  private final TreeSettings settings;
  private final FeatureHistogram view = new FeatureHistogram();
  private final LosingSums losing = new LosingSums();
  private final NumberSearch numbers = new NumberSearch();
  private final CategorySearch categories;

  Splitter(SplitContext search) {
    scheme = search.scheme();
    settings = search.settings();
    categories = new CategorySearch(settings.categories());
  }

  /**
   * Searches the features of a slice.
   *
   * @param cellsCut how many cells the histogram lacks between the total and those of the slice
   */
  Candidate search(NodeQuery node, FeatureSlice slice, long[] histogram, int cellsCut) {
    return search(node, slice, histogram, false, cellsCut);
  }

  Candidate search(
      NodeQuery node, FeatureSlice slice, long[] histogram, boolean packed, int cellsCut) {
    view.view(histogram, packed, 0, 1);
    BestSplit best = start(node, view.gradient(0), view.hessian(0));
    BitSet features = node.features();
    best.featuresLeft = features.get(slice.firstFeature(), slice.endFeature()).cardinality();

    for (int f = features.nextSetBit(slice.firstFeature());
        f >= 0 && f < slice.endFeature() && best.canHaveChildren();
        f = features.nextSetBit(f + 1)) {
      int firstCell = scheme.firstCell(f) - cellsCut;
      view.view(histogram, packed, firstCell, scheme.bins(f));
      boolean isSparse = scheme.storage(f) == BinScheme.Storage.SPARSE;
      if (!isSparse || mayWin(best, f)) {
        if (isSparse) {
          Histograms.complete(histogram, packed, firstCell, scheme.bins(f), scheme.absentBin(f));
        }
        searchFeature(best, f, view);
      }
      best.featuresLeft--;
    }
    return best.candidate();
  }

  /**
   * Searches all the features of a small node, straight from its rows.
   *
   * @param parent if given, the histogram of the node's parent, which becomes that of its sibling
   */
  Candidate search(GrowingNode node, SmallNode rows, long @Nullable [] parent) {
    BestSplit best = start(node.query, rows.totalGradient(), rows.totalHessian());
    boolean packed = parent != null && parent.length == scheme.cells();
    BitSet searched = best.canHaveChildren() ? node.query.features() : new BitSet();
    BitSet summed = parent == null ? searched : node.summed;
    for (int f = summed.nextSetBit(0); f >= 0; f = summed.nextSetBit(f + 1)) {
      FeatureHistogram sums = rows.sum(scheme, f);
      if (parent != null) {
        sums.subtractFrom(parent, packed, scheme.firstCell(f));
      }
      if (searched.get(f)) {
        searchFeature(best, f, sums);
      }
    }
    if (parent != null && packed) {
      parent[0] -= (rows.totalGradient() << 32) + rows.totalHessian();
    } else if (parent != null) {
      parent[0] -= rows.totalGradient();
      parent[1] -= rows.totalHessian();
    }
    return best.candidate();
  }

  /**
   * False only if no split of the sparse feature in {@link #view} can win. One side of any split
   * lacks the absent bin, and so has only the few rows of the others.
   */
  private boolean mayWin(BestSplit best, int feature) {
    if (settings.impurityRule() != null) {
      return true;
    }
    int absent = scheme.absentBin(feature);
    long net = 0;
    long size = 0;
    long hessian = 0;
    for (int bin = 0; bin < view.bins(); bin++) {
      if (bin != absent) {
        net += view.gradient(bin);
        size += Math.abs(view.gradient(bin));
        hessian += view.hessian(bin);
      }
    }
    return best.mayExceedWithin(net / 2 - size / 2 - 1, net / 2 + size / 2 + 1, hessian);
  }

  private BestSplit start(NodeQuery node, long totalGradient, long totalHessian) {
    return new BestSplit(
        node, settings.regularizer().of(node.tree()), totalGradient, totalHessian, losing);
  }

  private void searchFeature(BestSplit best, int feature, FeatureHistogram sums) {
    if (settings.impurityRule() != null) {
      new ImpuritySearch(settings.impurityRule(), scheme, best, feature, sums).search();
    } else if (scheme.isCategorical(feature)) {
      categories.search(best, feature, sums);
    } else if (settings.randomThresholds()) {
      RandomThreshold.offer(best, scheme, settings.directions()[feature], feature, sums);
    } else {
      numbers.search(best, scheme, feature, settings.directions()[feature], sums);
    }
  }
}
