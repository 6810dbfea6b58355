package coppice.spark.frame;

import static java.util.Objects.requireNonNull;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.formula.Design;
import coppice.fit.problem.FrontEnd;
import coppice.local.TableRoles;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Notation;
import coppice.model.Notations;
import coppice.model.Schema;
import coppice.read.column.Inputs;
import coppice.read.column.Reading;
import coppice.read.column.TimeTexts;
import coppice.read.column.TimeTexts.Found;
import coppice.read.decode.TextValues;
import coppice.read.value.Numbers;
import coppice.spark.rdd.Jobs;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** A frame as a table: a projection of its columns, and a writer that turns each into a row. */
public final class FrameTable {
  private final Dataset<?> frame;
  private final TableRoles roles;
  private final FrameRoles columns;
  private final int[] widths;
  private final Header header;
  private final Notations notations;
  private final List<String> names;
  private final List<String> types;

  /** By name, the columns of strings that are read as times or numbers. */
  private final Map<String, Found> written;

  /** Made at first use, and shared by all passes, so that the frame's shuffles run once. */
  private @Nullable JavaRDD<InternalRow> rows;

  /**
   * {@code settled} has the widths and the notations, where another table or a model gives them.
   */
  private FrameTable(
      Dataset<?> frame,
      TableRoles roles,
      @Nullable Settled settled,
      List<String> names,
      List<String> types,
      Map<String, Found> written) {
    this.frame = frame;
    this.names = names;
    this.types = types;
    this.written = written;
    this.roles = roles;
    columns = new FrameRoles(frame.schema(), roles);
    widths =
        settled != null
            ? settled.widths
            : Arrays.stream(columns.features).mapToInt(this::width).toArray();
    header = roles.header(features());
    notations = settled != null && settled.notations != null ? settled.notations : ownNotations();
  }

  private record Settled(int[] widths, @Nullable Notations notations) {}

  public static FrameTable of(Dataset<?> frame, TableRoles roles) {
    return of(frame, roles, List.of(), List.of());
  }

  /** {@code names} and XGBoost's {@code types} are for each feature, unless they are empty. */
  public static FrameTable of(
      Dataset<?> frame, TableRoles roles, List<String> names, List<String> types) {
    return new FrameTable(
        ColumnNames.respelt(frame, roles.named()), roles, null, names, types, Map.of());
  }

  /**
   * This table as a fit reads it. Strings are read as the initial model reads them, if there is
   * one, and else as times or durations where they all are.
   */
  public FrameTable forFit(
      Optional<Model> initial,
      TimeTexts.Hints hints,
      Consumer<String> notes,
      Consumer<String> warnings) {
    if (initial.isPresent()) {
      return forModel(initial.get(), warnings);
    }
    List<FrameColumn> strings = new ArrayList<>();
    for (int c = 0, first = 0; c < widths.length; first += widths[c++]) {
      FrameColumn column = columns.features[c];
      if (FrameColumn.isString(frame.schema().apply(column.name()))
          && (first >= types.size() || !types.get(first).equals("c"))
          && !roles.categorical().contains(header.features().get(first).name())
          && !roles.groupsFolds(column.name())) {
        strings.add(column);
      }
    }
    return strings.isEmpty() ? this : reading(FrameTimes.find(rows(), strings, hints, notes));
  }

  /** This table with its strings read as a model's features of the same names read them. */
  public FrameTable forModel(Model model, Consumer<String> warnings) {
    Inputs wanted = Inputs.of(model);
    return wanted.names().equals(header.features().stream().map(Column::name).toList())
        ? reading(writtenIn(frame, wanted, warnings))
        : this;
  }

  private FrameTable reading(Map<String, Found> found) {
    if (found.isEmpty()) {
      return this;
    }
    FrameTable table = new FrameTable(frame, roles, new Settled(widths, null), names, types, found);
    table.rows = rows;
    return table;
  }

  /**
   * The strings of a frame that some inputs read as numbers. Refuses a column that does not fit.
   */
  private Map<String, Found> writtenIn(Dataset<?> other, Inputs wanted, Consumer<String> warnings) {
    Map<String, Found> found = new HashMap<>();
    for (int c = 0, first = 0; c < widths.length; first += widths[c++]) {
      StructField field = ColumnNames.field(other.schema(), columns.features[c].name());
      if (!FrameColumn.isList(field)
          && Slots.levels(field).isEmpty()
          && Reading.of(FrameColumn.valuesOf(field), wanted, first, warnings) == Reading.WRITTEN) {
        found.put(
            field.name(), new Found(wanted.features().get(first).type(), wanted.notation(first)));
      }
    }
    return found;
  }

