package coppice.spark.stage;

import coppice.boost.Evaluator;
import coppice.data.Input;
import coppice.model.Evaluation;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.report.ReportPage;
import coppice.spark.ColumnRoles;
import coppice.spark.frame.ColumnNames;
import coppice.spark.rdd.HadoopFiles;
import coppice.spark.rdd.RddInput;
import coppice.storage.Storage;
import coppice.table.Column;
import coppice.table.Header;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;

/** The HTML report of a fitted stage. */
public final class StageReport {
  private StageReport() {}

  public static void write(Params stage, Scoring scoring, Dataset<?> frame, String path) {
    Settings settings = new Settings(stage);
    Model model = scoring.model();
    Evaluator evaluator = new Evaluator(model, Map.of());
    ColumnRoles roles =
        ColumnRoles.ofLabel(scoring.label(settings))
            .withWeight(
                settings
                    .text(StageTable.WEIGHT_COL)
                    .filter(name -> ColumnNames.find(frame.schema(), name).isPresent())
                    .orElse(null))
            .withUpperBound(model.schema().upperBoundColumn())
            .withGroup(settings.text(StageTable.GROUP_COL).orElse(null));
    List<Feature> inputs = model.schema().inputs();
    Header header =
        new Header(
            inputs.stream().map(feature -> new Column(feature.name(), feature.type())).toList(),
            roles.label());
    Storage storage = HadoopFiles.of(frame.sparkSession().sparkContext());
    try (Input input =
        new RddInput(
            new ModelFrame(
                    frame, InputColumns.wanted(model.schema()), scoring.inputs(frame.schema()))
                .parts(roles),
            evaluator.parameters())) {
      storage.checkWritable(path);
      Evaluation evaluation =
          StageLog.translating(() -> evaluator.evaluate(input, header, StageLog::warning));
      storage.replace(
          path,
          ReportPage.ofEvaluation(
                  model,
                  evaluation,
                  input,
                  header,
                  evaluator.parameters(),
                  "the given frame",
                  List.of())
              ::write);
    } catch (IOException e) {
      throw Storage.failure("write", path, e);
    }
  }
}
