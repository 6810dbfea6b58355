package coppice.cli.table;

import static java.util.Objects.requireNonNull;

import coppice.Coppice;
import coppice.base.message.Names;
import coppice.cli.console.Console;
import coppice.error.BadInputException;
import coppice.fit.formula.Design;
import coppice.local.TableRoles;
import coppice.local.file.Binding;
import coppice.local.file.CellHints;
import coppice.local.file.ColumnReview;
import coppice.local.file.ColumnTypes;
import coppice.local.file.FilePart;
import coppice.local.file.Layout;
import coppice.local.file.OrderedOutput;
import coppice.local.file.QueryFile;
import coppice.local.file.TableScan;
import coppice.local.file.TextTable;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Notation;
import coppice.model.Notations;
import coppice.model.Offset;
import coppice.model.Schema;
import coppice.read.column.Inputs;
import coppice.read.value.Numbers;
import coppice.score.Scorer;
import coppice.table.Column;
import coppice.table.Header;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Text files as a command's table. */
public final class TextSource implements Source {
  private final Backend backend;
  private final Console console;
  private final TextTable table;
  private final CellHints hints;
  private final Layout first;
  private final List<String> names;
  private final @Nullable String where;
  private boolean textLabel;

  public TextSource(
      Backend backend, Console console, TextTable table, CellHints hints, @Nullable String where) {
    this.where = where;
    this.backend = backend;
    this.console = console;
    this.table = table;
    this.hints = hints;
    first = table.first();
    names = Stream.concat(first.columns().stream(), table.laterColumns().stream()).toList();
  }

  TextTable table() {
    return table;
  }

