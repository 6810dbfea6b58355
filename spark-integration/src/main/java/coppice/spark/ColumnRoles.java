package coppice.spark;

import coppice.base.Internal;
import coppice.base.Names;
import coppice.error.BadInputException;
import coppice.formula.Formula;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What each column of a table is for. Every column without a role is a feature, unless the features
 * are named. Immutable: each {@code with} returns a new value.
 */
public final class ColumnRoles {
  private static final Pattern FORMULA_WORD = Pattern.compile("`[^`]*`|[\\p{L}\\p{N}_.]+");

  private final String label;
  private @Nullable String formula;
  private @Nullable String weight;
  private @Nullable String group;
  private @Nullable String baseMargin;
  private @Nullable String upperBound;
  private @Nullable String validation;
  private List<String> features = List.of();
  private List<String> ignored = List.of();
  private List<String> categorical = List.of();
  private List<String> numeric = List.of();

  private ColumnRoles(String label) {
    this.label = label;
  }

  /** Roles in which {@code column} is to be predicted from all the others. */
  public static ColumnRoles ofLabel(String column) {
    return new ColumnRoles(column);
  }

  /**
   * Roles by an R formula, such as {@code y ~ . - id + a:b}. Its dot stands for the columns without
   * another role.
   */
  public static ColumnRoles ofFormula(String formula) {
    return new ColumnRoles(Formula.parse(formula).label()).with(copy -> copy.formula = formula);
  }

  private ColumnRoles with(Consumer<ColumnRoles> change) {
    ColumnRoles copy = new ColumnRoles(label);
    copy.formula = formula;
    copy.weight = weight;
    copy.group = group;
    copy.baseMargin = baseMargin;
    copy.upperBound = upperBound;
    copy.validation = validation;
    copy.features = features;
    copy.ignored = ignored;
    copy.categorical = categorical;
    copy.numeric = numeric;
    change.accept(copy);
    return copy;
  }

  /** Takes each row's weight from this column. */
  public ColumnRoles withWeight(@Nullable String column) {
    return with(copy -> copy.weight = column);
  }

  /** Takes each row's query, for ranking, from this column of any type. */
  public ColumnRoles withGroup(@Nullable String column) {
    return with(copy -> copy.group = column);
  }

  /** Takes the margin that each row starts from, such as a log exposure, from this column. */
  public ColumnRoles withBaseMargin(@Nullable String column) {
    return with(copy -> copy.baseMargin = column);
  }

  /**
   * For survival:aft, takes the latest time of each row's event from this column, and the label as
   * the earliest. A missing or infinite value means that the event had not come.
   */
  public ColumnRoles withUpperBound(@Nullable String column) {
    return with(copy -> copy.upperBound = column);
  }

  /** Validates on the rows in which this column is true or 1, and trains on the others. */
  public ColumnRoles withValidation(@Nullable String column) {
    return with(copy -> copy.validation = column);
  }

  /** Takes only these columns as features, in this order. */
  public ColumnRoles withFeatures(List<String> columns) {
    return with(copy -> copy.features = List.copyOf(columns));
  }

  /** Leaves these columns out. */
  public ColumnRoles withIgnored(List<String> columns) {
    return with(copy -> copy.ignored = List.copyOf(columns));
  }

  /** Takes the numbers of these features as category codes. */
  public ColumnRoles withCategorical(List<String> columns) {
    return with(copy -> copy.categorical = List.copyOf(columns));
  }

  /**
   * Takes these features as ordered numbers, whatever their leading zeros or their metadata
   * suggest.
   */
  public ColumnRoles withNumeric(List<String> columns) {
    return with(copy -> copy.numeric = List.copyOf(columns));
  }

  /** The features that are ordered numbers in any case. */
  public List<String> numeric() {
    return numeric;
  }

  /** The columns that are left out. */
  @Internal
  public List<String> ignored() {
    return ignored;
  }

  /** The column to predict. */
  public String label() {
    return label;
  }

  /** The column of weights. */
  public Optional<String> weight() {
    return Optional.ofNullable(weight);
  }

  /** The column of queries. */
  public Optional<String> group() {
    return Optional.ofNullable(group);
  }

  /** The column of base margins. */
  public Optional<String> baseMargin() {
    return Optional.ofNullable(baseMargin);
  }

  /** The column of upper bounds. */
  public Optional<String> upperBound() {
    return Optional.ofNullable(upperBound);
  }

  /** The column that marks validation rows. */
  public Optional<String> validation() {
    return Optional.ofNullable(validation);
  }

  /** The features whose numbers are category codes. */
  public List<String> categorical() {
    return categorical;
  }

  /** Every column that has a role by its name, and with a formula every word that may be one. */
  @Internal
  public List<String> named() {
    Stream<String> words =
        formula == null
            ? Stream.of()
            : FORMULA_WORD.matcher(formula).results().map(word -> word.group().replace("`", ""));
    return Stream.of(
            Stream.of(label, weight, group, baseMargin, upperBound, validation),
            features.stream(),
            ignored.stream(),
            words)
        .flatMap(names -> names)
        .filter(Objects::nonNull)
        .toList();
  }

  /**
   * The feature columns of a table that has {@code columns}.
   *
   * @param table what to call the table in a message
   * @throws BadInputException if a named column is absent or has two roles
   */
  @Internal
  public List<String> featuresAmong(List<String> columns, String table) {
    Set<String> known = new HashSet<>(columns);
    Set<String> taken = new HashSet<>();
    List<String> named = terms(columns).map(Formula.Terms::columns).orElse(features);
    for (String name :
        Stream.of(
                Stream.of(label, weight, group, baseMargin, upperBound, validation), named.stream())
            .flatMap(names -> names)
            .filter(Objects::nonNull)
            .toList()) {
      if (!taken.add(name)) {
        throw new BadInputException("the column " + Names.quote(name) + " is given two roles");
      }
    }
    for (String name : Stream.concat(taken.stream().sorted(), ignored.stream()).toList()) {
      if (!known.contains(name)) {
        throw new BadInputException(
            table + " has no column " + Names.quote(name) + Names.hint(name, columns));
      }
    }
    Stream<String> chosen =
        named.isEmpty() ? columns.stream().filter(name -> !taken.contains(name)) : named.stream();
    return chosen.filter(name -> formula != null || !ignored.contains(name)).toList();
  }

  /** The formula's terms for a table that has these columns. */
  @Internal
  public Optional<Formula.Terms> terms(List<String> columns) {
    Set<String> others =
        Stream.concat(
                Stream.of(label, weight, group, baseMargin, upperBound, validation),
                ignored.stream())
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    return Optional.ofNullable(formula)
        .map(
            text ->
                Formula.parse(text)
                    .terms(
                        columns, columns.stream().filter(name -> !others.contains(name)).toList()));
  }
}
