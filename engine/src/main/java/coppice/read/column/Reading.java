package coppice.read.column;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Notation.Trait;
import coppice.read.value.Numbers;
import java.util.List;
import java.util.function.Consumer;

/** How the values of a typed column become those of its feature. */
public enum Reading {
  /** As numbers. A time or a duration is its seconds, and true is 1. */
  NUMBER,
  /** As the categories that they spell. */
  CATEGORY,
  /** As text for a number or a time, in the notation that training saw. */
  WRITTEN;

  /** Refuses a column whose values would not mean what the feature's did in training. */
  public static Reading of(ColumnKind kind, Inputs inputs, int input, Consumer<String> warnings) {
    Feature feature = inputs.features().get(input);
    boolean isText = feature.type() == FeatureType.TEXT;
    boolean isTime = feature.type() == FeatureType.TIME;
    boolean hadDurations = inputs.notation(input).has(Trait.DURATION);
    boolean mayHaveHadDurations =
        inputs.dialect() == Dialect.COPPICE && !inputs.notations().areComplete();
    boolean fits =
        switch (kind) {
          case NOTHING, TEXT -> true;
          case BOOLEANS -> !isTime;
          case NUMBERS, DIGITS -> isText ? takesNumerals(feature.categories()) : !isTime;
          case TIMES -> isTime;
          case DURATIONS -> !isText && !isTime && (hadDurations || mayHaveHadDurations);
        };
    String name = Names.quote(feature.name());
    if (!fits) {
      throw new BadInputException(
          "the feature "
              + name
              + " takes "
              + (isText ? "text" : isTime ? "dates or timestamps" : "numbers")
              + ", but its column holds "
              + kind.word()
              + (kind == ColumnKind.DURATIONS && !isText && !isTime
                  ? "; give them as numbers, in the unit that training had"
                  : ""));
    } else if (kind == ColumnKind.DURATIONS && !hadDurations) {
      warnings.accept(
          name + " holds durations, which are read as seconds; the model does not record its unit");
    } else if (hadDurations && (kind == ColumnKind.NUMBERS || kind == ColumnKind.DIGITS)) {
      warnings.accept(onBareDurations(feature.name()));
    }
    // CatBoost reads a boolean as 1 or 0.
    boolean isFlag = feature.isHashed() && kind == ColumnKind.BOOLEANS;
    return isText && !isFlag ? CATEGORY : kind == ColumnKind.TEXT ? WRITTEN : NUMBER;
  }

  /** Refuses a feature that the entries of a sparse matrix cannot fill. */
  public static void checkSparse(Inputs inputs, int input, Consumer<String> warnings) {
    if (of(ColumnKind.NUMBERS, inputs, input, warnings) != NUMBER) {
      throw new BadInputException(
          "the feature "
              + Names.quote(inputs.features().get(input).name())
              + " takes text, which a sparse matrix does not hold");
    }
  }

  /** The note for plain numbers in place of durations, whose writers each have their own unit. */
  public static String onBareDurations(String name) {
    return Names.quote(name) + " is a duration, so its plain numbers are read as seconds";
  }

  /**
   * A number may spell a category, as a postcode does, or 1 does true. It is never taken for a
   * category's position, since another table's codes would then score wrongly with no word.
   */
  private static boolean takesNumerals(List<String> categories) {
    return categories.isEmpty()
        || categories.stream().anyMatch(name -> !Double.isNaN(Numbers.parse(name)))
        || categories.stream().allMatch(name -> name.equals("true") || name.equals("false"));
  }
}
