package coppice.local;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.formula.Formula;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Offset;
import coppice.table.Column;
import coppice.table.Header;
import coppice.training.Folding;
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
 * What each column of a table is for, on the command line and on Spark. Immutable. The supported
 * {@code coppice.spark.ColumnRoles} wraps this, and describes each role.
 */
public final class TableRoles {
  private static final Pattern FORMULA_WORD = Pattern.compile("`[^`]*`|[\\p{L}\\p{N}_.]+");

  /** Empty if the rows need none. */
  private final List<String> labels;

  private @Nullable String slice;
  private @Nullable String formula;
  private @Nullable String weight;
  private @Nullable String group;
  private @Nullable String baseMargin;
  private @Nullable String exposure;
  private @Nullable String upperBound;
  private @Nullable String validation;

  /** A column that is read as one more feature only so that folds can go by it. */
  private @Nullable String foldColumn;

  private boolean foldsByTime;

  /** That of model_per, which is a feature even if those are listed without it. */
  private @Nullable String modelColumn;

  private List<String> features = List.of();
  private List<String> ignored = List.of();
  private List<String> categorical = List.of();
  private List<String> numeric = List.of();

  private TableRoles(List<String> labels) {
    this.labels = List.copyOf(labels);
  }

  /** Roles in which {@code column} is to be predicted from all the others. */
  public static TableRoles ofLabel(String column) {
    return ofLabels(List.of(column));
  }

  /** The same for several columns, or for none. */
  public static TableRoles ofLabels(List<String> columns) {
    return new TableRoles(columns);
  }

  /**
   * Roles by an R formula, such as {@code y ~ . - id + a:b}. Its dot stands for the columns without
   * another role.
   */
  public static TableRoles ofFormula(String formula) {
    return ofLabel(Formula.parse(formula).label()).with(copy -> copy.formula = formula);
  }

  private TableRoles with(Consumer<TableRoles> change) {
    TableRoles copy = new TableRoles(labels);
    copy.slice = slice;
    copy.formula = formula;
    copy.weight = weight;
    copy.group = group;
    copy.baseMargin = baseMargin;
    copy.exposure = exposure;
    copy.upperBound = upperBound;
    copy.validation = validation;
    copy.foldColumn = foldColumn;
    copy.foldsByTime = foldsByTime;
    copy.modelColumn = modelColumn;
    copy.features = features;
    copy.ignored = ignored;
    copy.categorical = categorical;
    copy.numeric = numeric;
    change.accept(copy);
    return copy;
  }

  public TableRoles withWeight(@Nullable String column) {
    return with(copy -> copy.weight = column);
  }

  public TableRoles withGroup(@Nullable String column) {
    return with(copy -> copy.group = column);
  }

  public TableRoles withBaseMargin(@Nullable String column) {
    return with(copy -> copy.baseMargin = column);
  }

  public TableRoles withExposure(@Nullable String column) {
    return with(copy -> copy.exposure = column);
  }

  public TableRoles withOffset(Optional<Offset> offset) {
    return withBaseMargin(offset.map(Offset::baseMargin).orElse(null))
        .withExposure(offset.map(Offset::exposure).orElse(null));
  }

  public TableRoles withUpperBound(@Nullable String column) {
    return with(copy -> copy.upperBound = column);
  }

  public TableRoles withValidation(@Nullable String column) {
    return with(copy -> copy.validation = column);
  }

  /** The column that an evaluation is sliced by, which may have another role too. */
  public TableRoles withSlice(@Nullable String column) {
    return with(copy -> copy.slice = column);
  }

  public Optional<String> slice() {
    return Optional.ofNullable(slice);
  }

  public TableRoles withFeatures(List<String> columns) {
    return with(copy -> copy.features = List.copyOf(columns));
  }

  public TableRoles withIgnored(List<String> columns) {
    return with(copy -> copy.ignored = List.copyOf(columns));
  }

  public TableRoles withCategorical(List<String> columns) {
    return with(copy -> copy.categorical = List.copyOf(columns));
  }

  public TableRoles withNumeric(List<String> columns) {
    return with(copy -> copy.numeric = List.copyOf(columns));
  }

  /**
   * If the folds go by a column that is no feature, these roles with it read as one more. That of
   * fold_column is never a feature, and that of model_per always.
   *
   * @param folding that of a cross-validation
   * @param columns the table's; none for libsvm
   */
  public TableRoles forFit(
      Parameters parameters, @Nullable Folding folding, List<String> columns, String table) {
    String per = parameters.get(ParameterTable.MODEL_PER);
    if (!per.isEmpty()
        && (ignored.contains(per)
            || withRoles().anyMatch(per::equals)
            || per.equals(parameters.get(ParameterTable.FOLD_COLUMN)))) {
      throw new BadInputException(
          "the column " + Names.quote(per) + " is given two roles; that of model_per is a feature");
    }
    return with(copy -> copy.modelColumn = columns.contains(per) ? per : null)
        .forFolds(parameters, folding, columns, table);
  }

