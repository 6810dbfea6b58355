package coppice.spark;

import coppice.local.TableRoles;
import coppice.model.Offset;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What each column of a table is for. Every column without a role is a feature, unless the features
 * are named. Immutable: each {@code with} returns a new value.
 */
public final class ColumnRoles {
  private final TableRoles roles;

  private ColumnRoles(TableRoles roles) {
    this.roles = roles;
  }

  /** Roles in which {@code column} is to be predicted from all the others. */
  public static ColumnRoles ofLabel(String column) {
    return new ColumnRoles(TableRoles.ofLabel(column));
  }

  /** Roles in which these columns are to be predicted, by one model, from all the others. */
  public static ColumnRoles ofLabels(List<String> columns) {
    return new ColumnRoles(TableRoles.ofLabels(columns));
  }

  /**
   * Roles by an R formula, such as {@code y ~ . - id + a:b}. Its dot stands for the columns without
   * another role.
   */
  public static ColumnRoles ofFormula(String formula) {
    return new ColumnRoles(TableRoles.ofFormula(formula));
  }

  /** Takes each row's weight from this column. */
  public ColumnRoles withWeight(@Nullable String column) {
    return new ColumnRoles(roles.withWeight(column));
  }

  /** Takes each row's query, for ranking, from this column of any type. */
  public ColumnRoles withGroup(@Nullable String column) {
    return new ColumnRoles(roles.withGroup(column));
  }

  /** Takes the logarithm of this column as each row's offset. */
  public ColumnRoles withExposure(@Nullable String column) {
    return new ColumnRoles(roles.withExposure(column));
  }

  /** Takes each row's offset, which is added to its margin, from this column. */
  public ColumnRoles withBaseMargin(@Nullable String column) {
    return new ColumnRoles(roles.withBaseMargin(column));
  }

  /**
   * For survival:aft, takes the latest time of each row's event from this column, and the label as
   * the earliest. A missing or infinite value means that the event had not come.
   */
  public ColumnRoles withUpperBound(@Nullable String column) {
    return new ColumnRoles(roles.withUpperBound(column));
  }

  /** Validates on the rows in which this column is true or 1, and trains on the others. */
  public ColumnRoles withValidation(@Nullable String column) {
    return new ColumnRoles(roles.withValidation(column));
  }

  /** Takes only these columns as features, in this order. */
  public ColumnRoles withFeatures(List<String> columns) {
    return new ColumnRoles(roles.withFeatures(columns));
  }

  /** Leaves these columns out. */
  public ColumnRoles withIgnored(List<String> columns) {
    return new ColumnRoles(roles.withIgnored(columns));
  }

  /** Takes the numbers of these features as category codes. */
  public ColumnRoles withCategorical(List<String> columns) {
    return new ColumnRoles(roles.withCategorical(columns));
  }

  /**
   * Takes these features as ordered numbers, whatever their leading zeros or their metadata
   * suggest.
   */
  public ColumnRoles withNumeric(List<String> columns) {
    return new ColumnRoles(roles.withNumeric(columns));
  }

  /** The features that are ordered numbers in any case. */
  public List<String> numeric() {
    return roles.numeric();
  }

  /** The column to predict. */
  public String label() {
    return roles.label();
  }

  /** The column of weights. */
  public Optional<String> weight() {
    return roles.weight();
  }

  /** The column of queries. */
  public Optional<String> group() {
    return roles.group();
  }

  /** The column of base margins. */
  public Optional<String> baseMargin() {
    return roles.offset().map(Offset::baseMargin);
  }

  /** The column of exposures. */
  public Optional<String> exposure() {
    return roles.offset().map(Offset::exposure);
  }

  /** The column of upper bounds. */
  public Optional<String> upperBound() {
    return roles.upperBound();
  }

  /** The column that marks validation rows. */
  public Optional<String> validation() {
    return roles.validation();
  }

  /** The features whose numbers are category codes. */
  public List<String> categorical() {
    return roles.categorical();
  }

  TableRoles unwrap() {
    return roles;
  }
}
