package coppice.cli;

import coppice.base.Numbers;
import coppice.model.Model;
import coppice.table.Column;
import java.util.List;

/** A model's columns as a table has them. */
final class ModelColumns {
  private ModelColumns() {}

  static List<Column> features(Model model) {
    return model.schema().features().stream()
        .map(feature -> new Column(feature.name(), feature.type()))
        .toList();
  }

  /**
   * Whether the model's classes are not simply numbers, so that labels must be compared as text.
   */
  static boolean hasTextLabel(Model model) {
    return model.schema().classes().stream()
        .anyMatch(name -> !Numbers.text(Numbers.parse(name)).equals(name));
  }
}
