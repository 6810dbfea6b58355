package coppice.cli;

import coppice.error.BadInputException;
import coppice.formula.Design;
import coppice.local.TableRoles;
import coppice.message.Names;
import coppice.model.Dialect;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.table.Header;
import coppice.value.Numbers;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A model's columns as a table has them. */
final class ModelColumns {
  private ModelColumns() {}

  /**
   * An imported model with its features named as the file's columns are. A model with no names
   * takes the first columns, and so does any in a libsvm file.
   *
   * @param others the columns that are known to be no features
   */
  static Model named(Model model, Source table, Collection<String> others, Consumer<String> notes) {
    Schema schema = model.schema();
    List<String> names = schema.inputNames();
    Set<String> present = Set.copyOf(table.names());
    if ((schema.dialect() == Dialect.COPPICE && schema.named()) || present.containsAll(names)) {
      return model;
    } else if (table.isLibsvm()) {
      return model.withSchema(
          schema.withInputNames(IntStream.range(0, names.size()).mapToObj(f -> "f" + f).toList()));
    } else if (schema.dialect() == Dialect.BOOSTED_TREES) {
      // Its own files have no header, and the label first.
      return model.withSchema(
          schema.withInputNames(
              IntStream.range(0, names.size())
                  .mapToObj(
                      f ->
                          !table.hasHeader()
                              ? "c" + (f + 1)
                              : present.contains(names.get(f))
                                  ? names.get(f)
                                  : names.get(f).replaceFirst("\\$$", ""))
                  .toList()));
    } else if (schema.named() || table instanceof FrameSource frame && frame.hasLists()) {
      return model;
    }
    List<String> columns = table.names().stream().filter(name -> !others.contains(name)).toList();
    List<String> data =
        columns.stream().filter(name -> !table.indexNames().contains(name)).toList();
    if (columns.size() < names.size()) {
      throw new BadInputException(
          "the model has "
              + Numbers.count(names.size(), "feature")
              + " without names, but "
              + table.describe()
              + " has only "
              + Numbers.count(columns.size(), "column")
              + " for them");
    }
    List<String> first = (data.size() < names.size() ? columns : data).subList(0, names.size());
    notes.accept(
        "the model's features have no names, so it takes the columns " + Names.list(first));
    return model.withSchema(schema.withInputNames(first));
  }

  /** The rows of a fit that continues a model, which decides the features. */
  static Source.Rows continued(Model model, Source table, TableRoles roles) {
    List<String> known = model.schema().inputNames();
    List<String> names =
        table.isLibsvm() || (table instanceof FrameSource frame && frame.hasLists())
            ? known
            : roles.featuresAmong(table.names(), table.describe());
    List<String> extra =
        names.stream()
            .filter(name -> !known.contains(name) && !table.indexNames().contains(name))
            .toList();
    List<String> lacking = known.stream().filter(name -> !names.contains(name)).toList();
    if (!extra.isEmpty() || !lacking.isEmpty()) {
      throw new BadInputException(
          "the initial model has other features: "
              + (extra.isEmpty()
                  ? table.describe() + " lacks " + Names.list(lacking)
                  : "it lacks "
                      + Names.list(extra)
                      + " of "
                      + table.describe()
                      + "; --ignore leaves columns out"));
    }
    Source.Known features = Source.Known.of(model, roles);
    Header header = features.header(roles);
    Design design =
        roles
            .terms(table.names())
            .map(terms -> Design.of(terms, header.features(), name -> List.of(known.indexOf(name))))
            .orElse(Design.PLAIN);
    return new Source.Rows(
        header,
        design,
        model.schema().notations(),
        table.like(features, roles, hasTextLabel(model), true, false));
  }

  /**
   * Whether the model's classes are not simply numbers, so that labels must be compared as text.
   */
  static boolean hasTextLabel(Model model) {
    return model.schema().classes().stream()
        .anyMatch(name -> !Numbers.text(Numbers.parse(name)).equals(name));
  }
}
