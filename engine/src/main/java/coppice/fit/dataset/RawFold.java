package coppice.fit.dataset;

import coppice.base.math.Hash;
import coppice.fit.binning.FoldColumn;
import coppice.fit.binning.RowScan;
import coppice.table.Row;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A fold for raw rows, which know neither their ordinal nor the rest of their query. So all copies
 * of a row go with the first, and a row of a query goes by its own place.
 *
 * @param column what gives the rows their places
 */
public record RawFold(Fold fold, @Nullable FoldColumn column) implements Serializable {
  /** The side of a row with this hash and this coded label. */
  Fold.Side sideOf(Row row, long hash, double label, RowScan.Rules rules) {
    return fold.sideOf(
        label,
        row.hasGroup() ? row.group() : Hash.of(hash, 0),
        column == null ? 0 : column.placeOf(row, rules));
  }

  /** The rows that the fold trains on, for a profile to keep to. */
  public RowScan.Selection training(LabelCoder labels) {
    return (row, hash, rules) -> sideOf(row, hash, labels.encode(row), rules) == Fold.Side.TRAINING;
  }
}
