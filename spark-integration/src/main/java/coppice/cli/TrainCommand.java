package coppice.cli;

import coppice.base.message.Names;
import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.cli.table.ColumnLists;
import coppice.cli.table.ModelColumns;
import coppice.cli.table.Parts;
import coppice.cli.table.Source;
import coppice.cli.table.TableChoice;
import coppice.error.BadInputException;
import coppice.fit.dataset.Fitted;
import coppice.fit.dataset.Input;
import coppice.fit.learner.Learner;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.FrontEnd;
import coppice.local.TableRoles;
import coppice.local.bridge.ModelFacts;
import coppice.local.report.ReportPage;
import coppice.model.Model;
import coppice.read.value.Numbers;
import coppice.serve.format.ModelWriter;
import coppice.training.TrainingOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "train",
    sortOptions = false,
    description = {
      "Train a model on a table. Most fits need no more than these options:",
      "",
      "  --data FILE                 The table",
      "  --label COLUMN              The column to predict",
      "  --model FILE                Where to write the model",
      "  --coverage X                Also give intervals, or sets of classes, that hold this often",
      "  --ignore COLUMN,...         Columns to leave out, such as ids",
      "  --categorical COLUMN,...    Columns whose numbers are codes",
      "  --effort quick|normal|best  How long to search for good settings",
      "  --report FILE               Where to write an HTML report",
      "  --objective NAME            The loss, if the label does not show it",
      "  --num-round N               The number of rounds; this or --eta turns the search off",
      "  --eta X                     The learning rate",
      "  --max-depth N               The depth of a tree",
      "  --valid FILE                A table to measure each round on",
      "  --time-column COLUMN        Judge the search on the latest rows",
      "  --fold-column COLUMN        Hold out the rows of a customer, say, together",
      "",
      "All options:"
    },
    customSynopsis = "coppice train --data FILE --label COLUMN --model FILE [OPTIONS] [PARAMETERS]")
class TrainCommand implements Runnable {
  final Console console;

  @Spec picocli.CommandLine.Model.CommandSpec spec;
  @Mixin DataOptions table;
  @Mixin ReportOption report;