  private TableRoles forFolds(
      Parameters parameters, @Nullable Folding folding, List<String> columns, String table) {
    Optional<Folding> named = Optional.ofNullable(folding).filter(own -> own.feature().isPresent());
    String value = parameters.get(ParameterTable.FOLD_COLUMN);
    String name =
        named
            .flatMap(Folding::feature)
            .orElse(value.isEmpty() ? parameters.get(ParameterTable.TIME_COLUMN) : value);
    boolean hides =
        columns.contains(name)
            ? !featuresAmong(columns, table).contains(name)
            : ignored.contains(name);
    if (!value.isEmpty() && !columns.isEmpty() && !columns.contains(value)) {
      throw new BadInputException(
          table + " has no column " + Names.quote(value) + Names.hint(value, columns));
    }
    return !hides && value.isEmpty()
        ? this
        : with(
            copy -> {
              copy.foldColumn = name;
              copy.foldsByTime = named.map(Folding::isByTime).orElse(value.isEmpty());
            });
  }

  /** Whether the listed features lack the column of model_per. */
  public boolean addsModelColumn() {
    return modelColumn != null && !features.isEmpty() && !features.contains(modelColumn);
  }

  /** Whether a column is among the features only so that the folds can go by it. */
  public boolean hasFoldColumn() {
    return foldColumn != null;
  }

  /** Whether that column is this one, and its values need no order. */
  public boolean groupsFolds(String name) {
    return isFoldColumn(name) && !foldsByTime;
  }

  /** Whether that column is this one. */
  public boolean isFoldColumn(String name) {
    return name.equals(foldColumn);
  }

  public List<String> numeric() {
    return numeric;
  }

  public List<String> ignored() {
    return ignored;
  }

  /** The one label, or the first. */
  public String label() {
    return labels.isEmpty() ? "" : labels.get(0);
  }

  public List<String> labels() {
    return labels;
  }

  public Optional<String> weight() {
    return Optional.ofNullable(weight);
  }

  public Optional<String> group() {
    return Optional.ofNullable(group);
  }

  public Optional<Offset> offset() {
    return Offset.of(baseMargin, exposure);
  }

  /** That of a table with these roles and features. */
  public Header header(List<Column> columns) {
    return new Header(columns, label(), group, baseMargin, upperBound, exposure).withLabels(labels);
  }

  public Optional<String> upperBound() {
    return Optional.ofNullable(upperBound);
  }

  public Optional<String> validation() {
    return Optional.ofNullable(validation);
  }

  public List<String> categorical() {
    return categorical;
  }

  private Stream<String> withRoles() {
    return Stream.concat(
        labels.stream(),
        Stream.of(weight, group, baseMargin, exposure, upperBound, validation)
            .filter(Objects::nonNull));
  }

  /** Every column that has a role by its name, and with a formula every word that may be one. */
  public List<String> named() {
    Stream<String> words =
        formula == null
            ? Stream.of()
            : FORMULA_WORD.matcher(formula).results().map(word -> word.group().replace("`", ""));
    return Stream.of(
            withRoles(),
            Stream.of(foldColumn, modelColumn, slice),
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
  public List<String> featuresAmong(List<String> columns, String table) {
    Set<String> known = new HashSet<>(columns);
    Set<String> taken = new HashSet<>();
    List<String> named = terms(columns).map(Formula.Terms::columns).orElse(features);
    for (String name :
        Stream.of(withRoles(), named.stream())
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
    if (named.isEmpty()) {
      return columns.stream()
          .filter(name -> isFoldColumn(name) || !(taken.contains(name) || ignored.contains(name)))
          .toList();
    }
    return Stream.concat(
            named.stream()
                .filter(
                    name -> !isFoldColumn(name) && (formula != null || !ignored.contains(name))),
            Stream.of(modelColumn, foldColumn).filter(Objects::nonNull))
        .distinct()
        .toList();
  }

  /** The formula's terms for a table that has these columns. */
  public Optional<Formula.Terms> terms(List<String> columns) {
    Set<String> others =
        Stream.of(withRoles(), Stream.of(foldColumn), ignored.stream())
            .flatMap(names -> names)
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
