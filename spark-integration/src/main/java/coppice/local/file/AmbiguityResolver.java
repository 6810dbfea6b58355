package coppice.local.file;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Notation;
import coppice.model.Notation.Trait;
import coppice.read.column.Inputs;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides one of the two questions that a cell may leave open: whether a column of numbers has a
 * decimal comma, or one of times the day first. Either is called swapped here.
 *
 * <p>The user's word comes first, and then the column's own cells. If those all read both ways, a
 * table for training goes by its other columns. A table for a model goes by the model, unless
 * another of the model's columns shows that the file is written the other way. Columns that the
 * model does not take decide nothing there.
 */
final class AmbiguityResolver {
  private final boolean isTime;
  private final Trait usualTrait;
  private final Trait swappedTrait;
  private final @Nullable Boolean given;
  private final TableScan tableScan;
  private final Consumer<String> notes;

  /** Null if there is no model, or it recorded nothing. */
  private final @Nullable Inputs model;

  /** The ways in which the table's unambiguous columns are written. */
  private final Set<Boolean> habits = new HashSet<>();

  /** The same for the model's columns alone, and for those of them that contradict the model. */
  private final Set<Boolean> modelHabits = new HashSet<>();

  private final Set<Boolean> contradictions = new HashSet<>();

  AmbiguityResolver(
      FeatureType type,
      @Nullable Boolean given,
      TableScan tableScan,
      @Nullable Inputs model,
      Consumer<String> notes) {
    isTime = type == FeatureType.TIME;
    usualTrait = isTime ? Trait.MONTH_FIRST : Trait.DECIMAL_POINT;
    swappedTrait = isTime ? Trait.DAY_FIRST : Trait.DECIMAL_COMMA;
    this.given = given;
    this.tableScan = tableScan;
    this.model = model == null || model.lackNotations() ? null : model;
    this.notes = notes;
    for (ColumnFacts facts : tableScan.allFacts()) {
      Boolean way = readings(facts).evidence();
      if (way != null && LikelyType.of(facts) == type) {
        habits.add(way);
      }
    }
    for (int f = 0; model != null && f < model.features().size(); f++) {
      Feature feature = model.features().get(f);
      Notation notation = model.notations().get(feature.name());
      Boolean way =
          feature.type() == type ? readings(tableScan.facts(feature.name())).evidence() : null;
      if (way != null) {
        modelHabits.add(way);
      }
      if (way != null && contradicts(way, notation)) {
        contradictions.add(way);
      }
    }
  }

  private AmbiguousCells readings(ColumnFacts facts) {
    return isTime ? facts.times : facts.numbers;
  }

  /** Plain numbers have a point even if nothing says so, while ISO dates have no order. */
  private boolean contradicts(boolean swapped, Notation notation) {
    return swapped
        ? notation.has(usualTrait) || (!isTime && !notation.has(swappedTrait))
        : notation.has(swappedTrait);
  }

  /** {@code known} with the column's way. It is what training recorded, or else plain. */
  Notation settle(String name, Notation known) {
    ColumnFacts facts = tableScan.facts(name);
    AmbiguousCells readings = readings(facts);
    if (!readings.differ()) {
      // Whole numbers in a table of decimal commas may later be written 1.250.
      boolean habit = given != null ? given : habits.equals(Set.of(true));
      return model == null && !isTime ? known.with(swappedTrait, habit && !facts.fractions) : known;
    }
    boolean swapped = isSwapped(name, facts, known);
    boolean isPlain = !isTime && !facts.formatted && !swapped;
    if (model != null && given == null && contradicts(swapped, known)) {
      notes.accept(
          readAs(name, swapped) + ", as this file is written, though training had it otherwise");
    } else if (model != null && given == null && isPlain && readings.evidence() == null) {
      if (habits.contains(true) || tableScan.hasSemicolons()) {
        notes.accept(
            readAs(name, false)
                + ", as in training; if this file has commas, give --decimal comma");
      }
    } else if (!isPlain && (readings.either.any() || (!isTime && readings.onlySwapped.any()))) {
      notes.accept(readAs(name, swapped));
    }
    return known
        .with(usualTrait, false)
        .with(swappedTrait, swapped)
        .with(usualTrait, !swapped && !isPlain);
  }

  private String readAs(String name, boolean swapped) {
    return Names.quote(name)
        + " is read with "
        + (isTime
            ? "the " + (swapped ? "day" : "month") + " first"
            : "a decimal " + (swapped ? "comma" : "point"));
  }

  private boolean isSwapped(String name, ColumnFacts facts, Notation known) {
    AmbiguousCells readings = readings(facts);
    if (given != null) {
      return given;
    } else if (readings.onlyUsual.any() && readings.onlySwapped.any()) {
      throw writtenTwoWays(name, readings);
    } else if (readings.onlyUsual.any() || readings.onlySwapped.any()) {
      return readings.onlySwapped.any();
    }
    boolean isPlain = !isTime && !facts.formatted;
    if (model == null) {
      if (habits.size() == 1) {
        return habits.contains(true);
      } else if (isPlain && (habits.size() == 2 || !tableScan.hasSemicolons())) {
        // Plain numbers are what they seem, except where the separator hints at a decimal comma.
        return false;
      }
    } else if (contradictions.size() == 1 && modelHabits.size() == 1) {
      return contradictions.contains(true);
    } else if (known.has(swappedTrait) || known.has(usualTrait) || isPlain) {
      return known.has(swappedTrait);
    } else if (modelHabits.size() == 1) {
      return modelHabits.contains(true);
    }
    throw new BadInputException(
        readings.either.place()
            + ": "
            + Names.quote(name)
            + " has "
            + Names.quote(readings.either.text)
            + ", and no row shows whether "
            + (isTime
                ? "the day or the month comes first; give --date-order dmy or mdy"
                : "that mark is for decimals or thousands; give --decimal point or comma"));
  }

  private static BadInputException writtenTwoWays(String name, AmbiguousCells readings) {
    return new BadInputException(
        Names.quote(name)
            + " is written in two ways: "
            + Names.quote(readings.onlyUsual.text)
            + " at "
            + readings.onlyUsual.place()
            + ", and "
            + Names.quote(readings.onlySwapped.text)
            + " at "
            + readings.onlySwapped.place()
            + "; correct it, or name the column in --categorical or --ignore");
  }
}