  /** Another frame, read by this one's features. */
  FrameTable like(Dataset<?> other, Consumer<String> warnings) {
    TableRoles same =
        TableRoles.ofLabels(roles.labels())
            .withFeatures(Arrays.stream(columns.features).map(FrameColumn::name).toList())
            .withGroup(header.groupColumn())
            .withOffset(header.offset())
            .withUpperBound(header.upperBoundColumn())
            .withWeight(
                roles
                    .weight()
                    .filter(name -> ColumnNames.find(other.schema(), name).isPresent())
                    .orElse(null));
    Dataset<?> aligned = ColumnNames.respelt(other, same.named());
    List<Feature> features =
        header.features().stream()
            .map(column -> new Feature(column.name(), column.type(), List.of()))
            .toList();
    Inputs wanted = Inputs.of(features, notations);
    for (int c = 0, first = 0; c < widths.length; first += widths[c++]) {
      StructField field = ColumnNames.field(aligned.schema(), columns.features[c].name());
      aligned = with(aligned, field, Alignment.of(field, wanted.part(first, widths[c])));
    }
    StructField label = ColumnNames.field(aligned.schema(), roles.label());
    Inputs classes = Inputs.of(List.of(Feature.number(roles.label())), notations);
    Map<String, Found> strings = writtenIn(aligned, wanted, warnings);
    return settled(
        with(aligned, label, Alignment.of(label, classes)), same, features, notations, strings);
  }

  /**
   * This table in the terms of a model that is to be continued. Columns that do not fit it are left
   * for the learner to refuse.
   */
  FrameTable continuing(Model initial) {
    Schema model = initial.schema();
    List<String> classes = model.notations().get(model.label()).levels();
    List<String> own = notations.get(roles.label()).levels();
    int common = Math.min(own.size(), classes.size());
    if (!own.subList(0, common).equals(classes.subList(0, common))) {
      throw new BadInputException(
          "the label's levels are "
              + Names.list(own)
              + ", but the initial model's are "
              + Names.list(classes)
              + "; index it with the stage that was fitted then");
    } else if (model.inputs().size() != header.features().size()) {
      return this;
    }
    Inputs wanted = Inputs.of(initial);
    Map<String, Notation> grown = new HashMap<>(model.notations().byColumn());
    List<Feature> features = new ArrayList<>();
    Dataset<?> aligned = frame;
    for (int c = 0, first = 0; c < widths.length; first += widths[c++]) {
      StructField field = frame.schema().apply(columns.features[c].name());
      Inputs part = wanted.part(first, widths[c]);
      if (!columns.features[c].isList()
          && !header.features().get(first).name().equals(part.features().get(0).name())) {
        return this;
      }
      Alignment alignment = Alignment.learning(field, part);
      alignment
          .grownLevels()
          .forEach(
              (name, levels) -> grown.put(name, model.notations().get(name).withLevels(levels)));
      aligned = with(aligned, field, alignment);
      features.addAll(
          alignment.isIdentity()
              ? header.features().subList(first, first + widths[c]).stream()
                  .map(column -> new Feature(column.name(), column.type(), List.of()))
                  .toList()
              : part.features());
    }
    return aligned == frame
        ? this
        : settled(aligned, roles, features, Notations.of(grown), written);
  }

  private static Dataset<?> with(Dataset<?> frame, StructField field, Alignment alignment) {
    return alignment.isIdentity()
        ? frame
        : frame.withColumn(field.name(), alignment.apply(FrameColumn.named(field.name())));
  }

  private FrameTable settled(
      Dataset<?> other,
      TableRoles otherRoles,
      List<Feature> features,
      Notations known,
      Map<String, Found> strings) {
    return new FrameTable(
        other,
        otherRoles,
        new Settled(widths, known),
        features.stream().map(Feature::name).toList(),
        features.stream().map(feature -> feature.isCategorical() ? "c" : "q").toList(),
        strings);
  }

