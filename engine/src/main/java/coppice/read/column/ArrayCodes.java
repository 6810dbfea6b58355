package coppice.read.column;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.Coding;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.read.value.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * XGBoost and LightGBM look a category up only in a frame. In a plain array they take its code,
 * even if the model has stored the values.
 */
public final class ArrayCodes {
  private ArrayCodes() {}

  public static boolean areTakenBy(Model model) {
    return model.schema().features().stream().anyMatch(own -> own.coding() == Coding.STORED);
  }

  /** The model with each stored category called by its code. */
  public static Model of(Model model) {
    Schema schema = model.schema();
    return areTakenBy(model)
        ? model.withSchema(
            schema.withFeatures(schema.features().stream().map(ArrayCodes::coded).toList()))
        : model;
  }

  private static Feature coded(Feature feature) {
    if (feature.coding() != Coding.STORED) {
      return feature;
    }
    List<String> codes =
        IntStream.range(0, feature.categories().size())
            .mapToObj(code -> code == feature.other() ? "(other)" : Integer.toString(code))
            .toList();
    return new Feature(feature.name(), FeatureType.CODE, codes, feature.other())
        .withCoding(Coding.BARE);
  }

  /**
   * Refuses an array's column that shows itself to hold a feature's values, and not their codes.
   */
  public static void check(Feature feature, int rows, IntToDoubleFunction column) {
    if (feature.coding() != Coding.STORED) {
      return;
    }
    int count = feature.other() < 0 ? feature.categories().size() : feature.other();
    double[] values =
        feature.categories().stream()
            .mapToDouble(Numbers::parse)
            // pandas has the code -1 for a missing value.
            .filter(value -> value >= count || value < -1)
            .sorted()
            .toArray();
    for (int row = 0; row < rows && values.length > 0; row++) {
      double value = column.applyAsDouble(row);
      if (Arrays.binarySearch(values, value) >= 0) {
        throw new BadInputException(
            "an array holds the codes of "
                + Names.quote(feature.name())
                + ", from 0 to "
                + (count - 1)
                + ", as it does for the model's own library, but this one has the category "
                + Numbers.text(value)
                + "; give the values in a frame");
      }
    }
  }
}
