package coppice.table;

import coppice.error.BadInputException;
import coppice.message.Names;
import coppice.model.Offset;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The names and types of a table's columns.
 *
 * @param features in the order in which a {@link Row} numbers them
 * @param label the name of the column to predict
 * @param groupColumn the name of the column that {@link Row#group(long)} comes from
 * @param baseMarginColumn the name of the column that {@link Row#baseMargin(double...)} comes from
 * @param upperBoundColumn the name of the column that {@link Row#upperBound(double)} comes from
 * @param exposureColumn the name of the column that {@link Row#exposure(double)} comes from
 */
public record Header(
    List<Column> features,
    String label,
    @Nullable String groupColumn,
    @Nullable String baseMarginColumn,
    @Nullable String upperBoundColumn,
    @Nullable String exposureColumn)
    implements Serializable {
  /** Checks that the names are unique. */
  public Header {
    features = List.copyOf(features);
    Offset.of(baseMarginColumn, exposureColumn);
    Set<String> seen = new HashSet<>();
    for (Column column : features) {
      if (!seen.add(column.name())) {
        throw new BadInputException(
            "two features are named " + Names.quote(column.name()) + "; rename one");
      }
    }
  }

  /** A header that names no column of exposures. */
  public Header(
      List<Column> features,
      String label,
      @Nullable String groupColumn,
      @Nullable String baseMarginColumn,
      @Nullable String upperBoundColumn) {
    this(features, label, groupColumn, baseMarginColumn, upperBoundColumn, null);
  }

  /** A header that names no column of upper bounds. */
  public Header(
      List<Column> features,
      String label,
      @Nullable String groupColumn,
      @Nullable String baseMarginColumn) {
    this(features, label, groupColumn, baseMarginColumn, null);
  }

  /** A header that names no group or base margin column. */
  public Header(List<Column> features, String label) {
    this(features, label, null, null);
  }

  /** The column of base margins or of exposures. */
  public Optional<Offset> offset() {
    return Offset.of(baseMarginColumn, exposureColumn);
  }

  /** This header with that column. */
  public Header withOffset(Offset offset) {
    return new Header(
        features, label, groupColumn, offset.baseMargin(), upperBoundColumn, offset.exposure());
  }

  /** This header with other features. */
  public Header withFeatures(List<Column> others) {
    return new Header(
        others, label, groupColumn, baseMarginColumn, upperBoundColumn, exposureColumn);
  }

  /** Number features named f0, f1, ... and a label named "label". */
  public static Header ofNumbers(int width) {
    return new Header(
        IntStream.range(0, width).mapToObj(f -> Column.number("f" + f)).toList(), "label");
  }
}
