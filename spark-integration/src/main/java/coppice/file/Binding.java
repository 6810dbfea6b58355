package coppice.file;

import coppice.base.Names;
import coppice.base.Numbers;
import coppice.error.BadInputException;
import coppice.model.FeatureType;
import coppice.table.Column;
import coppice.table.Row;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Which columns of a file fill which parts of a row. An index of -1 means that there is none. */
public final class Binding implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The names of the columns that are not features; null where there is none.
   *
   * @param textLabel whether labels are names of classes even where they look like numbers
   */
  public record Roles(
      @Nullable String label,
      boolean textLabel,
      @Nullable String weight,
      @Nullable String group,
      @Nullable String baseMargin,
      @Nullable String validation) {}

  private final Layout layout;
  private final List<Column> features;

  /** By feature. */
  private final int[] columns;

  private final boolean[] isText;
  private final int label;
  private final boolean textLabel;
  private final int weight;
  private final int group;
  private final int baseMargin;
  private final int validation;

  public Binding(Layout layout, List<Column> features, Roles roles) {
    this.layout = layout;
    this.features = features;
    ToIntFunction<@Nullable String> find = finder(layout);
    columns = features.stream().map(Column::name).mapToInt(find).toArray();
    isText = new boolean[columns.length];
    for (int f = 0; f < columns.length; f++) {
      isText[f] = features.get(f).type() == FeatureType.TEXT;
      if (layout.isLibsvm() && f > 0 && columns[f] < columns[f - 1]) {
        throw new BadInputException(
            layout.describe()
                + " cannot fill a model whose features are not in the order of their indices");
      }
    }
    label = find.applyAsInt(roles.label());
    textLabel = roles.textLabel();
    weight = find.applyAsInt(roles.weight());
    group = find.applyAsInt(roles.group());
    baseMargin = find.applyAsInt(roles.baseMargin());
    validation = find.applyAsInt(roles.validation());
  }

  /** Gives the column with a name, or -1 for null, and refuses a name that the file lacks. */
  public static ToIntFunction<@Nullable String> finder(Layout layout) {
    Map<String, Integer> byName = new HashMap<>();
    layout.names().forEach(name -> byName.put(name, byName.size()));
    return name -> {
      int column = name == null ? -1 : layout.column(name, byName);
      if (name != null && column < 0) {
        throw new BadInputException(
            layout.describe()
                + " has no column "
                + Names.quote(name)
                + Names.hint(name, layout.names(4)));
      }
      return column;
    };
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
    int labelCell = label < 0 ? -1 : record.cell(label);
    if (labelCell >= 0 && !record.isMissing(labelCell)) {
      double number = textLabel ? Double.NaN : record.number(labelCell);
      if (Double.isNaN(number)) {
        row.label(record.text(labelCell));
      } else {
        row.label(number);
      }
    }
    if (weight >= 0) {
      row.weight(number(record, weight, "weight"));
    }
    if (group >= 0) {
      row.group(text(record, group, "group"));
    }
    if (baseMargin >= 0) {
      row.baseMargin(Numbers.parse(text(record, baseMargin, "base margin")));
      if (!Double.isFinite(row.baseMargin()[0])) {
        throw new BadInputException(
            "the base margin is "
                + Names.quote(text(record, baseMargin, "base margin"))
                + ", not a finite number");
      }
    }
    if (validation >= 0) {
      row.validation(isTrue(text(record, validation, "validation indicator")));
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
    if (isText[feature]) {
      row.add(feature, record.isMissing(cell) ? null : record.text(cell));
      return;
    }
    double number = record.number(cell);
    if (Double.isNaN(number) && !record.isMissing(cell)) {
      throw new BadInputException(
          "the feature "
              + Names.quote(features.get(feature).name())
              + " takes numbers but is "
              + Names.quote(record.text(cell)));
    }
    row.add(feature, number);
  }

  private static double number(Records record, int column, String role) {
    int cell = record.cell(column);
    double number = cell < 0 ? 0 : record.number(cell);
    if (Double.isNaN(number) && !record.isMissing(cell)) {
      throw new BadInputException(
          "the " + role + " is " + Names.quote(record.text(cell)) + ", not a number");
    }
    return number;
  }

  private static String text(Records record, int column, String role) {
    int cell = record.cell(column);
    if (cell < 0 ? column < LibsvmRecords.FIRST_FEATURE : record.isMissing(cell)) {
      throw new BadInputException("the " + role + " is missing");
    }
    return cell < 0 ? "0" : record.text(cell);
  }

  private static boolean isTrue(String mark) {
    return switch (mark.toLowerCase(Locale.ROOT)) {
      case "1", "1.0", "true", "yes" -> true;
      case "0", "0.0", "false", "no" -> false;
      default ->
          throw new BadInputException(
              "the validation indicator is "
                  + Names.quote(mark)
                  + " but must be true, false, 1 or 0");
    };
  }
}
