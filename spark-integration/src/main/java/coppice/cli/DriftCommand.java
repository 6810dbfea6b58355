package coppice.cli;

import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.cli.table.ModelColumns;
import coppice.cli.table.Source;
import coppice.fit.dataset.Input;
import coppice.fit.drift.DriftMeter;
import coppice.fit.parameter.Parameters;
import coppice.local.TableRoles;
import coppice.local.bridge.Json;
import coppice.local.bridge.ModelFacts;
import coppice.local.report.DriftPage;
import coppice.model.Drift;
import coppice.model.Model;
import coppice.model.Offset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "drift",
    sortOptions = false,
    description =
        "Compare a table, which needs no label, with the rows that a model was trained on. The status is 3 if it has moved.",
    customSynopsis = "coppice drift --model FILE --data FILE [--json] [--report FILE] [OPTIONS]")
final class DriftCommand implements Runnable {
  private static final int MOVED = 3;
  private static final int MOST_LISTED = 30;

  private final Console console;

  @Mixin DataOptions table;
  @Mixin ScoringOptions scoring;
  @Mixin ReportOption report;

  @Mixin ModelOption modelOption;

  @Option(
      names = "--threshold",
      paramLabel = "X",
      order = 1,
      description =
          "The population stability index from which a feature has shifted; by default 0.2.")
  double threshold = Drift.USUAL_THRESHOLD;

  @Option(names = "--json", order = 2, description = "Print one JSON object.")
  boolean json;

  DriftCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    Parameters parameters = Parameters.of(Map.of());
    try (Backend backend = table.backend(parameters, console, modelOption.file, report.file)) {
      Model loaded = scoring.apply(backend.load(modelOption.file, console::note));
      DriftMeter.check(loaded, threshold);
      report.check(
          backend, Stream.concat(table.data.stream(), Stream.of(modelOption.file)).toList());
      Source source = table.open(backend, loaded.schema().inputNames(), console);
      Optional<Offset> offset = scoring.offset(loaded);
      Model model =
          ModelColumns.named(
              loaded, source, offset.map(Offset::column).stream().toList(), console::note);
      try (Input input =
          backend.input(
              List.of(
                  source.like(
                      Source.Known.of(model, offset),
                      TableRoles.ofLabels(List.of()).withOffset(offset),
                      false,
                      false,
                      false)),
              parameters)) {
        Drift drift = new DriftMeter(model, threshold).measure(input);
        report.write(backend, console, () -> new DriftPage(model, drift, source.describe())::write);
        print(drift);
        console.endWith(drift.hasMoved() ? MOVED : 0);
      }
    }
  }

  private void print(Drift drift) {
    console.finish();
    if (json) {
      console.print(Json.of(ModelFacts.of(drift)) + System.lineSeparator());
      return;
    }
    console.print(
        Console.printable(DriftPage.verdict(drift))
            + System.lineSeparator()
            + System.lineSeparator());
    console.printTable(DriftPage.table(drift, MOST_LISTED));
  }
}
