package coppice;

import coppice.base.message.Log;
import coppice.base.storage.LocalStorage;
import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import coppice.fit.calibration.Calibrator;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.LocalInput;
import coppice.fit.drift.DriftMeter;
import coppice.fit.evaluation.Evaluator;
import coppice.fit.formula.Design;
import coppice.fit.learner.CrossValidator;
import coppice.fit.learner.Learner;
import coppice.fit.linear.LogitLearner;
import coppice.fit.parameter.LogitTable;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.FrontEnd;
import coppice.model.CrossValidation;
import coppice.model.Drift;
import coppice.model.Evaluation;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.serve.exporter.OnnxWriter;
import coppice.serve.exporter.PmmlWriter;
import coppice.serve.exporter.TreeDumps;
import coppice.serve.exporter.XgboostWriter;
import coppice.serve.format.CompactFormat;
import coppice.serve.format.ModelWriter;
import coppice.serve.importer.ModelLoader;
import coppice.table.RowSource;
import coppice.table.Table;
import coppice.training.Folding;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

/**
 * Trains, saves, loads and scores models in this JVM.
 *
 * <p>A mistake in the rows, the parameters or a file throws {@link BadInputException}. A fit stops
 * with {@link CancellationException} if its thread is interrupted.
 */
public final class Coppice {
  private Coppice() {}

  /** Trains with the given parameters, by XGBoost's names. */
  public static Model train(Table table, Map<String, ?> parameters) {
    return train(table, TrainingOptions.of(parameters));
  }

  /** Trains on the table, and validates on those of its rows that are marked for it. */
  public static Model train(Table table, TrainingOptions options) {
    return train(table, Table.of(table.header(), List.of()), options);
  }

  /** Trains on one table and validates on another with the same features. */
  public static Model train(Table table, Table validation, TrainingOptions options) {
    Learner learner = new Learner(table.header(), options);
    learner.checkValidation(validation.header());
    List<RowSource> parts =
        Stream.concat(
                table.parts().stream(), validation.parts().stream().map(RowSource::asValidation))
            .toList();
    return learner.fit(parts, table instanceof KeptTable kept ? kept.bins : null);
  }

  /** The table, for many fits that are to share its bins. Close it after the last. */
  public static KeptTable keep(Table table) {
    return new KeptTable(table);
  }

  /**
   * Trains as {@link #train(Table, TrainingOptions)} does without each fold in turn, and measures
   * each model on its fold, by the objective's usual metrics and those of the options. The listener
   * gets notes, but no rounds.
   */
  public static CrossValidation crossValidate(
      Table table, TrainingOptions options, Folding folding) {
    CrossValidator validator = new CrossValidator(table.header(), options, FrontEnd.PLAIN, folding);
    try (Input input =
        new LocalInput(table.parts(), validator.parameters().get(ParameterTable.THREADS))) {
      return validator.run(input);
    }
  }

  /**
   * Fits a logistic regression, with spark.logit's parameters.
   *
   * @param listener gets each iteration, and a warning if the fit has not converged
   */
  public static Model logit(Table table, Map<String, ?> parameters, RoundListener listener) {
    Parameters given = Parameters.of(parameters, LogitTable.all());
    LogitLearner learner = new LogitLearner(table.header(), Design.PLAIN, given, listener);
    try (Input input = new LocalInput(table.parts(), given.get(ParameterTable.THREADS))) {
      return learner.fit(input).model();
    }
  }

  /** Measures a model on a table with its features, by the usual metrics of its objective. */
  public static Evaluation evaluate(Model model, Table table) {
    return evaluate(model, table, Map.of());
  }

  /**
   * As {@link #evaluate(Model, Table)}, with the parameters eval_metric, skip_invalid_labels or
   * threads.
   */
  public static Evaluation evaluate(Model model, Table table, Map<String, ?> parameters) {
    return evaluate(model, table, parameters, false);
  }

  /**
   * As {@link #evaluate(Model, Table, Map)}, and also for the rows of each {@link
   * coppice.table.Row#slice(String)}.
   */
  public static Evaluation evaluateBySlice(Model model, Table table, Map<String, ?> parameters) {
    return evaluate(model, table, parameters, true);
  }

  private static Evaluation evaluate(
      Model model, Table table, Map<String, ?> parameters, boolean sliced) {
    Evaluator evaluator = new Evaluator(model, parameters);
    try (Input input =
        new LocalInput(table.parts(), evaluator.parameters().get(ParameterTable.THREADS))) {
      return evaluator.evaluate(input, table.header(), sliced, Log::warn);
    }
  }

