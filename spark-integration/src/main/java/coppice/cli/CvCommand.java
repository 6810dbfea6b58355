package coppice.cli;

import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.cli.table.Source;
import coppice.error.BadInputException;
import coppice.fit.dataset.Input;
import coppice.fit.learner.CrossValidator;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.FrontEnd;
import coppice.local.TableRoles;
import coppice.model.CrossValidation;
import coppice.serve.format.JsonWriter;
import coppice.training.Folding;
import coppice.training.TrainingOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "cv",
    sortOptions = false,
    description =
        "Train without each fold of a table in turn, and measure the models on those folds.",
    customSynopsis = "coppice cv --data FILE --label COLUMN [--folds N] [OPTIONS] [PARAMETERS]")
final class CvCommand implements Runnable {
  private final Console console;

  @Spec picocli.CommandLine.Model.CommandSpec spec;
  @Mixin DataOptions table;
  @Mixin RoleOptions columns;
  @Mixin BoostingColumns boosting;

  @Option(
      names = "--folds",
      paramLabel = "N",
      order = 2,
      description =
          "The number of folds; 5 by default. They are random and stratified by class, unless they go by a column.")
  int folds = 5;

  @Option(
      names = "--by-group",
      paramLabel = "COLUMN",
      order = 3,
      description = "As --fold-column, but the column may stay a feature.")
  @Nullable String byGroup;

  @Option(
      names = "--by-time",
      paramLabel = "COLUMN",
      order = 3,
      description =
          "The same as --time-column: predict each part of the rows from the earlier ones.")
  @Nullable String byTime;

  @Option(names = "--json", order = 4, description = "Print one JSON object.")
  boolean json;

  CvCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    if (byGroup != null && byTime != null) {
      throw new BadInputException("--by-group and --by-time exclude each other");
    }
    TrainingOptions options =
        TrainingOptions.of(ParameterOptions.given(spec)).withListener(console);
    Parameters parameters = Parameters.of(options.parameters());
    try (Backend backend = table.backend(parameters, console)) {
      Source source = table.open(backend, columns.label().stream().toList(), console);
      Folding folding =
          byGroup != null
              ? Folding.byGroup(folds, byGroup)
              : byTime != null ? Folding.byTime(folds, byTime) : Folding.stratified(folds);
      TableRoles roles =
          boosting
              .addTo(columns.roles(source))
              .forFit(parameters, folding, source.names(), source.describe());
      Source.Rows rows =
          source.forTraining(roles, parameters.get(ParameterTable.SKIP_INVALID_LABELS));
      CrossValidator validator =
          new CrossValidator(
              rows.header(),
              options,
              FrontEnd.of(rows.design())
                  .withNotations(rows.notations())
                  .hidingFoldColumn(roles.hasFoldColumn()),
              folding);
      try (Input input = backend.input(List.of(rows.parts()), validator.parameters())) {
        print(validator.run(input));
      }
    }
  }

  private void print(CrossValidation result) {
    console.finish();
    if (json) {
      console.stream(stream -> printJson(result, stream));
      return;
    }
    console.print(String.format(Locale.ROOT, "%-20s %-12s %s%n", "metric", "mean", "spread"));
    Map<String, Double> spreads = result.spreads();
    result
        .means()
        .forEach(
            (name, mean) ->
                console.print(
                    String.format(
                        Locale.ROOT, "%-20s %-12.6g %.3g%n", name, mean, spreads.get(name))));
  }

  private static void printJson(CrossValidation result, OutputStream stream) throws IOException {
    try (JsonWriter out = new JsonWriter(stream)) {
      out.object(
          () -> {
            out.name("rows").integer(result.rows());
            out.name("mean").object(() -> EvaluateCommand.writeMetrics(result.means(), out));
            out.name("spread").object(() -> EvaluateCommand.writeMetrics(result.spreads(), out));
            out.name("folds").array(result.folds(), fold -> EvaluateCommand.write(fold, out));
          });
    }
  }
}
