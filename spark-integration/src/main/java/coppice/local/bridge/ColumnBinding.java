package coppice.local.bridge;

import coppice.decode.TextValues;
import coppice.error.BadInputException;
import coppice.local.bridge.ArrayColumn.Kind;
import coppice.message.Names;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Notations;
import coppice.model.Schema;
import coppice.table.Row;
import coppice.value.Numbers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Says which column of a table fills each of some features, and fills rows accordingly. Columns are
 * found by name where both sides have names, and else by position.
 */
final class ColumnBinding {
  /** How a column's value becomes its feature's. */
  enum Conversion {
    NUMBER,
    TEXT,
    /** Text that spells a number or a time, in the notation that training saw. */
    PARSED
  }

  /** A chunk's values fit the L1 cache, unless the table is wide. */
  private static final int CHUNK_CELLS = 1 << 12;

  private final ColumnTable table;
  private final List<Feature> features;
  private final Notations notations;

  /** By feature; empty if the table is sparse. */
  private final ArrayColumn[] columns;

  private final Conversion[] conversions;

  private ColumnBinding(
      ColumnTable table, List<Feature> features, boolean named, Notations notations) {
    this.table = table;
    this.features = features;
    this.notations = notations;
    if (named && !table.names().isEmpty()) {
      columns = byName();
    } else if (table.width() == features.size()) {
      columns = table.columns().toArray(ArrayColumn[]::new);
    } else {
      // scikit-learn's checks ask for these words.
      throw new BadInputException(
          "X has "
              + table.width()
              + " features, but Coppice is expecting "
              + features.size()
              + " features as input");
    }
    conversions = new Conversion[columns.length];
    for (int f = 0; f < features.size(); f++) {
      if (table.sparse() == null) {
        conversions[f] = conversion(columns[f], features.get(f));
      } else if (features.get(f).type() == FeatureType.TEXT) {
        throw mismatch(features.get(f), Kind.NUMBERS);
      }
    }
  }

  /** For scoring, evaluating or continuing a model. */
  static ColumnBinding of(ColumnTable table, Schema schema) {
    boolean named =
        !table.names().isEmpty()
            && (hasOwnNames(schema) || table.names().containsAll(schema.inputNames()));
    return new ColumnBinding(table, schema.inputs(), named, schema.notations());
  }

  /** For a new fit, whose features are the table's own columns, typed as a Spark frame's are. */
  static ColumnBinding ofTraining(ColumnTable table, List<String> categorical) {
    List<String> names = table.names().isEmpty() ? madeUpNames(table.width()) : table.names();
    for (String name : categorical) {
      if (!names.contains(name)) {
        throw new BadInputException(
            "the categorical column "
                + Names.quote(name)
                + " is not a feature"
                + Names.hint(name, names));
      }
    }
    List<Feature> features =
        IntStream.range(0, names.size())
            .mapToObj(f -> feature(table, f, names.get(f), categorical.contains(names.get(f))))
            .toList();
    return new ColumnBinding(table, features, false, Notations.PLAIN);
  }

  /** For a table to validate on, which has this one's features. */
  ColumnBinding like(ColumnTable other) {
    return new ColumnBinding(other, features, !table.names().isEmpty(), notations);
  }

  /** False if the features are only numbered, as those of an array are. */
  static boolean hasOwnNames(Schema schema) {
    List<Feature> inputs = schema.inputs();
    return schema.named()
        && IntStream.range(0, inputs.size()).anyMatch(f -> !inputs.get(f).name().equals("f" + f));
  }

  private static List<String> madeUpNames(int width) {
    return IntStream.range(0, width).mapToObj(f -> "f" + f).toList();
  }

  private static Feature feature(ColumnTable table, int index, String name, boolean categorical) {
    Kind kind = table.sparse() != null ? Kind.NUMBERS : table.columns().get(index).kind();
    if (kind == Kind.TEXT || kind == Kind.BOOLEANS || (kind == Kind.DIGITS && categorical)) {
      return new Feature(name, FeatureType.TEXT, List.of(table.columns().get(index).levels()));
    }
    FeatureType type =
        kind == Kind.CODES || categorical
            ? FeatureType.CODE
            : kind == Kind.TIMES ? FeatureType.TIME : FeatureType.NUMBER;
    return new Feature(name, type, List.of());
  }