  /**
   * A classifier whose probabilities are calibrated on rows that it was not trained on. {@link
   * Model#withCosts} then sets its threshold.
   */
  public static Model calibrate(Model model, Table table) {
    Calibrator calibrator = new Calibrator(model, Map.of());
    try (Input input = new LocalInput(table.parts(), 0)) {
      return calibrator.calibrate(input, table.header(), Log::note, Log::warn);
    }
  }

  /**
   * The model with its splits, and with leaves that new rows have renewed. A usual leaf keeps the
   * share {@code decay} of its old value.
   */
  public static Model refit(Model model, Table table, double decay) {
    return train(
        table,
        TrainingOptions.of(Map.of(ParameterTable.REFIT_DECAY.name(), decay))
            .withInitialModel(model));
  }

  /**
   * Compares a table, whose labels are not looked at, with the rows that a model was trained on.
   */
  public static Drift drift(Model model, Table table) {
    return drift(model, table, Drift.USUAL_THRESHOLD);
  }

  /** As {@link #drift(Model, Table)}, with another {@link Drift#threshold}. */
  public static Drift drift(Model model, Table table, double threshold) {
    DriftMeter meter = new DriftMeter(model, threshold);
    Evaluator.checkFeatures(model, table.header());
    try (Input input = new LocalInput(table.parts(), 0)) {
      return meter.measure(input);
    }
  }

  /** A scorer for the model, to be made once and shared. */
  public static Scorer scorer(Model model) {
    return new Scorer(model);
  }

  /**
   * Reads a model of Coppice, XGBoost or LightGBM, which it tells apart by content. The path may
   * also be a folder that XGBoost saved on Spark.
   */
  public static Model load(Path path) {
    if (path.getFileSystem().equals(FileSystems.getDefault())) {
      return ModelLoader.load(Storage.LOCAL, path.toString(), Log::warn);
    }
    try (InputStream in = Files.newInputStream(path)) {
      return ModelLoader.read(in, 0, path.toString(), Log::warn);
    } catch (IOException e) {
      throw Storage.failure("read", path.toString(), e);
    }
  }

  /** Reads a model from a stream, such as a class path resource, and leaves the stream open. */
  public static Model load(InputStream in) throws IOException {
    return ModelLoader.read(in, 0, "the stream", Log::warn);
  }

  /** Writes a model file, which appears whole or not at all. */
  public static void save(Model model, Path path) {
    export(model, ModelFormat.COPPICE, path);
  }

  /** Writes a model to a stream, and leaves the stream open. */
  public static void save(Model model, OutputStream out) throws IOException {
    ModelWriter.write(model, out);
  }

  /**
   * Writes a model for another runtime, as a file that appears whole or not at all.
   *
   * @return a line for each way in which that runtime may score differently, with the features
   *     concerned; show them to whoever will use the file
   */
  public static List<String> export(Model model, ModelFormat format, Path path) {
    List<String> caveats = new ArrayList<>();
    try {
      LocalStorage.replace(path, out -> caveats.addAll(export(model, format, out)));
    } catch (IOException e) {
      throw Storage.failure("write", path.toString(), e);
    }
    return List.copyOf(caveats);
  }

  /** As {@link #export(Model, ModelFormat, Path)}, to a stream that it leaves open. */
  public static List<String> export(Model model, ModelFormat format, OutputStream out)
      throws IOException {
    if (format != ModelFormat.COPPICE && format != ModelFormat.COMPACT) {
      model.checkSingle("be written for " + format);
      model.checkUnhashed("be written for " + format);
    }
    return switch (format) {
      case COPPICE -> {
        save(model, out);
        yield List.of();
      }
      case COMPACT -> {
        CompactFormat.write(model, out);
        yield List.of();
      }
      case XGBOOST -> XgboostWriter.write(model, out);
      case PMML -> PmmlWriter.write(model, out);
      case ONNX -> OnnxWriter.write(model, out);
    };
  }

  /** Writes the trees for people to read, in UTF-8, and leaves the stream open. */
  public static void dump(Model model, DumpFormat format, OutputStream out) throws IOException {
    model.checkSingle("show its trees");
    TreeDumps dumps = new TreeDumps(model);
    switch (format) {
      case TEXT -> dumps.text(out);
      case JSON -> dumps.json(out);
      case DOT -> dumps.dot(out);
    }
  }
}
