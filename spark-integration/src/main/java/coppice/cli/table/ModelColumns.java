package coppice.cli.table;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.formula.Design;
import coppice.local.TableRoles;
import coppice.model.Coding;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.read.column.ArrayCodes;
import coppice.read.column.Inputs;
import coppice.read.column.TableColumns;
import coppice.read.value.Numbers;
import coppice.table.Header;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model's columns as a table has them. */
public final class ModelColumns {
  private ModelColumns() {}

  /**
   * The model with its features named as the file's columns are. An imported model with no names
   * takes the first columns, and so does any imported one in a libsvm file, which is a plain array.
   *
   * @param others the columns that are known to be no features
   */
  public static Model named(
      Model model, Source table, Collection<String> others, Consumer<String> notes) {
    Inputs inputs = Inputs.of(model);
    List<String> names = inputs.names();
    TableColumns columns = new TableColumns(table.describe(), table.names(), false);
    noteBareCodes(inputs, table, notes);
    if (table.isLibsvm()) {
      return inputs.dialect() == Dialect.COPPICE && inputs.named()
          ? model
          : renamed(ArrayCodes.of(model), f -> "f" + f);
    } else if (inputs.dialect() == Dialect.BOOSTED_TREES && !table.hasHeader()) {
      // Its own files have the label first.
      return renamed(model, f -> "c" + (f + 1));
    } else if (table.hasLists()) {
      return model;
    } else if (inputs.named() || !columns.goesByPosition(inputs)) {
      int[] places = columns.require(inputs);
      ToIntFunction<String> reader = Names.finder(table.names());
      IntPredicate keepsName =
          f -> places[f] == TableColumns.ABSENT || reader.applyAsInt(names.get(f)) == places[f];
      return IntStream.range(0, places.length).allMatch(keepsName)
          ? model
          : renamed(model, f -> keepsName.test(f) ? names.get(f) : table.names().get(places[f]));
    }
    List<String> withIndexes = Stream.concat(others.stream(), table.indexNames().stream()).toList();
    long data = table.names().stream().filter(name -> !withIndexes.contains(name)).count();
    int[] places = columns.match(inputs, data < names.size() ? others : withIndexes, true);
    Model named = renamed(model, f -> table.names().get(places[f]));
    notes.accept(
        "the model's features have no names, so it takes the columns "
            + Names.list(named.schema().inputNames()));
    return named;
  }

  private static Model renamed(Model model, IntFunction<String> names) {
    Schema schema = model.schema();
    return model.withSchema(
        schema.withInputNames(IntStream.range(0, schema.inputs().size()).mapToObj(names).toList()));
  }

  /** A file that pandas wrote has a categorical's values, which such a model has never seen. */
  private static void noteBareCodes(Inputs inputs, Source table, Consumer<String> notes) {
    List<String> coded =
        inputs.features().stream()
            .filter(own -> own.coding() == Coding.BARE)
            .map(Feature::name)
            .toList();
    if (!coded.isEmpty() && !table.isLibsvm()) {
      notes.accept(
          "the model does not store the categories of "
              + Names.list(coded)
              + ", so the table must hold their codes, which for a categorical of pandas are its cat.codes");
    }
  }

  /** The rows of a fit that continues a model, which decides the features. */
  public static Source.Rows continued(Model model, Source table, TableRoles roles) {
    List<String> known = model.schema().inputNames();
    List<String> names =
        table.isLibsvm() || table.hasLists()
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
  public static boolean hasTextLabel(Model model) {
    return model.schema().classes().stream()
        .anyMatch(name -> !Numbers.text(Numbers.parse(name)).equals(name));
  }
}
