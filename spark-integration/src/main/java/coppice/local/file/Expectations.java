package coppice.local.file;

import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.Notations;
import java.util.List;

/**
 * What a model, or the table that it is being trained on, expects of another table's columns.
 *
 * @param inputs with their categories, if those are known yet
 */
public record Expectations(List<Feature> inputs, Notations notations, Dialect dialect) {
  /**
   * Whether each file must show its notation by itself. A model without notations was trained on
   * text that it kept no record of, while an imported one has only ever seen numbers.
   */
  boolean areUnknown() {
    return !notations.known() && dialect == Dialect.COPPICE;
  }
}
