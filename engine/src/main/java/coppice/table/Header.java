package coppice.table;

import coppice.base.message.Names;
import coppice.error.BadInputException;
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
 * @param labels the names of the columns that {@link Row#labels(double...)} come from, if there are
 *     several; else empty
 */
public record Header(
    List<Column> features,
    String label,
    @Nullable String groupColumn,
    @Nullable String baseMarginColumn,
    @Nullable String upperBoundColumn,
    @Nullable String exposureColumn,
    List<String> labels)
    implements Serializable {
  /** Checks that the names are unique. */
  public Header {
    features = List.copyOf(features);
    labels = List.copyOf(labels);
    if (labels.size() == 1 || Set.copyOf(labels).size() < labels.size()) {
      throw new BadInputException(
          "several labels must be two or more, with distinct names, but are " + Names.list(labels));
    }
    Offset.of(baseMarginColumn, exposureColumn);
    Set<String> seen = new HashSet<>();
    for (Column column : features) {
      if (!seen.add(column.name())) {
        throw new BadInputException(
            "two features are named " + Names.quote(column.name()) + "; rename one");
      }
    }
  }

  /** A header with one label. */
  public Header(
      List<Column> features,
      String label,
      @Nullable String groupColumn,
      @Nullable String baseMarginColumn,
      @Nullable String upperBoundColumn,
      @Nullable String exposureColumn) {
    this(
        features,
        label,
        groupColumn,
        baseMarginColumn,
        upperBoundColumn,
        exposureColumn,
        List.of());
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
        features,
        label,
        groupColumn,
        offset.baseMargin(),
        upperBoundColumn,
        offset.exposure(),
        labels);
  }

  /** This header with other features. */
  public Header withFeatures(List<Column> others) {
    return new Header(
        others, label, groupColumn, baseMarginColumn, upperBoundColumn, exposureColumn, labels);
  }

  /**
   * This header with one or more labels. Several have their names joined by commas as {@link
   * #label}.
   */
  public Header withLabels(List<String> names) {
    return new Header(
        features,
        String.join(",", names),
        groupColumn,
        baseMarginColumn,
        upperBoundColumn,
        exposureColumn,
        names.size() == 1 ? List.of() : names);
  }

  /** Number features named f0, f1, ... and a label named "label". */
  public static Header ofNumbers(int width) {
    return new Header(
        IntStream.range(0, width).mapToObj(f -> Column.number("f" + f)).toList(), "label");
  }
}
