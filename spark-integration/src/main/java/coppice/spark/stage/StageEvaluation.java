package coppice.spark.stage;

import coppice.boost.Evaluator;
import coppice.column.Inputs;
import coppice.dataset.Input;
import coppice.local.TableRoles;
import coppice.local.report.ReportPage;
import coppice.model.Evaluation;
import coppice.model.Model;
import coppice.spark.frame.ColumnNames;
import coppice.spark.rdd.HadoopFiles;
import coppice.spark.rdd.RddInput;
import coppice.storage.Storage;
import coppice.table.Column;
import coppice.table.Header;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;

/** Measures a fitted stage on a frame, and writes its HTML report. */
public final class StageEvaluation {
  private final Scoring scoring;
  private final Settings settings;
  private final Model model;
  private final Evaluator evaluator;
  private final Header header;

  public StageEvaluation(Params stage, Scoring scoring) {
    this.scoring = scoring;
    settings = new Settings(stage);
    model = scoring.model();
    evaluator = new Evaluator(model, Map.of());
    header =
        new Header(
            model.schema().inputs().stream()
                .map(feature -> new Column(feature.name(), feature.type()))
                .toList(),
            scoring.label(settings));
  }

  public Evaluation evaluate(Dataset<?> frame) {
    try (Input input = input(frame)) {
      return evaluate(input);
    }
  }

  public void report(Dataset<?> frame, String path) {
    Storage storage = HadoopFiles.of(frame.sparkSession().sparkContext());
    try {
      storage.checkWritable(path);
      storage.replace(path, page(frame)::write);
    } catch (IOException e) {
      throw Storage.failure("write", path, e);
    }
  }

  /** The report itself, for a client that writes the file on its own machine. */
  String reportText(Dataset<?> frame) {
    ByteArrayOutputStream html = new ByteArrayOutputStream();
    try {
      page(frame).write(html);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return html.toString(StandardCharsets.UTF_8);
  }

  private ReportPage page(Dataset<?> frame) {
    try (Input input = input(frame)) {
      return ReportPage.ofEvaluation(
          model,
          evaluate(input),
          input,
          header,
          evaluator.parameters(),
          "the given frame",
          List.of());
    }
  }

  private Evaluation evaluate(Input input) {
    return StageLog.translating(() -> evaluator.evaluate(input, header, StageLog::warning));
  }

  private Input input(Dataset<?> frame) {
    TableRoles roles =
        TableRoles.ofLabel(scoring.label(settings))
            .withWeight(
                settings
                    .text(StageTable.WEIGHT_COL)
                    .filter(name -> ColumnNames.find(frame.schema(), name).isPresent())
                    .orElse(null))
            .withUpperBound(model.schema().upperBoundColumn())
            .withGroup(settings.text(StageTable.GROUP_COL).orElse(null));
    return new RddInput(
        new ModelFrame(frame, Inputs.of(model), scoring.inputs(frame.schema())).parts(roles),
        evaluator.parameters());
  }
}
