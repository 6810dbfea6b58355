package coppice.dataset;

import coppice.binning.RowScan;
import coppice.math.Hash;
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
 * @param models by fold; the last folds may have none
 * @param curve by round of the search's best trial, its loss on the held-out rows
 * @param rules those that the fit read the rows by
 */
public record FoldModels(
    List<Model> models,
    List<RoundMetrics> curve,
    FoldRule rule,
    RowScan.Rules rules,
    boolean grouped)
    implements Serializable {
  /**
   * For one thread, gives the fold of a row of inputs and its coded label. All copies of a row get
   * that of the first, whose model lacked that one copy.
   */
  public ToIntBiFunction<Row, Double> finder() {
    ToLongFunction<Row> hash = rules.hashOfInputs();
    return (row, label) ->
        rule.foldOf(label, grouped ? row.group() : Hash.of(hash.applyAsLong(row), 0));
  }
}
