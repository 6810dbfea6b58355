package coppice.local.bridge;

import coppice.Coppice;
import coppice.ModelFormat;
import coppice.base.storage.Storage;
import coppice.fit.calibration.Calibrator;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.LocalInput;
import coppice.fit.evaluation.Evaluator;
import coppice.local.report.DriftPage;
import coppice.local.report.ReportPage;
import coppice.model.Drift;
import coppice.model.Model;
import coppice.model.Offset;
import coppice.model.Tree;
import coppice.read.column.ArrayCodes;
import coppice.read.column.ColumnKind;
import coppice.read.column.Inputs;
import coppice.read.column.TableColumns;
import coppice.read.decode.RowDecoder;
import coppice.score.Scorer;
import coppice.serve.importer.ModelLoader;
import coppice.table.Row;
import coppice.table.Table;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A model as a fitted estimator of {@code coppice.sklearn} holds it. Safe for many threads. */
public final class PythonModel {
  private final Model model;
  private final Scorer scorer;
  private final RowDecoder decoder;
  private final Inputs inputs;
  private final UnseenCategories unseen;
  private final List<String> warnings;

  /** Made at first use. Threads that race make equal ones. */
  private volatile @Nullable PythonModel ofCodes;

  PythonModel(Model model, List<String> warnings) {
    this.model = model;
    this.warnings = warnings;
    scorer = new Scorer(model);
    decoder = new RowDecoder(model.schema());
    inputs = Inputs.of(model);
    unseen = new UnseenCategories(model, inputs, decoder);
  }

  /** Reads all that {@link Coppice#load(Path)} does. */
  public static PythonModel load(String path) {
    List<String> warnings = new ArrayList<>();
    return new PythonModel(ModelLoader.load(Storage.LOCAL, path, warnings::add), warnings);
  }

  public static PythonModel read(byte[] file) throws IOException {
    return new PythonModel(Coppice.load(new ByteArrayInputStream(file)), List.of());
  }

  Model model() {
    return model;
  }

  /** The warnings from loading or calibrating it, as JSON. */
  public String warnings() {
    return Json.of(warnings);
  }

  public PythonModel withMissing(double marker) {
    return new PythonModel(model.withMissing(marker), warnings);
  }

  public PythonModel withThresholds(double[] thresholds) {
    return new PythonModel(
        thresholds.length == 1
            ? model.withThreshold(thresholds[0])
            : model.withSchema(
                model.schema().withThresholds(Arrays.stream(thresholds).boxed().toList())),
        List.of());
  }

  public PythonModel withCosts(double ofMiss, double ofAlarm) {
    return new PythonModel(model.withCosts(ofMiss, ofAlarm), List.of());
  }

  public PythonModel ofGroup(String group) {
    return new PythonModel(model.ofGroup(group), List.of());
  }

  public PythonModel ofAllRows() {
    return new PythonModel(model.ofAllRows(), List.of());
  }

  public PythonModel firstRounds(int rounds) {
    return rounds == 0 ? this : new PythonModel(model.firstRounds(rounds), warnings);
  }

  /**
   * The rounds from {@code first} to before {@code end}, or to the last if that is 0; with or
   * without the start.
   */
  public PythonModel between(int first, int end, boolean keepsStart) {
    Model part = end == 0 ? model : model.firstRounds(end);
    if (first > 0) {
      part.checkSingle("be limited to some rounds");
      part =
          new Model(
              part.schema(),
              part.objective(),
              part.link(),
              keepsStart ? part.baseMargins() : Collections.nCopies(part.outputs(), 0.0),
              part.trees().stream()
                  .filter(tree -> tree.round() >= first)
                  .map(
                      tree ->
                          new Tree(
                              tree.round() - first, tree.output(), tree.weight(), tree.nodes()))
                  .toList(),
              part.summary());
    }
    return new PythonModel(part, List.of());
  }

  /** {@link ModelFacts#answer} as JSON. */
  public String answer(String[] request) {
    return Json.of(ModelFacts.answer(model, List.of(request)));
  }

