package coppice.local.report;

import coppice.fit.dataset.FoldModels;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.Row;
import java.io.Serializable;
import java.util.List;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The models whose scores a report holds against the labels: the model itself, or those of the
 * automatic mode's folds, each for the rows that it did not see.
 */
record ScoredModels(Model model, @Nullable FoldModels folds) implements Serializable {
  List<Scorer> scorers() {
    return (folds == null ? List.of(model) : folds.models()).stream().map(Scorer::new).toList();
  }

  /**
   * For one thread, gives the position of the scorer for a row and its coded label; past the last
   * if it has none.
   */
  ToIntBiFunction<Row, Double> finder() {
    return folds == null ? (row, label) -> 0 : folds.finder();
  }
}
