package coppice.cli;

import coppice.cli.console.Console;
import coppice.cli.frame.Tables;
import coppice.cli.table.Backend;
import coppice.cli.table.ModelColumns;
import coppice.cli.table.OutputTable;
import coppice.cli.table.Prediction;
import coppice.cli.table.PredictionColumns;
import coppice.cli.table.Source;
import coppice.cli.table.TableChoice;
import coppice.error.BadInputException;
import coppice.fit.parameter.Parameters;
import coppice.model.Model;
import coppice.model.Offset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "predict",
    sortOptions = false,
    description = "Score a table, and write CSV with a row for each of its rows.",
    customSynopsis = "coppice predict --model FILE --data FILE [OPTIONS]")
final class PredictCommand implements Runnable {
  private final Console console;

  @Mixin DataOptions table;
  @Mixin ScoringOptions scoring;

  @Mixin ModelOption modelOption;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      order = 1,
      description =
          "Where to write; by default standard output. A name that ends in .parquet or .orc gives a folder of that format, and one in .gz gzipped CSV.")
  @Nullable String outFile;

  @Option(
      names = "--out-table",
      paramLabel = "NAME",
      order = 1,
      description = "A table of Spark's catalog to write to, in place of --out.")
  @Nullable String outTable;

  @Option(
      names = "--if-exists",
      paramLabel = "error|append|overwrite",
      order = 1,
      description = "What to do if that table exists. By default it is an error.")
  @Nullable String ifExists;

  @Option(
      names = "--keep",
      split = ",",
      paramLabel = "COLUMN",
      order = 2,
      description = "Columns to copy in front of the predictions, or 'all'.")
  List<String> keep = new ArrayList<>();

  @Option(
      names = "--contributions",
      order = 3,
      description = "Add each feature's TreeSHAP value and the bias, which sum to the margin.")
  boolean contributions;

  @Option(
      names = "--reasons",
      paramLabel = "N",
      order = 3,
      description = "Add the N features that move the prediction most, and their contributions.")
  int reasons;

  @Option(
      names = "--interactions",
      order = 3,
      description = "Add the SHAP interaction value of each pair of features.")
  boolean interactions;

  @Option(
      names = "--leaves",
      order = 4,
      description = "Add the node that the row reaches in each tree.")
  boolean leaves;

  @Option(
      names = "--tree-limit",
      paramLabel = "N",
      order = 5,
      description = "Use only the trees of the first N rounds.")
  int treeLimit;

  @Option(
      names = "--raw-text",
      order = 6,
      description =
          "Do not put an apostrophe before text that a spreadsheet would run as a formula.")
  boolean rawText;

  PredictCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    OutputTable output = outputTable();
    List<TableChoice> written =
        output == null ? List.of() : List.of(new TableChoice(List.of(), outTable, null));
    try (Backend backend =
        table.backend(Parameters.of(Map.of()), console, written, modelOption.file, outFile)) {
      Model loaded = scoring.apply(backend.load(modelOption.file, console::note));
      List<String> inputs =
          Stream.concat(table.data.stream(), Stream.of(modelOption.file)).toList();
      if (output != null) {
        Tables.checkWritable(backend, output, console::note);
      } else if (outFile != null && Prediction.frameFormat(outFile).isPresent()) {
        backend.checkFolder(outFile, inputs);
      } else if (outFile != null) {
        backend.checkOutput(outFile, inputs);
      }
      if (loaded.isLinear() && (leaves || treeLimit != 0)) {
        throw new BadInputException(modelOption.file + " is a linear model, which has no trees");
      }
      Source source = table.open(backend, loaded.schema().inputNames(), console);
      Model named =
          ModelColumns.named(
              loaded,
              source,
              scoring.offset(loaded).map(Offset::column).stream().toList(),
              console::note);
      source.predict(
          new Prediction(
              treeLimit == 0 ? named : named.firstRounds(treeLimit),
              scoring.offset(loaded).orElse(null),
              new PredictionColumns.Extras(contributions, reasons, interactions, leaves),
              keep,
              outFile,
              output,
              rawText));
    }
  }

  /** Null if the options name no table. */
  private @Nullable OutputTable outputTable() {
    if (outTable == null && ifExists != null) {
      throw new BadInputException("--if-exists is for --out-table; a file is always replaced");
    } else if (outTable != null && outFile != null) {
      throw new BadInputException("give --out or --out-table, but not both");
    }
    return outTable == null
        ? null
        : new OutputTable(
            outTable,
            ifExists == null
                ? OutputTable.IfExists.ERROR
                : ParameterOptions.choice("--if-exists", ifExists, OutputTable.IfExists.class));
  }
}