  public byte[] toBytes() throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    Coppice.save(model, file);
    return file.toByteArray();
  }

  /** Gives the format's caveats as JSON. */
  public String export(String path, String format) {
    return Json.of(
        Coppice.export(
            model, ModelFacts.constant(ModelFormat.class, "format", format), Path.of(path)));
  }

  /** The number of values that a row has of a {@link TableScorer.Output}. */
  public int width(String output) {
    return TableScorer.Output.valueOf(output).width(scorer);
  }

  /**
   * The places of the columns that this model takes of a frame.
   *
   * @param offset the name of a column that is no feature, or empty
   */
  public int[] needed(String[] names, String offset) {
    return ColumnBinding.needed(
        names, inputs, others(Optional.of(offset).filter(own -> !own.isEmpty())));
  }

  /** By input, the place of its column; negative if the frame need not have it, and has not. */
  public int[] places(String[] names) {
    return ColumnBinding.places(List.of(names), inputs, others(Optional.empty()));
  }

  private List<String> others(Optional<String> offset) {
    return Stream.concat(offset.stream(), model.schema().offset().map(Offset::column).stream())
        .toList();
  }

  ColumnBinding bind(ColumnTable table, Consumer<String> lines) {
    return ColumnBinding.of(table, inputs, others(table.offset().map(Offset::column)), lines);
  }

  /** Whether the table is an array of numbers alone, which has codes for the stored categories. */
  boolean takesCodes(ColumnTable table) {
    return table.isArray()
        && ArrayCodes.areTakenBy(model)
        && table.columns().stream().allMatch(column -> column.kind() == ColumnKind.NUMBERS);
  }

  private PythonModel ofCodes(ColumnTable array) {
    TableColumns.checkWidth("X", array.width(), inputs);
    for (int f = 0; f < array.columns().size(); f++) {
      ArrayCodes.check(inputs.features().get(f), array.rows(), array.columns().get(f)::number);
    }
    PythonModel coded = ofCodes;
    if (coded == null) {
      coded = new PythonModel(ArrayCodes.of(model), List.of());
      ofCodes = coded;
    }
    return coded;
  }

  /**
   * Writes the rows' values one row after another, and gives the warnings as JSON, or else nothing.
   * With {@code threads} 0, it uses each core.
   */
  public String score(ColumnTable table, String output, NumpyArray out, int threads) {
    if (takesCodes(table)) {
      return ofCodes(table).score(table, output, out, threads);
    }
    List<String> lines = new ArrayList<>();
    ColumnBinding binding = bind(table, lines::add);
    new TableScorer(scorer, decoder, binding, TableScorer.Output.valueOf(output), out).run(threads);
    unseen.report(binding, lines::add);
    return lines.isEmpty() ? "" : Json.of(lines);
  }

  /** Gives the metrics and the warnings as JSON, and writes the report unless its path is empty. */
  public String evaluate(ColumnTable labelled, String report) {
    if (takesCodes(labelled)) {
      return ofCodes(labelled).evaluate(labelled, report);
    }
    List<String> notes = new ArrayList<>();
    Table table = new BoundTable(bind(labelled, notes::add));
    Evaluator evaluator = new Evaluator(model, Map.of());
    Optional<String> by = labelled.nameOf("by", "slice");
    try (Input input = new LocalInput(table.parts(), 0)) {
      var evaluation = evaluator.evaluate(input, table.header(), by.isPresent(), notes::add);
      if (!report.isEmpty()) {
        ReportPage page =
            ReportPage.ofEvaluation(
                model,
                evaluation,
                input,
                table.header(),
                evaluator.parameters(),
                "the given table",
                by.orElse(""),
                notes);
        Storage.LOCAL.replace(report, page::write);
      }
      return Json.of(
          Map.of(
              "metrics",
              evaluation.metrics(),
              "slices",
              ModelFacts.ofSlices(evaluation),
              "warnings",
              notes));
    } catch (IOException e) {
      throw Storage.failure("write", report, e);
    }
  }

  /**
   * For each row a list of its reasons, each as a name, a contribution and an output; and the
   * warnings. As JSON.
   */
  public String reasons(ColumnTable table, int count) {
    if (takesCodes(table)) {
      return ofCodes(table).reasons(table, count);
    }
    List<String> lines = new ArrayList<>();
    BoundTable rows = new BoundTable(bind(table, lines::add));
    Row row = new Row(inputs.features().size());
    List<Object> reasons = new ArrayList<>();
    for (int index = 0; index < table.rows(); index++) {
      row.clear();
      rows.fillInputs(index, row);
      reasons.add(
          scorer.reasons(row, count).stream()
              .map(own -> List.of(own.feature(), own.contribution(), own.output()))
              .toList());
    }
    return Json.of(Map.of("reasons", reasons, "warnings", lines));
  }

  public PythonModel calibrate(ColumnTable labelled) {
    if (takesCodes(labelled)) {
      PythonModel coded = ofCodes(labelled).calibrate(labelled);
      return new PythonModel(coded.model.withSchema(model.schema()), coded.warnings);
    }
    List<String> lines = new ArrayList<>();
    Calibrator calibrator = new Calibrator(model, Map.of());
    Table table = new BoundTable(bind(labelled, lines::add));
    try (Input input = new LocalInput(table.parts(), 0)) {
      return new PythonModel(
          calibrator.calibrate(input, table.header(), line -> {}, lines::add), lines);
    }
  }

  /** Gives the drift and the warnings as JSON, and writes its page unless the path is empty. */
  public String drift(ColumnTable rows, double threshold, String page) {
    List<String> lines = new ArrayList<>();
    Drift drift = Coppice.drift(model, new BoundTable(bind(rows, lines::add)), threshold);
    try {
      if (!page.isEmpty()) {
        Storage.LOCAL.replace(page, new DriftPage(model, drift, "the given table")::write);
      }
    } catch (IOException e) {
      throw Storage.failure("write", page, e);
    }
    return Json.of(Map.of("drift", ModelFacts.of(drift), "warnings", lines));
  }
}
