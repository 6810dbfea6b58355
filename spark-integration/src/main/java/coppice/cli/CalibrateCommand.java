package coppice.cli;

import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.cli.table.ModelColumns;
import coppice.cli.table.Source;
import coppice.error.BadInputException;
import coppice.fit.calibration.Calibrator;
import coppice.fit.dataset.Input;
import coppice.fit.parameter.Parameters;
import coppice.local.TableRoles;
import coppice.model.Model;
import coppice.serve.format.ModelWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "calibrate",
    sortOptions = false,
    description =
        "Calibrate a classifier's probabilities on rows that it was not trained on, and set its threshold.",
    customSynopsis =
        "coppice calibrate --model FILE --data FILE --out FILE [--cost-fn X --cost-fp Y] [OPTIONS]")
final class CalibrateCommand implements Runnable {
  private final Console console;

  @Spec picocli.CommandLine.Model.CommandSpec spec;
  @Mixin DataOptions table;
  @Mixin LabelledOptions columns;

  @Mixin ModelOption modelOption;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      order = 0,
      description = "Where to write the new model.")
  String outFile;

  @Option(
      names = "--cost-fn",
      paramLabel = "X",
      order = 4,
      description =
          "The cost of missing a positive row. With --cost-fp, it gives the threshold of the least expected cost.")
  @Nullable Double ofMiss;

  @Option(
      names = "--cost-fp",
      paramLabel = "X",
      order = 4,
      description = "The cost of taking a negative row for a positive one.")
  @Nullable Double ofAlarm;

  @Option(
      names = "--threshold",
      paramLabel = "X",
      order = 5,
      description = "In place of the costs, the probability above which a row is positive.")
  @Nullable Double threshold;

  CalibrateCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    Map<String, String> given = ParameterOptions.given(spec);
    try (Backend backend =
        table.backend(Parameters.of(given), console, modelOption.file, outFile)) {
      Model loaded = decided(columns.scoring.apply(backend.load(modelOption.file, console::note)));
      backend.checkOutput(outFile, table.data);
      Source source = table.open(backend, loaded.schema().inputNames(), console);
      Model model = columns.named(loaded, source, console);
      Calibrator calibrator = new Calibrator(model, given);
      TableRoles roles = columns.roles(model, source, false);
      Source.Known known = Source.Known.of(model, roles);
      try (Input input =
          backend.input(
              List.of(source.like(known, roles, ModelColumns.hasTextLabel(model), false, false)),
              calibrator.parameters())) {
        Model calibrated =
            calibrator
                .calibrate(input, known.header(roles), console::note, console::warn)
                .withSchema(loaded.schema());
        backend.write(outFile, out -> ModelWriter.write(calibrated, out));
        List<Double> thresholds = calibrated.schema().thresholds();
        console.note(
            "wrote "
                + outFile
                + (thresholds.size() != 2
                    ? ""
                    : String.format(
                        Locale.ROOT,
                        ", with the threshold %.4g",
                        thresholds.get(1) / (thresholds.get(0) + thresholds.get(1)))));
      }
    }
  }

  private Model decided(Model model) {
    if (ofMiss == null && ofAlarm == null) {
      return threshold == null ? model : model.withThreshold(threshold);
    } else if (threshold != null) {
      throw new BadInputException(
          "--threshold and the costs are both given; give one or the other");
    }
    return model.withCosts(
        Objects.requireNonNullElse(ofMiss, 0.0), Objects.requireNonNullElse(ofAlarm, 0.0));
  }
}
