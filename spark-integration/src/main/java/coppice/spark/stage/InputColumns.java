package coppice.spark.stage;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.model.Notations;
import coppice.model.Offset;
import coppice.read.column.Inputs;
import coppice.read.column.Reading;
import coppice.read.column.TableColumns;
import coppice.read.decode.TextValues;
import coppice.read.value.Numbers;
import coppice.spark.frame.Alignment;
import coppice.spark.frame.ColumnNames;
import coppice.spark.frame.FrameColumn;
import coppice.spark.frame.OffsetColumn;
import coppice.spark.frame.Slots;
import coppice.table.Row;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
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
  private static final String ABSENT = "\0";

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

    /** This choice, but by the inputs' own names if the schema has those and lacks the given. */
    Choice preferringNames(StructType schema, Model model) {
      TableColumns table = ColumnNames.of(schema);
      return table.hasAll(Inputs.of(model))
              && Arrays.stream(table.find(given)).anyMatch(place -> place == TableColumns.ABSENT)
          ? new Choice(model.schema().inputNames(), vector, new int[0], offset)
          : this;
    }

    InputColumns in(StructType schema, Model model, Consumer<String> warnings) {
      Inputs inputs = Inputs.of(model);
      TableColumns table = ColumnNames.of(schema);
      boolean byName = given.isEmpty() ? hasRawColumns(schema, inputs) : areOwnNames(inputs);
      int[] places =
          byName ? table.require(inputs) : table.require(given.isEmpty() ? List.of(vector) : given);
      return InputColumns.of(
          schema,
          places,
          byName ? new int[0] : trained,
          inputs,
          Optional.ofNullable(offset),
          warnings);
    }

    /** Whether the given columns are the inputs, in whatever order. */
    private boolean areOwnNames(Inputs inputs) {
      return given.size() == inputs.features().size()
          && Set.copyOf(given).equals(Set.copyOf(inputs.names()));
    }

    /**
     * Where nothing names them, a model finds its inputs by their names: if there is no vector, or
     * if the vector says that it holds other features.
     */
    private boolean hasRawColumns(StructType schema, Inputs inputs) {
      TableColumns table = ColumnNames.of(schema);
      return ColumnNames.find(schema, vector)
          .map(field -> Alignment.isForeign(field, inputs) && table.hasAll(inputs))
          .orElseGet(
              () ->
                  Arrays.stream(table.find(inputs))
                      .anyMatch(place -> place != TableColumns.ABSENT));
    }
  }

  /**
   * @param places those of the columns in the schema, or {@link TableColumns#ABSENT} for an input
   *     that is always missing
   * @param trained the width of each column, if those are known
   */
  static InputColumns of(
      StructType schema,
      int[] places,
      int[] trained,
      Inputs wanted,
      Optional<Offset> offset,
      Consumer<String> warnings) {
    List<Feature> inputs = wanted.features();
    StructField absent = DataTypes.createStructField(ABSENT, DataTypes.NullType, true);
    List<StructField> fields =
        Arrays.stream(places)
            .mapToObj(place -> place == TableColumns.ABSENT ? absent : schema.fields()[place])
            .toList();
    int[] widths = widths(fields, trained, inputs.size());
    List<FrameColumn> columns = new ArrayList<>();
    List<Alignment> alignments = new ArrayList<>();
    for (int c = 0, first = 0; c < widths.length; first += widths[c++]) {
      StructField field = fields.get(c);
      FrameColumn.Kind kind = FrameColumn.kindOf(field);
      alignments.add(Alignment.of(field, wanted.part(first, widths[c])));
      boolean isIndexed = !Slots.levels(field).isEmpty() && inputs.get(first).isCategorical();
      if (!kind.isList() && !isIndexed) {
        Reading reading = Reading.of(FrameColumn.valuesOf(field), wanted, first, warnings);
        kind = FrameColumn.kindFor(field, reading);
      }
      columns.add(new FrameColumn(field.name(), kind, c));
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

  /** The features' columns, and then the offset's. */
  private Stream<FrameColumn> all() {
    return Stream.concat(columns.stream(), Stream.ofNullable(offset).map(OffsetColumn::column));
  }

  /**
   * Refuses columns that {@code transform} would match with the model by their metadata, for a
   * caller that cannot count on having it.
   */
  void checkNeedsNoMetadata(Inputs inputs) {
    for (int c = 0, first = 0; c < widths.length; first += widths[c++]) {
      Inputs part = inputs.part(first, widths[c]);
      FrameColumn.Kind kind = columns.get(c).kind();
      boolean hasLevels =
          part.features().stream()
              .anyMatch(own -> !inputs.notations().get(own.name()).levels().isEmpty());
      if (!alignments.get(c).isIdentity()
          || (kind == FrameColumn.Kind.VECTOR && (hasLevels || Alignment.hasSlotNames(part)))
          || (kind == FrameColumn.Kind.NUMBER && hasLevels)) {
        throw new BadInputException(
            "SQL drops the names of the slots or levels of "
                + Names.quote(columns.get(c).name())
                + ", so they cannot be matched with the model's; give the raw columns "
                + Names.list(part.names())
                + ", or use transform");
      }
    }
  }

  /** The place of each column in a schema, or {@link TableColumns#ABSENT}. */
  int[] fieldsIn(StructType schema) {
    return all()
        .map(FrameColumn::name)
        .mapToInt(name -> name.equals(ABSENT) ? TableColumns.ABSENT : schema.fieldIndex(name))
        .toArray();
  }

  /** What {@link #struct} gives for one row, whose {@link #fieldsIn} are given. */
  org.apache.spark.sql.Row select(org.apache.spark.sql.Row source, int[] fields) {
    Object[] values = new Object[fields.length];
    for (int c = 0; c < fields.length; c++) {
      Object value = fields[c] == TableColumns.ABSENT ? null : source.get(fields[c]);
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
      if (columns.get(c).kind() == FrameColumn.Kind.NUMERAL) {
        row.add(
            first, value instanceof Double number && !number.isNaN() ? Numbers.text(number) : null);
      } else if (columns.get(c).kind() == FrameColumn.Kind.TEXT) {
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
                  : inputs.get(feature).isHashed() ? Numbers.text(value + 0.0) : "#" + value);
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
