package coppice.cli.table;

import coppice.base.message.Names;
import coppice.fit.formula.Design;
import coppice.local.TableRoles;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Notations;
import coppice.model.Offset;
import coppice.model.Schema;
import coppice.read.column.Inputs;
import coppice.table.Column;
import coppice.table.Header;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A table that a command reads: text files, or a frame of Parquet or ORC. */
public interface Source {
  /** A table's parts, with the features that they have and how those are written. */
  record Rows(Header header, Design design, Notations notations, Parts parts) {}

  /** What to call it in a message about its columns. */
  String describe();

  /** The columns; none for libsvm, which has every index. */
  List<String> names();

  boolean isLibsvm();

  /** Whether some column holds an array or a vector. */
  default boolean hasLists() {
    return false;
  }

  boolean hasHeader();

  /** The columns that are named as a writer's own numbers of the rows are. */
  List<String> indexNames();

  /**
   * The rows of a new fit, whose features and types follow from the table.
   *
   * @param mayLackLabels whether the user expects rows without a label
   */
  Rows forTraining(TableRoles roles, boolean mayLackLabels);

  /** The roles without some columns of indexes, unless the user has given those a role. */
  static TableRoles withoutIndexes(TableRoles roles, List<String> indexes, Consumer<String> notes) {
    List<String> unnamed =
        indexes.stream()
            .filter(
                name ->
                    !roles.named().contains(name)
                        && !roles.categorical().contains(name)
                        && !roles.numeric().contains(name))
            .toList();
    if (!unnamed.isEmpty()) {
      notes.accept(
          "left out, as it only numbers or names the rows: "
              + Names.list(unnamed)
              + "; --row-names false keeps it");
    }
    return roles.withIgnored(Stream.concat(roles.ignored().stream(), unnamed.stream()).toList());
  }

  /**
   * The rows for features that are known.
   *
   * @param textLabel whether labels are names of classes even where they look like numbers
   * @param wantsGroups whether to look for query groups where the roles name none
   */
  Parts like(
      Known known, TableRoles roles, boolean textLabel, boolean wantsGroups, boolean validation);

  /** The rows that {@link #forTraining} read have text labels. */
  boolean hasTextLabel();

  void predict(Prediction prediction);

  /**
   * The features that a model or a training table has.
   *
   * @param classes a model's, if it has any
   */
  record Known(Inputs expected, List<String> classes) {
    public static Known of(Rows rows) {
      List<Feature> inputs =
          rows.header.features().stream()
              .map(column -> new Feature(column.name(), column.type(), List.of()))
              .toList();
      return new Known(Inputs.of(inputs, rows.notations), List.of());
    }

    /** For a table that may have other names for the label and the offset than training had. */
    public static Known of(Model model, TableRoles roles) {
      Schema schema = model.schema();
      Notations notations =
          schema
              .notations()
              .renamed(
                  schema.labelColumns(),
                  roles.labels().size() == schema.labelColumns().size()
                      ? roles.labels()
                      : schema.labelColumns());
      return of(model.withSchema(schema.withNotations(notations)), roles.offset());
    }

    public static Known of(Model model, Optional<Offset> offset) {
      Schema schema = model.schema();

      Notations notations =
          schema.offset().isEmpty() || offset.isEmpty()
              ? schema.notations()
              : schema
                  .notations()
                  .renamed(List.of(schema.offset().get().column()), List.of(offset.get().column()));
      return new Known(
          new Inputs(
              schema.inputs(), notations, true, schema.dialect(), Inputs.of(model).optional()),
          schema.classes());
    }

    public List<Feature> inputs() {
      return expected.features();
    }

    public Header header(TableRoles roles) {
      return roles.header(
          inputs().stream().map(feature -> new Column(feature.name(), feature.type())).toList());
    }
  }
}
