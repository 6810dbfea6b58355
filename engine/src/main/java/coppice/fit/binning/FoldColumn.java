package coppice.fit.binning;

import coppice.base.math.Hash;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.FeatureType;
import coppice.read.decode.RawValues;
import coppice.read.value.MissingMarker;
import coppice.read.value.Numbers;
import coppice.table.Column;
import coppice.table.Row;
import java.io.Serializable;

/**
 * The column that folds go by. It gives each row a place: its time, or a hash of its value. A row
 * that lacks its time counts as the earliest.
 *
 * @param feature its position in the raw rows
 * @param role what it is beside that
 */
public record FoldColumn(Column column, int feature, boolean byTime, Role role)
    implements Serializable {
  public enum Role {
    /** A feature that the user has named. */
    FEATURE,
    /** No feature: {@link RowScan} takes it out of the rows, so the fit's header lacks it. */
    HIDDEN,
    /** A feature that the automatic mode has found, and that its folds may go by. */
    FOUND,
    /**
     * A running number that tells copies of a row apart. A place is a hash of all the other inputs.
     */
    IGNORED
  }

  /** The place of a row that {@link RowScan} has handed on. */
  public double placeOf(Row row, RowScan.Rules rules) {
    return switch (role) {
      case HIDDEN -> row.place();
      case IGNORED ->
          Hash.uniform(
              Hash.mix(
                  rules.hash.sumOfEntries(row, rules.inputs().size())
                      - rules.hash.ofEntry(row, row.entryOf(feature))));
      default -> read(row, rules.missing);
    };
  }

  double read(Row row, MissingMarker missing) {
    int entry = row.entryOf(feature);
    boolean isText = column.type() == FeatureType.TEXT;
    String text = isText && entry >= 0 ? RawValues.text(row, entry, column.name()) : null;
    double number = isText || entry < 0 ? 0 : RawValues.number(row, entry, column.name());
    if (!(isText ? text == null : missing.matches(number))) {
      return byTime
          ? number + 0.0
          : Hash.uniform(Hash.mix(text == null ? Numbers.key(number) : Hash.of(text)));
    } else if (byTime || row.isValidation()) {
      return -Double.MAX_VALUE;
    }
    throw new BadInputException(Names.quote(column.name()) + " is missing, so the row has no fold");
  }
}
