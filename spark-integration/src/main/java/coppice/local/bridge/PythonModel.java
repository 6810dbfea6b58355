package coppice.local.bridge;

import coppice.Coppice;
import coppice.ModelFormat;
import coppice.boost.Evaluator;
import coppice.dataset.Input;
import coppice.dataset.LocalInput;
import coppice.decode.RowDecoder;
import coppice.importer.ModelLoader;
import coppice.local.report.ReportPage;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.storage.Storage;
import coppice.table.Table;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A model as a fitted estimator of {@code coppice.sklearn} holds it. Safe for many threads. */
public final class PythonModel {
  private final Model model;
  private final Scorer scorer;
  private final RowDecoder decoder;
  private final List<String> warnings;

  PythonModel(Model model, List<String> warnings) {
    this.model = model;
    this.warnings = warnings;
    scorer = new Scorer(model);
    decoder = new RowDecoder(model.schema());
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

  /** The warnings from loading, as JSON. */
  public String warnings() {
    return Json.of(warnings);
  }

  public PythonModel withMissing(double marker) {
    return new PythonModel(model.withMissing(marker), warnings);
  }

  public PythonModel firstRounds(int rounds) {
    return rounds == 0 ? this : new PythonModel(model.firstRounds(rounds), warnings);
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

  /** Writes the rows' values one row after another. With {@code threads} 0, it uses each core. */
  public void score(ColumnTable table, String output, NumpyArray out, int threads) {
    new TableScorer(scorer, decoder, table, TableScorer.Output.valueOf(output), out).run(threads);
  }

  /** Gives the metrics and the warnings as JSON, and writes the report unless its path is empty. */
  public String evaluate(ColumnTable labelled, String report) {
    Table table = new BoundTable(ColumnBinding.of(labelled, model.schema()));
    Evaluator evaluator = new Evaluator(model, Map.of());
    List<String> notes = new ArrayList<>();
    try (Input input = new LocalInput(table.parts(), 0)) {
      var evaluation = evaluator.evaluate(input, table.header(), notes::add);
      if (!report.isEmpty()) {
        ReportPage page =
            ReportPage.ofEvaluation(
                model,
                evaluation,
                input,
                table.header(),
                evaluator.parameters(),
                "the given table",
                notes);
        Storage.LOCAL.replace(report, page::write);
      }
      return Json.of(Map.of("metrics", evaluation.metrics(), "warnings", notes));
    } catch (IOException e) {
      throw Storage.failure("write", report, e);
    }
  }
}
