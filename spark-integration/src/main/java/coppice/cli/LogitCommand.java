package coppice.cli;

import coppice.base.storage.Storage;
import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.cli.table.Source;
import coppice.error.BadInputException;
import coppice.fit.dataset.Input;
import coppice.fit.linear.LogitLearner;
import coppice.fit.parameter.LogitTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Model;
import coppice.serve.format.ModelWriter;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "logit",
    sortOptions = false,
    description = "Fit a logistic regression, and print its coefficients.",
    customSynopsis =
        "coppice logit --data FILE --formula FORMULA --model FILE [OPTIONS] [PARAMETERS]")
final class LogitCommand implements Runnable {
  private final Console console;

  @Spec picocli.CommandLine.Model.CommandSpec spec;
  @Mixin DataOptions table;
  @Mixin RoleOptions columns;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "FILE",
      order = 2,
      description = "Where to write the model.")
  String model;

  @Option(
      names = "--overwrite",
      arity = "0..1",
      fallbackValue = "true",
      paramLabel = "true|false",
      order = 3,
      description =
          "Whether to replace a model file that exists, as every command does by default.")
  boolean overwrite = true;

  LogitCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    Parameters parameters = Parameters.of(ParameterOptions.given(spec), LogitTable.all());
    try (Backend backend = table.backend(parameters, console, model)) {
      backend.checkOutput(model, table.data);
      if (!overwrite && backend.storage().exists(model)) {
        throw new BadInputException(model + " exists, and --overwrite is false");
      }
      Source source = table.open(backend, columns.label().stream().toList(), console);
      Source.Rows rows =
          source.forTraining(
              columns.roles(source), !parameters.get(LogitTable.HANDLE_INVALID).equals("error"));
      LogitLearner learner = new LogitLearner(rows.header(), rows.design(), parameters, console);
      try (Input input = backend.input(List.of(rows.parts()), parameters)) {
        Model plain = learner.fit(input).model();
        Model fitted = plain.withSchema(plain.schema().withNotations(rows.notations()));
        backend.write(model, out -> ModelWriter.write(fitted, out));
        console.note("wrote " + model + ": " + DescribeCommand.size(fitted));
        console.finish();
        DescribeCommand.coefficients(fitted, console);
      }
    } catch (IOException e) {
      throw Storage.failure("write", model, e);
    }
  }
}
