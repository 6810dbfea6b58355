package coppice.spark.stage;

import coppice.base.storage.Storage;
import coppice.fit.calibration.Calibrator;
import coppice.fit.dataset.Input;
import coppice.fit.drift.DriftMeter;
import coppice.fit.evaluation.Evaluator;
import coppice.fit.learner.Learner;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.local.TableRoles;
import coppice.local.report.DriftPage;
import coppice.local.report.ReportPage;
import coppice.model.Drift;
import coppice.model.Evaluation;
import coppice.model.Model;
import coppice.read.column.Inputs;
import coppice.spark.frame.ColumnNames;
import coppice.spark.rdd.CancelWatch;
import coppice.spark.rdd.HadoopFiles;
import coppice.spark.rdd.RddInput;
import coppice.table.Column;
import coppice.table.Header;
import coppice.training.TrainingOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * Holds a fitted stage against a frame: measures it, reports on it, finds drift, and makes a
 * calibrated or refitted model.
 */
public final class StageEvaluation {
  private static final String ROWS = "the given frame";

  private final Scoring scoring;
  private final Settings settings;
  private final Model model;
  private final List<Column> columns;

  public StageEvaluation(Params stage, Scoring scoring) {
    this.scoring = scoring;
    settings = new Settings(stage);
    model = scoring.model();
    columns =
        model.schema().inputs().stream()
            .map(feature -> new Column(feature.name(), feature.type()))
            .toList();
  }

  public Evaluation evaluate(Dataset<?> frame, @Nullable String by) {
    Evaluator evaluator = new Evaluator(model, Map.of());
    return reading(
        frame,
        roles(frame).withSlice(by),
        evaluator.parameters(),
        (input, header) -> evaluator.evaluate(input, header, by != null, StageLog::warning));
  }

  public void report(Dataset<?> frame, String path, @Nullable String by) {
    write(frame, path, () -> page(frame, by)::write);
  }

  ReportPage page(Dataset<?> frame, @Nullable String by) {
    Evaluator evaluator = new Evaluator(model, Map.of());
    return reading(
        frame,
        roles(frame).withSlice(by),
        evaluator.parameters(),
        (input, header) ->
            ReportPage.ofEvaluation(
                model,
                evaluator.evaluate(input, header, by != null, StageLog::warning),
                input,
                header,
                evaluator.parameters(),
                ROWS,
                Objects.toString(by, ""),
                List.of()));
  }

  public Drift drift(Dataset<?> frame, double threshold, @Nullable String path) {
    DriftMeter meter = new DriftMeter(model, threshold);
    Drift drift =
        reading(
            frame,
            TableRoles.ofLabels(List.of()),
            Parameters.of(Map.of()),
            (input, header) -> meter.measure(input));
    if (path != null) {
      write(frame, path, () -> page(drift)::write);
    }
    return drift;
  }

  DriftPage page(Drift drift) {
    return new DriftPage(model, drift, ROWS);
  }

  /** {@code decide} may set the model's threshold. */
  public Model calibrate(Dataset<?> frame, UnaryOperator<Model> decide) {
    Calibrator calibrator = new Calibrator(decide.apply(model), Map.of());
    return reading(
        frame,
        roles(frame),
        calibrator.parameters(),
        (input, header) -> calibrator.calibrate(input, header, line -> {}, StageLog::warning));
  }

  public Model refit(Dataset<?> frame, double decay) {
    Map<String, Object> given =
        settings.given(
            ParameterTable.all().stream()
                .filter(
                    own ->
                        own.topic() == Parameter.Topic.EXECUTION
                            || own.equals(ParameterTable.SKIP_INVALID_LABELS))
                .toList());
    given.put(ParameterTable.REFIT_DECAY.name(), decay);
    TrainingOptions options =
        TrainingOptions.of(given).withInitialModel(model).withListener(new StageLog(settings));
    return CancelWatch.during(
        frame.sparkSession(),
        () ->
            reading(
                frame,
                roles(frame).withOffset(model.schema().offset()),
                Parameters.of(given),
                (input, header) ->
                    new Learner(header, options)
                        .fit(input, HadoopFiles.of(frame.sparkSession().sparkContext()))
                        .model()));
  }

  private static void write(Dataset<?> frame, String path, Supplier<Storage.Content> page) {
    Storage storage = HadoopFiles.of(frame.sparkSession().sparkContext());
    try {
      storage.checkWritable(path);
      storage.replace(path, page.get());
    } catch (IOException e) {
      throw Storage.failure("write", path, e);
    }
  }

  /** A page itself, for a client that writes the file on its own machine. */
  static String text(Storage.Content page) {
    ByteArrayOutputStream html = new ByteArrayOutputStream();
    try {
      page.writeTo(html);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return html.toString(StandardCharsets.UTF_8);
  }

  private TableRoles roles(Dataset<?> frame) {
    return TableRoles.ofLabels(scoring.labels(settings))
        .withWeight(
            settings
                .text(StageTable.WEIGHT_COL)
                .filter(name -> ColumnNames.find(frame.schema(), name).isPresent())
                .orElse(null))
        .withUpperBound(model.schema().upperBoundColumn())
        .withGroup(settings.text(StageTable.GROUP_COL).orElse(null));
  }

  private <T> T reading(
      Dataset<?> frame,
      TableRoles roles,
      Parameters parameters,
      BiFunction<Input, Header, T> work) {
    try (Input input =
        new RddInput(
            new ModelFrame(frame, Inputs.of(model), scoring.inputs(frame.schema())).parts(roles),
            parameters)) {
      return StageLog.translating(() -> work.apply(input, roles.header(columns)));
    }
  }
}