  private ArrayColumn[] byName() {
    Map<String, Integer> places = new HashMap<>();
    for (int c = 0; c < table.names().size(); c++) {
      places.merge(table.names().get(c), c, (first, second) -> -1);
    }
    ArrayColumn[] found = new ArrayColumn[features.size()];
    for (int f = 0; f < found.length; f++) {
      String name = features.get(f).name();
      Integer place = places.get(name);
      if (place == null) {
        throw new BadInputException(
            "X has no column " + Names.quote(name) + Names.hint(name, table.names()));
      } else if (place < 0) {
        throw new BadInputException("X has two columns named " + Names.quote(name));
      }
      found[f] = table.columns().get(place);
    }
    return found;
  }

  private Conversion conversion(ArrayColumn column, Feature feature) {
    Kind kind = column.kind();
    boolean isText = feature.type() == FeatureType.TEXT;
    if (!isText && kind == Kind.TEXT) {
      return Conversion.PARSED;
    }
    // A number may spell a category, as a postcode does. It is never taken for a category's
    // position, since another table's codes would then score wrongly with no word.
    boolean fits =
        isText
            ? kind.hasLevels() || (kind != Kind.TIMES && hasNumerals(feature))
            : (kind == Kind.TIMES) == (feature.type() == FeatureType.TIME);
    if (!fits && !column.isEmpty(table.rows())) {
      throw mismatch(feature, kind);
    }
    return isText ? Conversion.TEXT : Conversion.NUMBER;
  }

  private static boolean hasNumerals(Feature feature) {
    return feature.categories().isEmpty()
        || feature.categories().stream().anyMatch(name -> !Double.isNaN(Numbers.parse(name)));
  }

  private static BadInputException mismatch(Feature feature, Kind kind) {
    return new BadInputException(
        "the feature "
            + Names.quote(feature.name())
            + " takes "
            + switch (feature.type()) {
              case TEXT -> "text";
              case TIME -> "dates or timestamps";
              case NUMBER, CODE -> "numbers";
            }
            + ", but its column holds "
            + kind.name().toLowerCase(Locale.ROOT));
  }

  ColumnTable table() {
    return table;
  }

  List<Feature> features() {
    return features;
  }

  ArrayColumn column(int feature) {
    return columns[feature];
  }

  Conversion conversionOf(int feature) {
    return conversions[feature];
  }

  /** Whether every feature is a dense column of numbers, so that rows can be read in chunks. */
  boolean isAllNumbers() {
    return table.sparse() == null && Arrays.stream(conversions).allMatch(Conversion.NUMBER::equals);
  }

  /** The rows to turn from columns into arrays at a time: a multiple of the scorer's 64. */
  int chunkRows() {
    return Math.max(1, CHUNK_CELLS / (features.size() + 1) / 64) * 64;
  }

  /** Adds the features of the table's row {@code index} to an empty row. */
  void fill(int index, Row row) {
    ColumnTable.Sparse sparse = table.sparse();
    if (sparse != null) {
      long end = (long) sparse.starts().get(index + 1L);
      for (long entry = (long) sparse.starts().get(index); entry < end; entry++) {
        row.add((int) sparse.features().get(entry), sparse.values().get(entry));
      }
      return;
    }
    for (int f = 0; f < columns.length; f++) {
      if (conversions[f] == Conversion.NUMBER) {
        row.add(f, columns[f].number(index));
      } else if (conversions[f] == Conversion.TEXT) {
        row.add(f, columns[f].text(index));
      } else {
        row.add(f, parsed(f, index));
      }
    }
  }

  private double parsed(int feature, int index) {
    String text = columns[feature].text(index);
    String name = features.get(feature).name();
    return text == null
        ? Double.NaN
        : TextValues.read(text, name, features.get(feature).type(), notations.get(name));
  }
}
