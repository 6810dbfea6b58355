package coppice.cli.frame;

import coppice.Coppice;
import coppice.base.message.Names;
import coppice.cli.console.Console;
import coppice.cli.table.Parts;
import coppice.cli.table.Prediction;
import coppice.cli.table.PredictionColumns;
import coppice.cli.table.Source;
import coppice.cli.table.TableChoice;
import coppice.cli.table.TextOptions;
import coppice.error.BadInputException;
import coppice.local.TableRoles;
import coppice.local.file.CellHints;
import coppice.local.file.Heading;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Notation;
import coppice.model.Notation.Trait;
import coppice.model.Notations;
import coppice.model.Offset;
import coppice.read.column.Inputs;
import coppice.read.column.TimeTexts;
import coppice.read.value.Numbers;
import coppice.spark.frame.FrameColumn;
import coppice.spark.frame.FrameTable;
import coppice.spark.stage.ModelFrame;
import coppice.table.RowSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/** A frame of Spark as a command's table. */
final class FrameSource implements Source {
  private final SparkBackend backend;
  private final Console console;
  private final String name;
  private final Dataset<Row> frame;
  private final TextOptions options;
  private final List<PartShape> shapes;
  private boolean textLabel;

  /**
   * @param kind what the note calls it, such as its format and version
   * @param shapes those of its files, if Coppice has looked at them
   */
  FrameSource(
      SparkBackend backend,
      Console console,
      TableChoice choice,
      Dataset<Row> whole,
      String kind,
      List<PartShape> shapes,
      TextOptions options) {
    this.backend = backend;
    this.console = console;
    this.name = choice.name();
    this.options = options;
    this.shapes = shapes;
    frame = choice.where() == null ? whole : RowFilter.apply(whole, choice.where());
    console.note(name + ": " + kind + ", " + Numbers.count(frame.columns().length, "column"));
  }

  @Override
  public String describe() {
    return name;
  }

  @Override
  public List<String> names() {
    return List.of(frame.columns());
  }

  @Override
  public boolean isLibsvm() {
    return false;
  }

  @Override
  public boolean hasHeader() {
    return true;
  }

  @Override
  public boolean hasTextLabel() {
    return textLabel;
  }

  @Override
  public List<String> indexNames() {
    Boolean given = options.rowNames;
    return given == null
        ? names().stream()
            .filter(
                column ->
                    Heading.isIndexName(column)
                        && !FrameColumn.isTime(frame.schema().apply(column)))
            .toList()
        : names().subList(0, given ? 1 : 0);
  }

  @Override
  public Rows forTraining(TableRoles given, boolean mayLackLabels) {
    TableRoles roles = Source.withoutIndexes(given, indexNames(), console::note);
    Dataset<Row> typed = frame;
    for (String column : roles.numeric()) {
      if (!names().contains(column)
          || FrameColumn.kindOf(frame.schema().apply(column)) == FrameColumn.Kind.TEXT) {
        throw new BadInputException(
            "--numeric names "
                + Names.quote(column)
                + ", which is not a column of numbers in "
                + name);
      }
    }
    if (roles.labels().size() == 1 && roles.categorical().contains(roles.label())) {
      typed = typed.withColumn(roles.label(), FrameColumn.named(roles.label()).cast("string"));
    }
    FrameTable table =
        FrameTable.of(
                typed,
                roles.withCategorical(
                    roles.categorical().stream()
                        .filter(column -> !column.equals(roles.label()))
                        .toList()))
            .forFit(
                Optional.empty(),
                new TimeTexts.Hints(options.cells().dayFirst(), options.cells().centuryStart()),
                console::note,
                console::note);
    textLabel = table.hasTextLabel();
    return new Rows(
        table.header(), table.design(), table.notations(), new FrameParts(table.parts()));
  }

  @Override
  public Parts like(
      Known known, TableRoles roles, boolean isText, boolean wantsGroups, boolean validation) {
    if (validation && frame.isEmpty()) {
      throw new BadInputException(name + " has no rows to validate on");
    }
    JavaRDD<RowSource> parts =
        ModelFrame.byName(frame, wanted(known), roles.offset(), console::note).parts(roles);
    return new FrameParts(validation ? parts.map(RowSource::asValidation) : parts);
  }

  /** The model's features, whose strings are read as the options say, or else as in training. */
  private Inputs wanted(Known known) {
    PartShape.checkNotRenamed(shapes, known.expected().names());
    CellHints hints = options.cells();
    Notations trained = known.expected().notations();
    Map<String, Notation> notations = new HashMap<>(trained.byColumn());
    for (Feature feature : known.inputs()) {
      Notation own = trained.get(feature.name());
      Boolean dayFirst = hints.dayFirst();
      Integer century = hints.centuryStart();
      if (dayFirst != null) {
        own =
            own.with(Trait.MONTH_FIRST, false)
                .with(Trait.DAY_FIRST, dayFirst)
                .with(Trait.MONTH_FIRST, !dayFirst);
      }
      if (feature.type() == FeatureType.TIME) {
        notations.put(feature.name(), century == null ? own : own.withCenturyStart(century));
      }
    }
    return known.expected().withNotations(trained.withColumns(notations));
  }

  @Override
  public void predict(Prediction prediction) {
    Optional<Offset> offset = Optional.ofNullable(prediction.offset());
    Known known = Known.of(prediction.model(), offset);
    Inputs wanted = wanted(known);
    ModelFrame inputs = ModelFrame.byName(frame, wanted, offset, console::note);
    FrameTally unknown = new FrameTally(backend.session().sparkContext());
    List<String> kept = prediction.kept(names());
    PredictionColumns columns = prediction.columns(Coppice.scorer(prediction.model()));
    boolean asText = !prediction.isFrame();
    StructType written =
        FrameOutput.schema(
            IntStream.range(0, columns.names().size()).mapToObj(c -> "c" + c).toList(),
            columns.texts());
    PredictionColumns.Extras extras = prediction.extras();
    Column scores =
        inputs.compute(
            prediction
                .model()
                .withSchema(prediction.model().schema().withNotations(wanted.notations())),
            written,
            (scorer, row) -> {
              TaskContext task = TaskContext.get();
              if (task != null) {
                unknown.counter(scorer.model().schema()).look(row, task.partitionId(), () -> "");
              }
              List<Object> values = new ArrayList<>();
              new PredictionColumns(scorer, extras).addTo(values, row);
              return RowFactory.create(values.toArray());
            });
    Stream<Column> copies =
        kept.stream()
            .map(column -> FrameColumn.named(inputs.find(column)))
            .map(column -> asText ? column.cast("string") : column);
    List<String> names = prediction.names(kept, columns);
    Dataset<Row> output =
        frame
            .withColumn("__coppice_scores", scores)
            .select(
                Stream.concat(
                        copies, Stream.of(org.apache.spark.sql.functions.col("__coppice_scores.*")))
                    .toArray(Column[]::new))
            .toDF(names.toArray(String[]::new));
    if (asText) {
      prediction.writeCsv(
          backend, console, names, out -> FrameOutput.writeCsv(output, prediction.csv(out)));
    } else {
      FrameOutput.write(backend, prediction, output);
    }
    unknown.report(console::note);
  }

  @Override
  public boolean hasLists() {
    return Stream.of(frame.schema().fields()).anyMatch(field -> FrameColumn.isList(field));
  }
}
