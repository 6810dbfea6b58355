package coppice.cli;

import coppice.Coppice;
import coppice.ModelFormat;
import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.fit.parameter.Parameters;
import coppice.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    sortOptions = false,
    description = "Write a model for another runtime, and say where that may score differently.")
final class ExportCommand implements Runnable {
  private final Console console;

  @Mixin ModelOption modelOption;

  @Option(
      names = "--format",
      required = true,
      paramLabel = "FORMAT",
      description = "coppice, compact (the same in binary), xgboost, pmml or onnx.")
  String format;

  @Option(names = "--out", required = true, paramLabel = "FILE", description = "Where to write.")
  String outFile;

  @Option(
      names = "--missing",
      paramLabel = "X",
      description = "The number that counts as missing, which XGBoost's files do not hold.")
  @Nullable String missing;

  @Mixin GroupOption group;

  ExportCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    ModelFormat chosen = ParameterOptions.choice("--format", format, ModelFormat.class);
    try (Backend backend =
        Backends.of(
            null,
            Parameters.of(Map.of()),
            console::note,
            Backend.needOf(List.of(modelOption.file, outFile)))) {
      Model model =
          ScoringOptions.withMissing(
              group.of(backend.load(modelOption.file, console::note)), missing);
      backend.checkOutput(outFile, List.of(modelOption.file));
      List<String> caveats = new ArrayList<>();
      backend.write(outFile, out -> caveats.addAll(Coppice.export(model, chosen, out)));
      caveats.forEach(console::note);
      console.note("wrote " + outFile + ": " + DescribeCommand.size(model));
    }
  }
}
