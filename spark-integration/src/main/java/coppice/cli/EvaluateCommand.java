package coppice.cli;

import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.cli.table.ModelColumns;
import coppice.cli.table.Source;
import coppice.fit.dataset.Input;
import coppice.fit.evaluation.Evaluator;
import coppice.fit.parameter.Parameters;
import coppice.local.TableRoles;
import coppice.local.report.ReportPage;
import coppice.model.Evaluation;
import coppice.model.Model;
import coppice.serve.format.JsonWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "evaluate",
    sortOptions = false,
    description = "Measure a model on a table that has the label.",
    customSynopsis = "coppice evaluate --model FILE --data FILE [OPTIONS]")
final class EvaluateCommand implements Runnable {
  private final Console console;

  @Spec picocli.CommandLine.Model.CommandSpec spec;
  @Mixin DataOptions table;
  @Mixin LabelledOptions columns;
  @Mixin ReportOption report;

  @Mixin ModelOption modelOption;

  @Option(
      names = "--by",
      paramLabel = "COLUMN",
      order = 4,
      description = "Also measure the rows of each value of this column.")
  @Nullable String by;

  @Option(names = "--json", order = 4, description = "Print one JSON object.")
  boolean json;

  EvaluateCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    Map<String, String> given = ParameterOptions.given(spec);
    try (Backend backend =
        table.backend(Parameters.of(given), console, modelOption.file, report.file)) {
      Model loaded = columns.scoring.apply(backend.load(modelOption.file, console::note));
      report.check(
          backend, Stream.concat(table.data.stream(), Stream.of(modelOption.file)).toList());
      Source source = table.open(backend, loaded.schema().inputNames(), console);
      Model model = columns.named(loaded, source, console);
      Evaluator evaluator = new Evaluator(model, given);
      TableRoles roles = columns.roles(model, source, evaluator.needsGroups()).withSlice(by);
      Source.Known known = Source.Known.of(model, roles);
      try (Input input =
          backend.input(
              List.of(
                  source.like(
                      known,
                      roles,
                      ModelColumns.hasTextLabel(model),
                      evaluator.needsGroups(),
                      false)),
              evaluator.parameters())) {
        Evaluation evaluation =
            evaluator.evaluate(input, known.header(roles), by != null, console::note);
        report.write(
            backend,
            console,
            () ->
                ReportPage.ofEvaluation(
                        model,
                        evaluation,
                        input,
                        known.header(roles),
                        evaluator.parameters(),
                        source.describe(),
                        Objects.toString(by, ""),
                        console.notes())
                    ::write);
        print(evaluation);
      }
    }
  }

  private void print(Evaluation evaluation) {
    console.finish();
    if (!json) {
      console.print(String.format(Locale.ROOT, "%-20s %d%n", "rows", evaluation.rows()));
      evaluation
          .metrics()
          .forEach(
              (name, value) ->
                  console.print(String.format(Locale.ROOT, "%-20s %.6g%n", name, value)));
      if (by != null) {
        console.print(System.lineSeparator());
        console.printTable(ReportPage.sliceTable(by, evaluation));
      }
      return;
    }
    console.stream(stream -> printJson(evaluation, stream));
  }

  private static void printJson(Evaluation evaluation, OutputStream stream) throws IOException {
    try (JsonWriter out = new JsonWriter(stream)) {
      write(evaluation, out);
    }
  }

  static void write(Evaluation evaluation, JsonWriter out) throws IOException {
    out.object(
        () -> {
          out.name("rows").integer(evaluation.rows());
          writeMetrics(evaluation.metrics(), out);
          if (!evaluation.slices().isEmpty()) {
            out.name("slices").object(evaluation.slices(), slice -> write(slice, out));
          }
        });
  }

  /** As fields of an object; JSON has only null for an undefined one. */
  static void writeMetrics(Map<String, Double> metrics, JsonWriter out) throws IOException {
    for (Map.Entry<String, Double> metric : metrics.entrySet()) {
      if (Double.isFinite(metric.getValue())) {
        out.name(metric.getKey()).number(metric.getValue());
      } else {
        out.name(metric.getKey()).nothing();
      }
    }
  }
}