  @Override
  public String describe() {
    return first.describe();
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public boolean isLibsvm() {
    return first.isLibsvm();
  }

  @Override
  public boolean hasHeader() {
    return first.hasHeader();
  }

  @Override
  public List<String> indexNames() {
    Boolean given = table.hints().rowNames();
    return given == null
        ? first.heading().indexNames()
        : names().stream().limit(given ? 1 : 0).toList();
  }

  @Override
  public boolean hasTextLabel() {
    return textLabel;
  }

  /** Reads a table that is to show its own notation. A unit costs a second reading. */
  TableScan tableScan(List<String> categorical, List<String> numeric) {
    TableScan first = TableScan.of(table, hints.givenMissingWords(), Map.of(), backend);
    Map<String, String> units = first.findUnits(numeric);
    units.keySet().removeAll(categorical);
    return filtered(
        units.isEmpty()
            ? first
            : TableScan.of(first.table(), hints.givenMissingWords(), units, backend));
  }

  private TableScan tableScan(TextTable files, Known known) {
    Map<String, String> units = new HashMap<>();
    known.expected().notations().byColumn().forEach((name, own) -> units.put(name, own.unit()));
    units.values().removeIf(String::isEmpty);
    return filtered(TableScan.of(files, hints.givenMissingWords(), units, backend));
  }

  private TableScan filtered(TableScan all) {
    all.report(console::note);
    return where == null
        ? all
        : backend.filter(all, new ColumnTypes(all, hints, null, note -> {}), where);
  }

  private TableScan withRows(TableScan tableScan) {
    if (tableScan.rows() == 0) {
      throw new BadInputException(
          table.name() + " has no rows" + (where == null ? "" : " where " + where));
    }
    return tableScan;
  }

  ColumnTypes types(TableScan tableScan, @Nullable Inputs expected) {
    return new ColumnTypes(tableScan, hints, expected, console::note);
  }

  @Override
  public Rows forTraining(TableRoles given, boolean mayLackLabels) {
    if (!isLibsvm()) {
      given.featuresAmong(names(), describe());
    }
    // An unknown name is refused before the files are read.
    first.require(Stream.concat(given.categorical().stream(), given.numeric().stream()));

    TableScan tableScan = withRows(tableScan(given.categorical(), given.numeric()));
    tableScan.checkSomeRowIsWhole();
    ColumnTypes types = types(tableScan, null);
    TableRoles roles = Source.withoutIndexes(given, ColumnReview.indexes(tableScan), console::note);
    List<Binding.Field> fields =
        roles.featuresAmong(tableScan.names(), describe()).stream()
            .filter(name -> !isLibsvm() || !name.equals("qid"))
            .map(name -> detect(types, roles, name))
            .toList();
    List<Column> features =
        fields.stream().map(field -> new Column(field.name(), field.reader().type())).toList();
    textLabel =
        roles.labels().size() == 1
            && (roles.categorical().contains(roles.label())
                || (!roles.numeric().contains(roles.label()) && types.hasClasses(roles.label())));
    List<Binding.Field> labels =
        roles.labels().size() > 1
            ? several(types, roles)
            : List.of(
                textLabel
                    ? new Binding.Field(
                        roles.label(), types.classes(roles.label(), List.of(), mayLackLabels))
                    : detect(types, roles, roles.label()));
    review(
        tableScan,
        roles.labels(),
        features.stream().filter(column -> !roles.isFoldColumn(column.name())).toList());
    Map<String, List<Integer>> positions =
        IntStream.range(0, features.size())
            .boxed()
            .collect(Collectors.groupingBy(f -> features.get(f).name()));
    Design design =
        roles
            .terms(tableScan.names())
            .map(terms -> Design.of(terms, features, name -> requireNonNull(positions.get(name))))
            .orElse(Design.PLAIN);
    Header header = roles.header(features);
    Binding.Roles others = roles(tableScan, types, labels, roles, true);
    Map<String, Notation> notations = new HashMap<>();
    Stream.of(
            fields.stream(),
            labels.stream(),
            Stream.of(others.weight(), others.offsetField(), others.upperBound()))
        .flatMap(own -> own)
        .filter(Objects::nonNull)
        .forEach(field -> notations.put(field.name(), field.reader().notation()));
    return new Rows(
        header, design, Notations.of(notations), parts(tableScan, fields, others, true, false));
  }

  /** Each is numbers, or yes and no. */
  private static List<Binding.Field> several(ColumnTypes types, TableRoles roles) {
    return roles.labels().stream()
        .map(
            name ->
                field(
                    types,
                    name,
                    FeatureType.NUMBER,
                    "the label " + Names.quote(name) + ", as one of several,"))
        .toList();
  }

  /** Tells how the columns were understood. */
  private void review(TableScan tableScan, List<String> labels, List<Column> features) {
    console.note(
        Numbers.count(tableScan.rows(), "row")
            + (labels.size() > 1 ? "; labels " : "; label ")
            + Names.list(labels)
            + "; "
            + describe(features, FeatureType.NUMBER, "number")
            + "; "
            + describe(features, FeatureType.TEXT, "categorical")
            + (features.stream().anyMatch(column -> column.type() == FeatureType.TIME)
                ? "; " + describe(features, FeatureType.TIME, "time")
                : ""));
    ColumnReview.report(tableScan, features, console::note);
  }

  private static Binding.Field detect(ColumnTypes types, TableRoles roles, String name) {
    return new Binding.Field(
        name,
        roles.categorical().contains(name)
            ? types.categorical(name)
            : roles.numeric().contains(name)
                ? types.as(name, FeatureType.NUMBER, Names.quote(name))
                : types.detect(name));
  }

  private static String describe(List<Column> features, FeatureType type, String kind) {
    List<String> names =
        features.stream()
            .filter(
                column ->
                    type.isCategorical() ? column.type().isCategorical() : column.type() == type)
            .map(Column::name)
            .toList();
    return Numbers.count(names.size(), kind + " feature")
        + (names.isEmpty() ? "" : " (" + Names.list(names) + ")");
  }

  private static Binding.Field field(
      ColumnTypes types, String name, FeatureType type, String what) {
    return new Binding.Field(name, types.as(name, type, what));
  }

  @Override
  public Parts like(
      Known known, TableRoles roles, boolean isText, boolean wantsGroups, boolean validation) {
    checkColumns(known);
    TableScan tableScan = withRows(tableScan(table, known));
    ColumnTypes types = types(tableScan, known.expected());
    String name = roles.label();
    first.require(Stream.concat(roles.labels().stream(), roles.slice().stream()));
    List<Binding.Field> labels =
        roles.labels().size() != 1
            ? several(types, roles)
            : List.of(
                isText
                    ? new Binding.Field(name, types.classes(name, known.classes(), false))
                    : field(
                        types,
                        name,
                        types.hasTimes(name) ? FeatureType.TIME : FeatureType.NUMBER,
                        "the label"));
    return parts(
        tableScan,
        fields(known, types),
        roles(tableScan, types, labels, roles, wantsGroups),
        wantsGroups,
        validation);
  }

  private void checkColumns(Known known) {
    first.require(
        known.inputs().stream()
            .map(Feature::name)
            .filter(name -> !known.expected().optional().contains(name)));
  }

  private static List<Binding.Field> fields(Known known, ColumnTypes types) {
    return known.inputs().stream()
        .map(
            feature ->
                known.expected().optional().contains(feature.name())
                    ? Binding.Field.ABSENT
                    : new Binding.Field(feature.name(), types.of(feature)))
        .toList();
  }

  private static Binding.Roles roles(
      TableScan tableScan,
      ColumnTypes types,
      List<Binding.Field> labels,
      TableRoles roles,
      boolean wantsGroups) {
    String group = roles.group().orElse(wantsGroups && tableScan.hasQuery() ? "qid" : null);
    return new Binding.Roles(
        labels,
        roles
            .weight()
            .map(name -> field(types, name, FeatureType.NUMBER, "the weight"))
            .orElse(null),
        group,
        roles.offset().map(own -> offset(types, own)).orElse(null),
        roles
            .upperBound()
            .map(name -> field(types, name, FeatureType.NUMBER, "the upper bound"))
            .orElse(null),
        roles.validation().orElse(null),
        roles.slice().orElse(null));
  }

  private static Binding.OffsetField offset(ColumnTypes types, Offset offset) {
    return new Binding.OffsetField(
        field(types, offset.column(), FeatureType.NUMBER, offset.role()), offset);
  }

  private Parts parts(
      TableScan tableScan,
      List<Binding.Field> features,
      Binding.Roles columns,
      boolean wantsGroups,
      boolean validation) {
    long[] groupEnds =
        columns.group() == null && wantsGroups
            ? QueryFile.groupEnds(tableScan, console::note)
            : new long[0];
    return new Parts.Listed(
        FilePart.of(
            tableScan, layout -> new Binding(layout, features, columns), groupEnds, validation));
  }

  @Override
  public void predict(Prediction prediction) {
    Schema schema = prediction.model().schema();
    Known known = Known.of(prediction.model(), Optional.ofNullable(prediction.offset()));
    checkColumns(known);
    first.require(
        Stream.concat(
            prediction.kept(names()).stream(),
            Stream.ofNullable(prediction.offset()).map(Offset::column)));

    // Where the file has nothing but the features, bare separators are a row that lacks them all.
    TableScan tableScan =
        tableScan(
            names().size() == known.inputs().size() ? table.keepingEmptyRows() : table, known);
    ColumnTypes types = types(tableScan, known.expected());
    List<String> kept =
        prediction.kept(
            isLibsvm()
                ? Stream.concat(Stream.of("label"), schema.inputNames().stream()).toList()
                : tableScan.names());
    Binding.OffsetField margin =
        Optional.ofNullable(prediction.offset()).map(own -> offset(types, own)).orElse(null);
    ChunkScorer chunks =
        new ChunkScorer(prediction, fields(known, types), Binding.Roles.ofOffset(margin), kept);
    Scorer scorer = Coppice.scorer(prediction.model());
    List<String> names = prediction.names(kept, prediction.columns(scorer));
    if (prediction.isFrame()) {
      backend.writeFrame(
          prediction, chunks, tableScan.chunks(), names, prediction.columns(scorer), console::note);
      return;
    }
    UnknownCategories unknown = new UnknownCategories(schema);
    prediction.writeCsv(
        backend,
        console,
        names,
        out ->
            OrderedOutput.write(
                tableScan,
                0,
                (chunk, piece) -> chunks.writeCsv(chunk, scorer, unknown, piece),
                out));
    unknown.tally().report(console::note);
  }
}
