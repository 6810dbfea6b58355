package coppice.local.bridge;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.parameter.NamedNumbers;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.local.bridge.ArrayColumn.Categorical;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Notation;
import coppice.model.Notation.Trait;
import coppice.model.Notations;
import coppice.read.column.ColumnKind;
import coppice.read.column.Inputs;
import coppice.read.column.TimeTexts;
import coppice.read.value.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The inputs of a new fit: the table's own columns, typed as a Spark frame's are. */
final class TrainingColumns {
  private final List<Feature> features = new ArrayList<>();
  private final Map<String, Notation> notations = new HashMap<>();

  private TrainingColumns() {}

  /** The features' names. */
  static List<String> names(ColumnTable table) {
    return table.isArray()
        ? IntStream.range(0, table.width()).mapToObj(f -> "f" + f).toList()
        : table.names();
  }

  static Inputs of(
      ColumnTable table, List<String> categorical, Parameters parameters, Consumer<String> notes) {
    List<String> names = names(table);
    for (String name : categorical) {
      if (!names.contains(name)) {
        throw new BadInputException(
            "the categorical column "
                + Names.quote(name)
                + " is not a feature"
                + Names.hint(name, names));
      }
    }
    TrainingColumns own = new TrainingColumns();
    double[] directions =
        table.columns().stream().anyMatch(TrainingColumns::isOrdered)
            ? NamedNumbers.read(
                parameters, ParameterTable.MONOTONE_CONSTRAINTS, names, "feature", 0)
            : new double[names.size()];
    for (int f = 0; f < names.size(); f++) {
      String name = names.get(f);
      boolean listed = categorical.contains(name);
      if (table.sparse() != null) {
        own.add(name, listed ? FeatureType.CODE : FeatureType.NUMBER, Notation.PLAIN);
      } else if (directions[f] != 0 && !listed && isOrdered(table.columns().get(f))) {
        own.addOrdered(name, table.columns().get(f));
      } else {
        own.add(name, table.columns().get(f), listed, notes);
      }
    }
    return Inputs.of(own.features, Notations.of(own.notations));
  }

  private static boolean isOrdered(ArrayColumn column) {
    Categorical categorical = column.categorical();
    return categorical != null && categorical.ordered();
  }

  private void add(String name, ArrayColumn column, boolean listed, Consumer<String> notes) {
    ColumnKind kind = column.kind();
    boolean declared = listed || column.categorical() != null;
    Optional<TimeTexts.Found> times =
        kind == ColumnKind.TEXT && !declared ? times(name, column, notes) : Optional.empty();
    if (times.isPresent()) {
      add(name, times.get().type(), times.get().notation());
    } else if (column.hasLevels() && (declared || kind != ColumnKind.DIGITS)) {
      features.add(new Feature(name, FeatureType.TEXT, List.of(column.levels())));
    } else if (kind == ColumnKind.TIMES && !listed) {
      add(name, FeatureType.TIME, Notation.PLAIN);
    } else {
      add(name, declared ? FeatureType.CODE : FeatureType.NUMBER, notationOf(kind));
    }
  }

  private static Optional<TimeTexts.Found> times(
      String name, ArrayColumn column, Consumer<String> notes) {
    TimeTexts texts = new TimeTexts();
    for (int level = 0; level < column.levels().length && texts.isOpen(); level++) {
      texts.add(column.levels()[level]);
    }
    return texts.settle(name, TimeTexts.Hints.NONE, notes);
  }

  /** Under a monotone constraint, ordered texts are their ranks, and numbers are themselves. */
  private void addOrdered(String name, ArrayColumn column) {
    if (column.kind() != ColumnKind.TEXT) {
      boolean isTime = column.kind() == ColumnKind.TIMES;
      add(name, isTime ? FeatureType.TIME : FeatureType.NUMBER, notationOf(column.kind()));
      return;
    }
    String[] levels = column.levels();
    for (int rank = 0; rank < levels.length; rank++) {
      double number = Numbers.parse(levels[rank].strip());
      if (!Double.isNaN(number) && number != rank) {
        // A file of such rows could not tell the level from the rank.
        throw new BadInputException(
            "monotone_constraints names "
                + Names.quote(name)
                + ", whose category "
                + Names.quote(levels[rank])
                + " is a number but not its rank; give the column as numbers");
      }
    }
    add(name, FeatureType.NUMBER, Notation.PLAIN.withLevels(List.of(levels)));
  }

  private static Notation notationOf(ColumnKind kind) {
    return kind == ColumnKind.DURATIONS
        ? Notation.PLAIN.with(Trait.DURATION, true)
        : Notation.PLAIN;
  }

  private void add(String name, FeatureType type, Notation notation) {
    features.add(new Feature(name, type, List.of()));
    notations.put(name, notation);
  }
}
