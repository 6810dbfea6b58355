package coppice.fit.tree;

import coppice.fit.binning.BinScheme;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A range of features, whose cells are a range of a histogram and can be searched on their own. */
public record FeatureSlice(int firstFeature, int endFeature, int firstCell, int endCell)
    implements Serializable {

  /** At least one slice, each of about {@code cells} cells, that together cover all features. */
  public static List<FeatureSlice> of(BinScheme scheme, int cells) {
    List<FeatureSlice> slices = new ArrayList<>();
    int first = 0;
    for (int end = 1; end < scheme.width(); end++) {
      if (scheme.firstCell(end) - scheme.firstCell(first) >= cells) {
        slices.add(new FeatureSlice(first, end, scheme.firstCell(first), scheme.firstCell(end)));
        first = end;
      }
    }
    slices.add(new FeatureSlice(first, scheme.width(), scheme.firstCell(first), scheme.cells()));
    return slices;
  }
}
