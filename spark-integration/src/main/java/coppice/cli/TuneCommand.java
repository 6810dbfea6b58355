package coppice.cli;

import coppice.cli.console.Console;
import coppice.fit.parameter.ParameterTable;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Command;

@Command(
    name = "tune",
    sortOptions = false,
    description =
        "Search settings on held-out rows, train the best as train does, and print the trials as CSV.",
    customSynopsis =
        "coppice tune --data FILE --label COLUMN --model FILE [--trials N] [--space RANGES] [OPTIONS] [PARAMETERS]")
final class TuneCommand extends TrainCommand {
  TuneCommand(Console console) {
    super(console);
  }

  @Override
  Map<String, String> given() {
    Map<String, String> given = new TreeMap<>(super.given());
    given.putIfAbsent(ParameterTable.TRIALS.name(), Integer.toString(ParameterTable.USUAL_TRIALS));
    return given;
  }
}
