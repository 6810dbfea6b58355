package coppice.cli;

import coppice.base.message.Names;
import coppice.cli.table.ColumnLists;
import coppice.cli.table.Source;
import coppice.error.BadInputException;
import coppice.fit.formula.Formula;
import coppice.local.TableRoles;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that fits a model, which say what each column is for. */
final class RoleOptions {
  @Option(
      names = "--label",
      paramLabel = "COLUMN",
      order = 1,
      description =
          "The column to predict, or several with commas. Without a header, columns are c0, c1, ...; a libsvm file needs none.")
  @Nullable String label;

  @Option(
      names = "--formula",
      paramLabel = "FORMULA",
      order = 1,
      description = "The label and the features as in R, such as 'y ~ . - id + a:b'.")
  @Nullable String formula;

  @Option(
      names = "--weight",
      paramLabel = "COLUMN",
      order = 5,
      description = "The column of row weights.")
  @Nullable String weight;

  @Option(names = "--weight-col", hidden = true)
  void weightCol(String column) {
    weight = column;
  }

  @Option(
      names = "--ignore",
      split = ",",
      paramLabel = "COLUMN",
      order = 8,
      description = "Columns to leave out.")
  List<String> ignored = new ArrayList<>();

  @Option(
      names = "--categorical",
      split = ",",
      paramLabel = "COLUMN",
      order = 9,
      description = "Columns of numbers to take as categories; the label may be one.")
  List<String> categorical = new ArrayList<>();

  @Option(
      names = "--numeric",
      split = ",",
      paramLabel = "COLUMN",
      order = 9,
      description = "Columns to take as numbers, although they have leading zeros or many words.")
  List<String> numeric = new ArrayList<>();

  Optional<String> label() {
    Optional<String> own = Optional.ofNullable(formula).map(text -> Formula.parse(text).label());
    if (label != null && own.isPresent() && !own.get().equals(label)) {
      throw new BadInputException(
          "--label is "
              + Names.quote(label)
              + ", but the formula's label is "
              + Names.quote(own.get()));
    }
    return own.or(() -> Optional.ofNullable(label));
  }

  /** The words that a header would have for it. */
  List<String> labelWords() {
    return label().stream()
        .flatMap(own -> Stream.concat(Stream.of(own), Stream.of(own.split(",", -1))))
        .distinct()
        .toList();
  }

  TableRoles roles(Source table) {
    if (label().isEmpty() && !table.isLibsvm()) {
      throw new BadInputException(
          "--label must name the column to predict; "
              + table.describe()
              + " has "
              + Names.list(table.names()));
    }
    TableRoles roles =
        formula != null
            ? TableRoles.ofFormula(formula)
            : TableRoles.ofLabels(
                label == null || (table.isLibsvm() && label.equals("c0"))
                    ? List.of("label")
                    : ColumnLists.resolve(label, table.names()));
    return roles
        .withWeight(weight)
        .withIgnored(ColumnLists.resolve(ignored, table.names()))
        .withCategorical(ColumnLists.resolve(categorical, table.names()))
        .withNumeric(ColumnLists.resolve(numeric, table.names()));
  }
}