  /** The names in the metadata, by which other frames are matched with this one. */
  private Notations ownNotations() {
    Map<String, Notation> found = new HashMap<>();
    found.put(
        roles.label(),
        Notation.PLAIN.withLevels(Slots.levels(frame.schema().apply(roles.label()))));
    for (int c = 0, first = 0; c < widths.length; first += widths[c++]) {
      String column = columns.features[c].name();
      if (written.containsKey(column)) {
        found.put(header.features().get(first).name(), written.get(column).notation());
      } else if (FrameColumn.isDuration(frame.schema().apply(column))) {
        found.put(
            header.features().get(first).name(),
            Notation.PLAIN.with(Notation.Trait.DURATION, true));
      }
      List<Attribute> attributes = attributes(columns.features[c]);
      List<String> slots = Slots.names(attributes);
      for (int i = 0; i < Math.min(widths[c], attributes.size()); i++) {
        String name = header.features().get(first + i).name();
        boolean differs = columns.features[c].isList() && !slots.get(i).equals(name);
        found.put(
            name,
            Notation.PLAIN
                .withLevels(Slots.levels(attributes.get(i)))
                .withSlot(differs ? slots.get(i) : ""));
      }
    }
    return Notations.of(found);
  }

  public Notations notations() {
    return notations;
  }

  public Header header() {
    return header;
  }

  public List<String> featureColumns() {
    return Arrays.stream(columns.features)
        .map(FrameColumn::name)
        .filter(name -> !roles.isFoldColumn(name))
        .toList();
  }

  /**
   * A front end that knows how this table is written, and which of its columns only makes folds.
   */
  public FrontEnd completing(FrontEnd frontEnd) {
    return frontEnd.withNotations(notations).hidingFoldColumn(roles.hasFoldColumn());
  }

  /** By feature column, the number of its features. */
  public int[] widths() {
    return IntStream.range(0, widths.length)
        .filter(c -> !roles.isFoldColumn(columns.features[c].name()))
        .map(c -> widths[c])
        .toArray();
  }

  public boolean hasTextLabel() {
    return columns.hasTextLabel();
  }

  public Optional<NominalAttribute> nominalLabel() {
    return attributes(columns.labels[0]).stream()
        .filter(NominalAttribute.class::isInstance)
        .map(NominalAttribute.class::cast)
        .findFirst();
  }

  public Design design() {
    Map<String, List<Integer>> inputs = new HashMap<>();
    for (int c = 0, first = 0; c < widths.length; first += widths[c++]) {
      inputs.put(
          columns.features[c].name(), IntStream.range(first, first + widths[c]).boxed().toList());
    }
    return roles
        .terms(List.of(frame.columns()))
        .map(terms -> Design.of(terms, header.features(), name -> requireNonNull(inputs.get(name))))
        .orElse(Design.PLAIN);
  }

  public JavaRDD<RowSource> parts() {
    return RddParts.of(
        rows(),
        new FrameWriter(
            columns.features,
            Arrays.stream(columns.features)
                .map(own -> written.get(own.name()))
                .toArray(Found[]::new),
            widths,
            columns.labels,
            columns.weight,
            columns.group,
            columns.offset,
            columns.upperBound,
            columns.validation));
  }

  private JavaRDD<InternalRow> rows() {
    if (rows == null) {
      rows = rows(frame.select(columns.projection.toArray(org.apache.spark.sql.Column[]::new)));
    }
    return rows;
  }

  /** Adaptive execution runs the frame's shuffles as soon as its RDD is asked for. */
  private static JavaRDD<InternalRow> rows(Dataset<?> frame) {
    return Jobs.named(
        frame.sparkSession().sparkContext(),
        "prepare the frame",
        () -> frame.queryExecution().toRdd().toJavaRDD());
  }

  /** The features in a column: by its metadata, or else by its first row. */
  private int width(FrameColumn column) {
    int declared =
        column.isList() ? FrameColumn.declaredWidth(frame.schema().apply(column.name())) : 1;
    if (declared >= 0) {
      return declared;
    }
    FrameColumn alone = new FrameColumn(column.name(), column.kind(), 0);
    JavaRDD<Integer> lengths =
        rows(frame
                .where(FrameColumn.named(column.name()).isNotNull())
                .select(column.select(frame.schema())))
            .map(alone::length);
    List<Integer> first = Jobs.named(lengths.context(), "read a row", () -> lengths.take(1));
    if (first.isEmpty()) {
      throw new BadInputException(
          "the frame has no rows with a value in " + Names.quote(column.name()));
    }
    return first.get(0);
  }

  private List<Attribute> attributes(FrameColumn column) {
    return Slots.attributes(frame.schema().apply(column.name()));
  }

