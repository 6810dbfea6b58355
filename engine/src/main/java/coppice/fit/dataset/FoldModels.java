package coppice.fit.dataset;

import coppice.fit.binning.RowScan;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.table.Row;
import java.io.Serializable;
import java.util.List;
import java.util.function.ToIntBiFunction;
import java.util.function.ToLongFunction;

/**
 * The models that the automatic mode fitted without some of the rows, with which a report can score
 * raw rows as if they were new.
 *
 * @param models one for each fold
 * @param curve by round of the search's best trial, its loss on the held-out rows
 * @param rules those that the fit read the rows by
 */
public record FoldModels(
    List<Model> models, List<RoundMetrics> curve, List<RawFold> folds, RowScan.Rules rules)
    implements Serializable {
  /**
   * For one thread, gives the fold that held out a row of inputs with its coded label, or else the
   * number of folds.
   */
  public ToIntBiFunction<Row, Double> finder() {
    ToLongFunction<Row> hash = rules.hashOfInputs();
    return (row, label) -> {
      long own = hash.applyAsLong(row);
      int fold = 0;
      while (fold < folds.size()
          && folds.get(fold).sideOf(row, own, label, rules) != Fold.Side.HELD_OUT) {
        fold++;
      }
      return fold;
    };
  }
}
