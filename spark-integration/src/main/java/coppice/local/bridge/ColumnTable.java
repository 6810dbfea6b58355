package coppice.local.bridge;

import coppice.error.BadInputException;
import coppice.model.Offset;
import coppice.read.column.ColumnKind;
import coppice.read.value.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table that Python builds over its own arrays: dense columns, or one sparse matrix. Its label,
 * weights and the like are further tables, each in a role.
 */
public final class ColumnTable {
  private static final String[] NO_LEVELS = {};

  /** Row r has the entries from {@code starts[r]} to {@code starts[r + 1]}, as in scipy's CSR. */
  record Sparse(NumpyArray starts, NumpyArray features, NumpyArray values, int width) {}

  private final int rows;
  private final List<ArrayColumn> columns = new ArrayList<>();
  private final Map<String, ColumnTable> roles = new HashMap<>();
  private List<String> names = List.of();
  private @Nullable Sparse sparse;

  public ColumnTable(int rows) {
    this.rows = rows;
  }

  /** Adds a column of numbers for each of a matrix's. */
  public void addMatrix(NumpyArray matrix, int width, boolean isRowMajor) {
    for (long c = 0; c < width; c++) {
      columns.add(
          new ArrayColumn(
              ColumnKind.NUMBERS,
              matrix,
              isRowMajor ? c : c * rows,
              isRowMajor ? width : 1,
              NO_LEVELS,
              null));
    }
  }

  /** Adds a column of the {@link ColumnKind} with this name. */
  public void addColumn(String kind, NumpyArray values, String[] levels) {
    columns.add(new ArrayColumn(ColumnKind.valueOf(kind), values, 0, 1, levels, null));
  }

  /** As {@link #addColumn}, with the parts of an {@link ArrayColumn.Categorical}. */
  public void addCategorical(
      String kind,
      NumpyArray values,
      String[] levels,
      NumpyArray codes,
      int count,
      boolean ordered) {
    columns.add(
        new ArrayColumn(
            ColumnKind.valueOf(kind),
            values,
            0,
            1,
            levels,
            new ArrayColumn.Categorical(codes, count, ordered)));
  }

  public void setSparse(NumpyArray starts, NumpyArray features, NumpyArray values, int width) {
    sparse = new Sparse(starts, features, values, width);
  }

  public void setNames(String[] given) {
    names = List.of(given);
  }

  /**
   * The role is the argument's name: y, sample_weight, qid, base_margin, exposure, upper_bound or
   * by.
   */
  public void setRole(String role, ColumnTable values) {
    if (values.rows != rows) {
      throw new BadInputException(
          "X has " + Numbers.count(rows, "row") + " but " + role + " has " + values.rows);
    } else if (values.columns.isEmpty()
        || (values.columns.size() > 1 && !role.equals("base_margin") && !role.equals("y"))) {
      throw new BadInputException(role + " has " + values.width() + " columns but must have one");
    }
    boolean needsNumbers =
        role.equals("y") ? values.columns.size() > 1 : !role.equals("qid") && !role.equals("by");
    if (needsNumbers && values.columns.stream().anyMatch(own -> own.kind() == ColumnKind.TEXT)) {
      throw new BadInputException(
          role
              + " must be numbers"
              + (role.equals("y") ? " or booleans, since it has several columns" : ""));
    }
    roles.put(role, values);
  }

  int rows() {
    return rows;
  }

  int width() {
    return sparse != null ? sparse.width : columns.size();
  }

  /** Whether it has no names, not even numbers. */
  boolean isArray() {
    return names.isEmpty();
  }

  List<String> names() {
    return names;
  }

  /** Empty if the table is sparse. */
  List<ArrayColumn> columns() {
    return columns;
  }

  @Nullable Sparse sparse() {
    return sparse;
  }

  /** The columns in a role; none if it was not given. */
  List<ArrayColumn> role(String role) {
    return Optional.ofNullable(roles.get(role)).map(ColumnTable::columns).orElse(List.of());
  }

  /** Those of y's columns, with a number for each if it has none. */
  List<String> labelNames() {
    ColumnTable labels = roles.get("y");
    return labels == null || labels.columns.size() == 1
        ? List.of(nameOf("y", "label").orElse("label"))
        : labels.isArray()
            ? IntStream.range(0, labels.columns.size()).mapToObj(k -> "label" + k).toList()
            : labels.names;
  }

  Optional<Offset> offset() {
    return Offset.of(
        nameOf("base_margin", "base_margin").orElse(null),
        nameOf("exposure", "exposure").orElse(null));
  }

  /** What Python calls the column in a role, or else {@code fallback}; empty if there is none. */
  Optional<String> nameOf(String role, String fallback) {
    return Optional.ofNullable(roles.get(role))
        .map(values -> values.names.size() == 1 ? values.names.get(0) : fallback);
  }
}