  /**
   * The elements of a list have its attributes' names, or else f0, f1, ... if it is the only
   * column, or name_0, name_1, ....
   */
  private List<Column> features() {
    int count = Arrays.stream(widths()).sum();
    boolean isAlone = widths().length == 1;
    checkCount("featureNames", names, count);
    checkCount("featureTypes", types, count);
    List<Column> features = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    Arrays.stream(columns.features)
        .filter(column -> !column.isList())
        .map(FrameColumn::name)
        .forEach(taken::add);
    Set<String> unmatched = new TreeSet<>(roles.categorical());
    for (int c = 0; c < widths.length; c++) {
      FrameColumn column = columns.features[c];
      List<Attribute> attributes = attributes(column);
      for (int i = 0; i < widths[c]; i++) {
        Optional<Attribute> attribute =
            i < attributes.size() ? Optional.of(attributes.get(i)) : Optional.empty();
        String unnamed = isAlone ? "f" + i : column.name() + "_" + i;
        String name =
            features.size() < names.size()
                ? names.get(features.size())
                : !column.isList()
                    ? column.name()
                    : attribute
                        .filter(own -> own.name().isDefined())
                        .map(own -> own.name().get())
                        .orElse(unnamed);
        if (names.isEmpty() && column.isList()) {
          name = Slots.distinct(name, taken);
        }
        Found read = written.get(column.name());
        boolean isText = column.kind() == FrameColumn.Kind.TEXT && read == null;
        boolean declared =
            features.size() >= types.size()
                ? !roles.numeric().contains(name)
                    && attribute.filter(NominalAttribute.class::isInstance).isPresent()
                : isCategorical(types.get(features.size()), name, isText);
        boolean listed = unmatched.remove(name);
        features.add(
            read != null
                ? new Column(name, read.type())
                : isText
                    ? Column.text(name)
                    : listed || declared
                        ? Column.code(name)
                        : FrameColumn.isTime(frame.schema().apply(column.name()))
                            ? Column.time(name)
                            : Column.number(name));
      }
    }
    for (String name : unmatched) {
      throw new BadInputException(
          "the categorical column "
              + Names.quote(name)
              + " is not a feature"
              + Names.hint(name, features.stream().map(Column::name).toList()));
    }
    return features;
  }

  private static void checkCount(String param, List<String> given, int features) {
    if (!given.isEmpty() && given.size() != features) {
      throw new BadInputException(
          param
              + " has "
              + Numbers.count(given.size(), "item")
              + ", but there are "
              + Numbers.count(features, "feature"));
    }
  }

  private static boolean isCategorical(String type, String name, boolean isText) {
    if (!type.matches(isText ? "c" : "c|q|i|int|float")) {
      throw new BadInputException(
          "featureTypes gives "
              + Names.quote(name)
              + " the type "
              + Names.quote(type)
              + (isText
                  ? ", but it is text, which only c fits"
                  : "; the types are c, q, i, int and float"));
    }
    return type.equals("c");
  }

  private record FrameWriter(
      FrameColumn[] features,
      @Nullable Found[] written,
      int[] widths,
      FrameColumn[] labels,
      @Nullable FrameColumn weight,
      @Nullable FrameColumn group,
      @Nullable OffsetColumn offset,
      @Nullable FrameColumn upperBound,
      @Nullable FrameColumn validation)
      implements RowFiller<InternalRow> {
    @Override
    public void write(InternalRow source, Row row) {
      for (int c = 0, first = 0; c < features.length; first += widths[c++]) {
        Found read = written[c];
        if (read == null) {
          features[c].addTo(row, first, widths[c], source);
        } else {
          String text = features[c].text(source);
          row.add(
              first,
              text == null
                  ? Double.NaN
                  : TextValues.read(text, features[c].name(), read.type(), read.notation()));
        }
      }
      FrameColumn label = labels[0];
      if (labels.length > 1) {
        row.labels(Stream.of(labels).mapToDouble(own -> own.number(source)).toArray());
      } else if (label.kind() == FrameColumn.Kind.TEXT) {
        row.label(label.text(source));
      } else {
        row.label(label.number(source));
      }
      if (weight != null) {
        row.weight(weight.number(source));
      }
      if (group != null) {
        row.group(
            Optional.ofNullable(group.text(source))
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "the group " + Names.quote(group.name()) + " is missing")));
      }
      if (offset != null) {
        row.baseMargin(offset.margins(offset.column().numbers(source)));
      }
      if (upperBound != null) {
        double time = upperBound.number(source);
        row.upperBound(Double.isNaN(time) ? Double.POSITIVE_INFINITY : time);
      }
      if (validation != null) {
        double mark = validation.number(source);
        if (mark != 0 && mark != 1) {
          throw new BadInputException(
              "the validation indicator "
                  + Names.quote(validation.name())
                  + " must be true, false, 1 or 0");
        }
        row.validation(mark == 1);
      }
    }
  }
}