  @Mixin RoleOptions columns;
  @Mixin BoostingColumns boosting;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "FILE",
      order = 2,
      description = "Where to write the model.")
  String model;

  @Option(
      names = "--valid",
      paramLabel = "FILE",
      order = 3,
      description = "A table to measure each round on.")
  @Nullable String valid;

  @Option(
      names = "--valid-table",
      paramLabel = "NAME",
      order = 3,
      description = "The same, from Spark's catalog.")
  @Nullable String validTable;

  @Option(
      names = "--valid-where",
      paramLabel = "CONDITION",
      order = 3,
      description = "As --where, for --valid or --valid-table.")
  @Nullable String validWhere;

  @Option(
      names = "--valid-column",
      paramLabel = "COLUMN",
      order = 4,
      description = "A column that is true or 1 in the rows to validate on.")
  @Nullable String validColumn;

  @Option(
      names = "--init-model",
      paramLabel = "FILE",
      order = 10,
      description = "A model to add rounds to.")
  @Nullable String initModel;

  TrainCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    TrainingOptions options = TrainingOptions.of(given()).withListener(console);
    Parameters parameters = Parameters.of(options.parameters());
    List<TableChoice> held =
        valid == null && validTable == null && validWhere == null
            ? List.of()
            : List.of(
                TableChoice.of(
                    Stream.ofNullable(valid).toList(),
                    validTable,
                    validWhere,
                    "--valid FILE or --valid-table NAME"));
    try (Backend backend =
        table.backend(
            parameters,
            console,
            held,
            model,
            initModel,
            report.file,
            parameters.get(ParameterTable.CHECKPOINT_PATH))) {
      checkOutputs(backend);
      Optional<Model> loaded =
          Optional.ofNullable(initModel).map(file -> backend.load(file, console::note));
      List<String> expected = columns.labelWords();
      Source source = table.open(backend, expected, console);
      Optional<Source> validation =
          held.stream().findFirst().map(own -> table.open(backend, own, expected, console));
      List<String> others = otherThanFeatures(source);
      Optional<Model> initial =
          loaded.map(found -> ModelColumns.named(found, source, others, console::note));
      TableRoles roles =
          boosting
              .addTo(columns.roles(source))
              .withValidation(validColumn)
              .forFit(parameters, null, source.names(), source.describe());
      Source.Rows rows =
          initial
              .map(found -> ModelColumns.continued(found, source, roles))
              .orElseGet(
                  () ->
                      source.forTraining(
                          roles, parameters.get(ParameterTable.SKIP_INVALID_LABELS)));
      List<Parts> parts = new ArrayList<>(List.of(rows.parts()));
      validation.ifPresent(
          found ->
              parts.add(
                  validationParts(
                      found,
                      initial
                          .map(old -> Source.Known.of(old, roles))
                          .orElseGet(() -> Source.Known.of(rows)),
                      roles,
                      initial.map(ModelColumns::hasTextLabel).orElse(source.hasTextLabel()))));
      Learner learner =
          new Learner(
              rows.header(),
              initial.map(options::withInitialModel).orElse(options),
              FrontEnd.of(rows.design())
                  .withNotations(rows.notations())
                  .hidingFoldColumn(roles.hasFoldColumn()));
      try (Input input = backend.input(parts, learner.parameters())) {
        Fitted fitted = learner.fit(input, backend.storage());
        Model trained = fitted.model();
        backend.write(model, out -> ModelWriter.write(trained, out));
        console.note("wrote " + model + ": " + DescribeCommand.size(trained));
        printTrials(trained);
        report.write(
            backend,
            console,
            () ->
                ReportPage.ofTraining(
                        fitted,
                        input,
                        learner.request().rules(),
                        !held.isEmpty() || validColumn != null,
                        source.describe(),
                        console.notes())
                    ::write);
      }
    }
  }

  Map<String, String> given() {
    return ParameterOptions.given(spec);
  }

  private void printTrials(Model trained) {
    List<Map<String, Object>> rows = ModelFacts.trials(trained);
    if (!rows.isEmpty()) {
      console.finish();
      console.print(String.join(",", rows.get(0).keySet()) + "\n");
      rows.forEach(
          row ->
              console.print(
                  row.values().stream()
                      .map(
                          own ->
                              own instanceof Double number ? Numbers.text(number) : own.toString())
                      .collect(Collectors.joining(",", "", "\n"))));
    }
  }

  private void checkOutputs(Backend backend) {
    List<String> inputs = Stream.concat(table.data.stream(), Stream.ofNullable(valid)).toList();
    backend.checkOutput(model, inputs);
    report.check(backend, inputs);
    if (report.file != null && Backend.areSame(model, report.file)) {
      throw new BadInputException("--model and --report name the same file");
    }
  }

  /** The columns that an option gives a role, or leaves out. */
  private List<String> otherThanFeatures(Source source) {
    return Stream.of(
            columns.labelWords().stream(),
            Stream.of(columns.weight, validColumn),
            boosting.names(),
            ColumnLists.resolve(columns.ignored, source.names()).stream())
        .flatMap(names -> names)
        .filter(Objects::nonNull)
        .toList();
  }

  private Parts validationParts(
      Source source, Source.Known known, TableRoles roles, boolean textLabel) {
    Optional<String> lacking =
        roles.weight().filter(weight -> !source.isLibsvm() && !source.names().contains(weight));
    lacking.ifPresent(
        weight ->
            console.note(
                source.describe()
                    + " has no column "
                    + Names.quote(weight)
                    + ", so its rows count alike"));
    return source.like(
        known,
        (lacking.isPresent() ? roles.withWeight(null) : roles).withValidation(null),
        textLabel,
        true,
        true);
  }
}
