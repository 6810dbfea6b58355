package coppice.spark.stage;

import coppice.decode.TextValues;
import coppice.error.BadInputException;
import coppice.message.Names;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.model.Notation;
import coppice.model.Notations;
import coppice.model.Offset;
import coppice.model.Schema;
import coppice.spark.frame.Alignment;
import coppice.spark.frame.ColumnNames;
import coppice.spark.frame.FrameColumn;
import coppice.spark.frame.OffsetColumn;
import coppice.spark.frame.Slots;
import coppice.table.Row;
import coppice.value.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a frame that fill a model's inputs, as the fields of one struct.
 *
 * @param widths by column, the number of inputs that it fills
 * @param alignments by column, what brings it into the model's terms
 * @param hasCategories whether an absent entry of a sparse vector may stand for a category that
 *     must be looked at
 */
record InputColumns(
    List<FrameColumn> columns,
    int[] widths,
    List<Alignment> alignments,
    boolean hasCategories,
    @Nullable OffsetColumn offset)
    implements Serializable {
  /** In place of a column's name, for a feature that is always missing. */
  static final String ABSENT = "\0";

  /** A model's inputs as one vector. */
  static InputColumns ofVector(List<Feature> inputs) {
    return new InputColumns(
        List.of(new FrameColumn("features", FrameColumn.Kind.VECTOR, 0)),
        new int[] {inputs.size()},
        List.of(),
        true,
        null);
  }

  /**
   * What a stage's Params say about its input columns, before there is a frame.
   *
   * @param given the columns that the Params name; empty if they name none
   * @param vector the column of vectors to look for otherwise
   * @param trained the width of each column in training, if those are known
   */
  record Choice(List<String> given, String vector, int[] trained, @Nullable Offset offset)
      implements Serializable {
    static Choice of(Settings settings, StageData data) {
      List<String> columns = settings.texts("featuresCols");
      String vector = settings.text("featuresCol").orElse("");
      return new Choice(
          columns.isEmpty() && settings.isSet("featuresCol") ? List.of(vector) : columns,
          vector,
          data.widths(),
          settings
              .offset()
              .or(() -> settings.dropsOffset() ? Optional.empty() : data.model().schema().offset())
              .orElse(null));
    }

    /** This choice, but by the inputs' own names if the schema has them all. */
    Choice preferringNames(StructType schema, Model model) {
      List<String> names = model.schema().inputNames();
      return names.stream().allMatch(name -> ColumnNames.find(schema, name).isPresent())
              && !given.stream().allMatch(name -> ColumnNames.find(schema, name).isPresent())
          ? new Choice(names, vector, new int[0], offset)
          : this;
    }

    InputColumns in(StructType schema, Model model) {
      return InputColumns.of(
          schema,
          given.isEmpty() ? names(vector, model, schema) : given,
          trained,
          wanted(model.schema()),
          Optional.ofNullable(offset));
    }
  }

  static Alignment.Wanted wanted(Schema schema) {
    return new Alignment.Wanted(schema.inputs(), schema.notations(), schema.named());
  }

  /** {@code trained} has the width of each column, if those are known. */
  static InputColumns of(
      StructType schema,
      List<String> names,
      int[] trained,
      Alignment.Wanted wanted,
      Optional<Offset> offset) {
    List<Feature> inputs = wanted.features();
    List<StructField> fields =
        names.stream()
            .map(
                name ->
                    name.equals(ABSENT)
                        ? DataTypes.createStructField(ABSENT, DataTypes.NullType, true)
                        : ColumnNames.field(schema, name))
            .toList();
    int[] widths = widths(fields, trained, inputs.size());
    List<FrameColumn> columns = new ArrayList<>();
    List<Alignment> alignments = new ArrayList<>();
    for (int c = 0, first = 0; c < widths.length; first += widths[c++]) {
      FrameColumn.Kind kind = FrameColumn.kindOf(fields.get(c));
      alignments.add(Alignment.of(fields.get(c), wanted.part(first, widths[c])));
      boolean isIndexed =
          !Slots.levels(fields.get(c)).isEmpty() && inputs.get(first).isCategorical();
      columns.add(
          new FrameColumn(
              fields.get(c).name(),
              kind.isList() || isIndexed
                  ? kind
                  : scalarKind(
                      fields.get(c),
                      kind,
                      inputs.get(first),
                      wanted.notations().get(inputs.get(first).name())),
              c));
    }

    boolean hasCategories =
        inputs.stream()
            .anyMatch(
                feature ->
                    feature.type() == FeatureType.TEXT
                        || (feature.isCategorical() && !feature.categories().contains("0")));
    return new InputColumns(
        columns,
        widths,
        alignments,
        hasCategories,
        offset.map(own -> offsetColumn(schema, own, widths.length)).orElse(null));
  }

  private static OffsetColumn offsetColumn(StructType schema, Offset offset, int position) {
    StructField field = ColumnNames.field(schema, offset.column());
    return OffsetColumn.of(
        new FrameColumn(field.name(), FrameColumn.kindOf(field), position), offset, schema);
  }

  /**
   * Where nothing names them, a model finds its inputs by their names: if there is no vector, or if
   * the vector says that it holds other features.
   */
  private static List<String> names(String vector, Model model, StructType schema) {
    List<String> inputs = model.schema().inputNames();
    Predicate<String> present = name -> ColumnNames.find(schema, name).isPresent();
    boolean byName =
        ColumnNames.find(schema, vector)
            .map(
                field ->
                    inputs.stream().allMatch(present)
                        && Alignment.isForeign(field, wanted(model.schema())))
            .orElseGet(() -> inputs.stream().anyMatch(present));
    return byName ? inputs : List.of(vector);
  }

  /**
   * A list has the width that it had in training or that its metadata gives, or else all that the
   * others leave.
   */
  private static int[] widths(List<StructField> fields, int[] trained, int inputs) {
    int[] widths =
        fields.stream()
            .mapToInt(
                field -> FrameColumn.kindOf(field).isList() ? FrameColumn.declaredWidth(field) : 1)
            .toArray();
    Arrays.setAll(
        widths, c -> widths[c] < 0 && trained.length == widths.length ? trained[c] : widths[c]);
    int known = Arrays.stream(widths).filter(width -> width >= 0).sum();
    long open = Arrays.stream(widths).filter(width -> width < 0).count();
    if (open > 1 || known > inputs || (open == 0 && known < inputs)) {
      throw new BadInputException(
          "the model has "
              + Numbers.count(inputs, "feature")
              + ", but "
              + Names.list(fields.stream().map(StructField::name).toList())
              + (open > 1
                  ? " have no sizes in their metadata; assemble them into one vector"
                  : " hold " + known));
    }
    Arrays.setAll(widths, c -> widths[c] < 0 ? inputs - known : widths[c]);
    return widths;
  }

  private static FrameColumn.Kind scalarKind(
      StructField field, FrameColumn.Kind own, Feature feature, Notation notation) {
    // Text is read as in training, for a time or where training had such text too.
    if (FrameColumn.isString(field)
        && (feature.type() == FeatureType.TIME || notation.readsText())) {
      return FrameColumn.Kind.TEXT;
    }
    FrameColumn.Kind wanted =
        feature.type() == FeatureType.TEXT ? FrameColumn.Kind.TEXT : FrameColumn.Kind.NUMBER;
    String type = field.dataType().typeName();
    boolean fits =
        type.equals("void")
            || (FrameColumn.isTime(field) == (feature.type() == FeatureType.TIME)
                && (own == wanted
                    || Set.of("boolean", "byte", "short", "integer", "long").contains(type)));
    if (!fits) {
      throw new BadInputException(
          "the column "
              + Names.quote(field.name())
              + " has the type "
              + field.dataType().simpleString()
              + ", but the model's feature "
              + Names.quote(feature.name())
              + " takes "
              + (wanted == FrameColumn.Kind.TEXT
                  ? "text"
                  : feature.type() == FeatureType.TIME ? "dates or timestamps" : "numbers"));
    }
    return wanted;
  }

  /** The features' columns, and then the offset's. */
  Stream<FrameColumn> all() {
    return Stream.concat(columns.stream(), Stream.ofNullable(offset).map(OffsetColumn::column));
  }

  /**
   * Refuses columns that {@code transform} would match with the model by their metadata, for a
   * caller that cannot count on having it.
   */
  void checkNeedsNoMetadata(Schema schema) {
    for (int c = 0, first = 0; c < widths.length; first += widths[c++]) {
      Alignment.Wanted part = wanted(schema).part(first, widths[c]);
      FrameColumn.Kind kind = columns.get(c).kind();
      boolean hasLevels =
          part.features().stream()
              .anyMatch(own -> !schema.notations().get(own.name()).levels().isEmpty());
      if (!alignments.get(c).isIdentity()
          || (kind == FrameColumn.Kind.VECTOR && (hasLevels || part.hasSlotNames()))
          || (kind == FrameColumn.Kind.NUMBER && hasLevels)) {
        throw new BadInputException(
            "SQL drops the names of the slots or levels of "
                + Names.quote(columns.get(c).name())
                + ", so they cannot be matched with the model's; give the raw columns "
                + Names.list(part.features().stream().map(Feature::name).toList())
                + ", or use transform");
      }
    }
  }

  /** What {@link #struct} gives for one row, in which {@link #all} are at these fields. */
  org.apache.spark.sql.Row select(org.apache.spark.sql.Row source, int[] fields) {
    Object[] values = new Object[fields.length];
    for (int c = 0; c < fields.length; c++) {
      Object value = source.get(fields[c]);
      if (value != null) {
        values[c] =
            (c < columns.size() ? columns.get(c) : Objects.requireNonNull(offset).column())
                .convert(value);
      }
    }
    return RowFactory.create(values);
  }

  Column struct(StructType schema) {
    return org.apache.spark.sql.functions.struct(
        all()
            .map(
                column ->
                    column.name().equals(ABSENT)
                        ? org.apache.spark.sql.functions.lit(null).cast("double")
                        : column.ordinal() < alignments.size()
                            ? alignments.get(column.ordinal()).apply(column.select(schema))
                            : column.select(schema))
            .toArray(Column[]::new));
  }

  /** Fills an empty row. In a list, a text feature is the position of its category. */
  void fill(org.apache.spark.sql.Row struct, List<Feature> inputs, Notations notations, Row row) {
    for (int c = 0, first = 0; c < widths.length; first += widths[c++]) {
      Object value = struct.get(c);
      if (columns.get(c).kind() == FrameColumn.Kind.TEXT) {
        Feature feature = inputs.get(first);
        if (value == null || feature.type() == FeatureType.TEXT) {
          row.add(first, (String) value);
        } else {
          row.add(
              first,
              TextValues.read(
                  (String) value, feature.name(), feature.type(), notations.get(feature.name())));
        }
      } else if (value instanceof SparseVector sparse && !hasCategories) {
        checkWidth(c, sparse.size());
        addSparse(sparse, first, inputs, row);
      } else {
        double[] values = numbers(struct, c, widths[c]);
        checkWidth(c, values.length);
        for (int i = 0; i < values.length; i++) {
          add(first + i, values[i], inputs, row);
        }
      }
    }
    if (offset != null) {
      row.baseMargin(offset.margins(numbers(struct, widths.length, 1)));
    }
  }

  private static void addSparse(SparseVector sparse, int first, List<Feature> inputs, Row row) {
    for (int entry = 0; entry < sparse.indices().length; entry++) {
      add(first + sparse.indices()[entry], sparse.values()[entry], inputs, row);
    }
  }

  private static double[] numbers(org.apache.spark.sql.Row struct, int field, int width) {
    Object value = struct.get(field);
    if (value == null) {
      double[] missing = new double[width];
      Arrays.fill(missing, Double.NaN);
      return missing;
    } else if (value instanceof Vector vector) {
      return vector.toArray();
    }
    return value instanceof Double number
        ? new double[] {number}
        : struct.<Number>getList(field).stream()
            .mapToDouble(number -> number == null ? Double.NaN : number.doubleValue())
            .toArray();
  }

  private static void add(int feature, double value, List<Feature> inputs, Row row) {
    if (inputs.get(feature).type() == FeatureType.TEXT) {
      List<String> categories = inputs.get(feature).categories();
      row.add(
          feature,
          Double.isNaN(value)
              ? null
              : value >= 0 && value < categories.size() && value == (int) value
                  ? categories.get((int) value)
                  : "#" + value);
    } else {
      row.add(feature, value);
    }
  }

  private void checkWidth(int column, int found) {
    if (found != widths[column]) {
      throw new BadInputException(
          Names.quote(columns.get(column).name())
              + " has "
              + Numbers.count(found, "value")
              + " in some row, but the model takes "
              + widths[column]);
    }
  }
}
