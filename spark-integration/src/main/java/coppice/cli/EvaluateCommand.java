package coppice.cli;

import coppice.boost.Evaluator;
import coppice.dataset.Input;
import coppice.format.JsonWriter;
import coppice.local.TableRoles;
import coppice.local.report.ReportPage;
import coppice.model.Dialect;
import coppice.model.Evaluation;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.parameter.Parameters;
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
  @Mixin ScoringOptions scoring;
  @Mixin ReportOption report;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "FILE",
      order = -2,
      description = "The model.")
  String modelFile;

  @Option(
      names = "--label",
      paramLabel = "COLUMN",
      order = 1,
      description = "The label, if it has another name than in training.")
  @Nullable String label;

  @Option(
      names = "--weight",
      paramLabel = "COLUMN",
      order = 2,
      description = "The column of row weights.")
  @Nullable String weight;

  @Option(
      names = "--group",
      paramLabel = "COLUMN",
      order = 3,
      description = "The column of query ids, if it has another name than in training.")
  @Nullable String group;

  @Option(
      names = "--upper-bound",
      paramLabel = "COLUMN",
      order = 3,
      description =
          "The column of a survival label's latest times, if it has another name than in training.")
  @Nullable String upperBound;

  @Option(names = "--json", order = 4, description = "Print one JSON object.")
  boolean json;

  EvaluateCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    Map<String, String> given = ParameterOptions.given(spec);
    try (Backend backend = table.backend(Parameters.of(given), console, modelFile, report.file)) {
      Model loaded = scoring.apply(backend.load(modelFile, console::note));
      report.check(backend, Stream.concat(table.data.stream(), Stream.of(modelFile)).toList());
      Schema schema = loaded.schema();
      Source source = table.open(backend, schema.inputNames(), console);
      String target =
          label != null
              ? label
              : source.isLibsvm()
                  ? "label"
                  : schema.dialect() == Dialect.BOOSTED_TREES && !source.hasHeader()
                      ? "c0"
                      : schema.label();
      Model model =
          ModelColumns.named(
              loaded,
              source,
              Stream.of(target, weight, group, upperBound, scoring.baseMargin, scoring.exposure)
                  .filter(Objects::nonNull)
                  .toList(),
              console::note);
      Evaluator evaluator = new Evaluator(model, given);
      TableRoles roles =
          TableRoles.ofLabel(target)
              .withWeight(weight)
              .withUpperBound(upperBound != null ? upperBound : schema.upperBoundColumn())
              .withOffset(scoring.offset(model))
              .withGroup(
                  group != null || !evaluator.needsGroups() || source.isLibsvm()
                      ? group
                      : schema.groupColumn());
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
        Evaluation evaluation = evaluator.evaluate(input, known.header(roles), console::note);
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
                    console.notes()));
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
