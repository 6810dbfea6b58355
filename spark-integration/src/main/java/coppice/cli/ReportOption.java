package coppice.cli;

import coppice.base.storage.Storage;
import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of the commands that can write a report. */
final class ReportOption {
  @Option(
      names = "--report",
      paramLabel = "FILE",
      order = 20,
      description = "Where to write a report, as one HTML file.")
  @Nullable String file;

  void check(Backend backend, List<String> inputs) {
    if (file != null) {
      backend.checkOutput(file, inputs);
    }
  }

  void write(Backend backend, Console console, Supplier<Storage.Content> report) {
    if (file != null) {
      backend.write(file, report.get());
      console.note("wrote " + file);
    }
  }
}
