package coppice.local.file;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.FeatureType;
import coppice.model.Offset;
import coppice.read.value.Booleans;
import coppice.table.Row;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Which columns of a file fill which parts of a row. */
public final class Binding implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A column, and how it is read. */
  public record Field(String name, CellReader reader) implements Serializable {
    /** A feature that no column fills. */
    public static final Field ABSENT = new Field("", CellReader.PLAIN);
  }

  /** The column of offsets. */
  public record OffsetField(Field field, Offset offset) implements Serializable {}

  /** The columns that are not features; null where there is none. */
  public record Roles(
      List<Field> labels,
      @Nullable Field weight,
      @Nullable String group,
      @Nullable OffsetField offset,
      @Nullable Field upperBound,
      @Nullable String validation,
      @Nullable String slice)
      implements Serializable {
    /** Those of rows that are only scored. */
    public static Roles ofOffset(@Nullable OffsetField offset) {
      return new Roles(List.of(), null, null, offset, null, null, null);
    }

    public @Nullable Field offsetField() {
      return offset == null ? null : offset.field;
    }
  }

  private final Layout layout;
  private final Roles roles;

  /** By feature. An index of -1 means that there is no column. */
  private final int[] columns;

  private final CellReader[] readers;
  private final String[] subjects;
  private final int[] labels;
  private final int slice;
  private final int weight;
  private final int group;
  private final int offset;
  private final int upperBound;
  private final int validation;

  public Binding(Layout layout, List<Field> features, Roles roles) {
    this.layout = layout;
    this.roles = roles;
    ToIntFunction<String> find = layout.strictFinder();
    columns =
        features.stream()
            .mapToInt(field -> field.equals(Field.ABSENT) ? -1 : find.applyAsInt(field.name))
            .toArray();
    readers = features.stream().map(Field::reader).toArray(CellReader[]::new);
    subjects = features.stream().map(field -> subject(field.name)).toArray(String[]::new);
    Map<Integer, String> taken = new HashMap<>();
    for (int f = 0; f < columns.length; f++) {
      if (layout.isLibsvm() && f > 0 && columns[f] < columns[f - 1]) {
        throw new BadInputException(
            layout.describe()
                + " cannot fill a model whose features are not in the order of their indices");
      }
      String other =
          columns[f] < 0 || layout.isLibsvm() ? null : taken.put(columns[f], features.get(f).name);
      if (other != null) {
        throw new BadInputException(
            layout.describe()
                + " has one column for both "
                + Names.quote(other)
                + " and "
                + Names.quote(features.get(f).name));
      }
    }
    labels = roles.labels.stream().map(Field::name).mapToInt(find).toArray();
    slice = roles.slice == null ? -1 : find.applyAsInt(roles.slice);
    weight = roles.weight == null ? -1 : find.applyAsInt(roles.weight.name);
    group = roles.group == null ? -1 : find.applyAsInt(roles.group);
    offset = roles.offset == null ? -1 : find.applyAsInt(roles.offset.field.name);
    upperBound = roles.upperBound == null ? -1 : find.applyAsInt(roles.upperBound.name);
    validation = roles.validation == null ? -1 : find.applyAsInt(roles.validation);
  }

  /** What a message calls a feature. */
  public static String subject(String feature) {
    return "the feature " + Names.quote(feature);
  }

  /** Fills an empty row from the latest record. */
  public void fill(Records record, Row row) {
    layout.checkWidth(record);
    if (layout.isLibsvm()) {
      addStored(record, row);
    } else {
      for (int f = 0; f < columns.length; f++) {
        addFeature(record, columns[f], f, row);
      }
    }
    fillLabels(record, row);
    if (slice >= 0) {
      row.slice(
          record.cell(slice) < 0
              ? (layout.isLibsvm() ? "0" : null)
              : record.isMissing(record.cell(slice)) ? null : record.text(record.cell(slice)));
    }
    if (roles.weight != null) {
      row.weight(number(record, weight, roles.weight, "the weight"));
    }
    if (group >= 0) {
      row.group(text(record, group, "group"));
    }
    if (roles.offset != null) {
      Offset role = roles.offset.offset;
      row.baseMargin(role.margin(number(record, offset, roles.offset.field, role.role())));
    }
    if (roles.upperBound != null) {
      double time = number(record, upperBound, roles.upperBound, "the upper bound");
      row.upperBound(Double.isNaN(time) ? Double.POSITIVE_INFINITY : time);
    }
    if (validation >= 0) {
      String mark = text(record, validation, "validation indicator");
      row.validation(
          Booleans.of(mark)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "the validation indicator is "
                              + Names.quote(mark)
                              + " but must be true, false, 1 or 0")));
    }
  }

  private void fillLabels(Records record, Row row) {
    if (labels.length > 1) {
      double[] values = new double[labels.length];
      for (int k = 0; k < values.length; k++) {
        values[k] =
            record.cell(labels[k]) < 0
                ? Double.NaN
                : roles.labels.get(k).reader.number(record, record.cell(labels[k]), "a label");
      }
      row.labels(values);
    } else if (labels.length == 1 && record.cell(labels[0]) >= 0) {
      CellReader reader = roles.labels.get(0).reader;
      layout.checkReaches(record, labels[0]);
      if (reader.type() == FeatureType.TEXT) {
        row.label(reader.text(record, record.cell(labels[0])));
      } else {
        row.label(reader.number(record, record.cell(labels[0]), "the label"));
      }
    }
  }

  /** A libsvm record's cells; those of columns that are no features are passed over. */
  private void addStored(Records record, Row row) {
    for (int cell = 0; cell < record.size(); cell++) {
      int guess = record.column(cell) - LibsvmRecords.FIRST_FEATURE;
      int feature =
          guess >= 0 && guess < columns.length && columns[guess] == record.column(cell)
              ? guess
              : Arrays.binarySearch(columns, record.column(cell));
      if (feature >= 0) {
        addFeature(record, cell, feature, row);
      }
    }
  }

  private void addFeature(Records record, int cell, int feature, Row row) {
    if (cell < 0) {
      row.add(feature, Double.NaN);
    } else if (readers[feature].type() == FeatureType.TEXT) {
      row.add(feature, readers[feature].text(record, cell));
    } else {
      row.add(feature, readers[feature].number(record, cell, subjects[feature]));
    }
  }

  private static double number(Records record, int column, Field field, String role) {
    return record.cell(column) < 0 ? 0 : field.reader.number(record, record.cell(column), role);
  }

  private static String text(Records record, int column, String role) {
    int cell = record.cell(column);
    if (cell < 0 ? column < LibsvmRecords.FIRST_FEATURE : record.isMissing(cell)) {
      throw new BadInputException("the " + role + " is missing");
    }
    return cell < 0 ? "0" : record.text(cell);
  }
}
