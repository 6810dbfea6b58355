package coppice.cli;

import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.cli.table.ModelColumns;
import coppice.cli.table.Source;
import coppice.fit.dataset.Input;
import coppice.fit.learner.Learner;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.FrontEnd;
import coppice.local.TableRoles;
import coppice.model.Model;
import coppice.serve.format.ModelWriter;
import coppice.training.TrainingOptions;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "refit",
    sortOptions = false,
    description = "Renew a model's leaves from new rows, and keep its splits.",
    customSynopsis = "coppice refit --model FILE --data FILE --out FILE [--decay X] [OPTIONS]")
final class RefitCommand implements Runnable {
  /** Those of a fit that a refit goes by. */
  static final List<Parameter<?>> PARAMETERS =
      List.of(
          ParameterTable.ETA,
          ParameterTable.LAMBDA,
          ParameterTable.COVERAGE,
          ParameterTable.TIME_COLUMN,
          ParameterTable.SKIP_INVALID_LABELS,
          ParameterTable.SEED,
          ParameterTable.THREADS,
          ParameterTable.EXECUTION,
          ParameterTable.PARTITIONS);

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
      names = "--decay",
      paramLabel = "X",
      order = 0,
      description =
          "The share of its old value that a usual leaf keeps, from 0 to 1; by default 0.9.")
  double decay = 0.9;

  RefitCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    Parameters parameters =
        Parameters.of(Map.of(ParameterTable.REFIT_DECAY.name(), decay))
            .over(Parameters.of(ParameterOptions.given(spec)));
    try (Backend backend = table.backend(parameters, console, modelOption.file, outFile)) {
      Model loaded = columns.scoring.apply(backend.load(modelOption.file, console::note));
      backend.checkOutput(outFile, table.data);
      Source source = table.open(backend, loaded.schema().inputNames(), console);
      Model model = columns.named(loaded, source, console);
      TableRoles roles =
          columns
              .roles(model, source, true)
              .withFeatures(source.isLibsvm() ? List.of() : model.schema().inputNames());
      Source.Rows rows = ModelColumns.continued(model, source, roles);
      Learner learner =
          new Learner(
              rows.header(),
              TrainingOptions.of(parameters.asMap()).withListener(console).withInitialModel(model),
              FrontEnd.of(rows.design()).withNotations(rows.notations()));
      try (Input input = backend.input(List.of(rows.parts()), learner.parameters())) {
        Model renewed = learner.fit(input, backend.storage()).model();
        backend.write(outFile, out -> ModelWriter.write(renewed, out));
        console.note("wrote " + outFile + ": " + DescribeCommand.size(renewed));
      }
    }
  }
}
