package coppice.dataset;

import coppice.binning.FoldColumn;
import coppice.binning.RowScan;
import coppice.math.Hash;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.table.Row;
import java.io.Serializable;
import java.util.List;
import java.util.function.ToIntBiFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The models that the automatic mode fitted without some of the rows, with which a report can score
 * raw rows as if they were new.
 *
 * @param models one for each fold
 * @param curve by round of the search's best trial, its loss on the held-out rows
 * @param rules those that the fit read the rows by
 * @param column what gave the rows their places
 */
public record FoldModels(
    List<Model> models,
    List<RoundMetrics> curve,
    List<Fold> folds,
    RowScan.Rules rules,
    @Nullable FoldColumn column)
    implements Serializable {
  /**
   * For one thread, gives the fold that held out a row of inputs with its coded label, or else the
   * number of folds. All copies of a row get that of the first.
   */
  public ToIntBiFunction<Row, Double> finder() {
    ToLongFunction<Row> hash = rules.hashOfInputs();
    return (row, label) -> {
      long key = row.hasGroup() ? row.group() : Hash.of(hash.applyAsLong(row), 0);
      double place = column == null ? 0 : column.placeOf(row, rules.missing());
      int fold = 0;
      while (fold < folds.size()
          && folds.get(fold).sideOf(label, key, place) != Fold.Side.HELD_OUT) {
        fold++;
      }
      return fold;
    };
  }
}
