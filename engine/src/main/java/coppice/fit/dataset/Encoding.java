package coppice.fit.dataset;

import coppice.fit.binning.BinScheme;
import coppice.fit.binning.RowScan;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How raw rows become blocks.
 *
 * @param layout the terms of a linear fit, which take the place of bins
 * @param baseMargins the number of base margins of a row: 0, or the number of outputs
 * @param grouped whether rows have query groups
 * @param scoredBy what takes the place of the base margins, to judge a model
 */
public record Encoding(
    RowScan.Rules rules,
    BinScheme scheme,
    @Nullable TermLayout layout,
    LabelCoder labels,
    int baseMargins,
    boolean grouped,
    Dealing dealing,
    @Nullable RowScores scoredBy)
    implements Serializable {
  /** The mean size of a row's bins or terms. */
  double bytesPerRow() {
    return layout == null ? scheme.bytesPerRow() : layout.bytesPerRow();
  }
}
