package coppice.cli;

import static java.util.Objects.requireNonNull;

import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.cli.table.EditedTable;
import coppice.cli.table.TextSource;
import coppice.error.BadInputException;
import coppice.fit.parameter.Parameters;
import coppice.local.edit.RowEdit;
import coppice.read.value.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code coppice data} and its commands. Each writes the table's own separator, in UTF-8. */
@Command(
    name = "data",
    description = "Sample, split, binarize, weight or encode a table of text.",
    synopsisSubcommandLabel = "COMMAND")
final class DataCommand implements Runnable {
  private static final int MOST_CUTS = 1000;

  private DataCommand() {}

  static CommandLine withCommands(Console console) {
    CommandLine line = new CommandLine(new DataCommand());
    for (Edit command :
        List.of(new Sample(), new Divide(), new Binarize(), new Weight(), new Encode())) {
      command.console = console;
      line.addSubcommand(command);
    }
    return line;
  }

  @Override
  public void run() {
    throw new BadInputException(
        "coppice data needs a command: sample, split, binarize, weight or encode");
  }

  private static double share(String flag, double value) {
    if (!(value >= 0 && value <= 1)) {
      throw new BadInputException(flag + " is " + Numbers.text(value) + " but must be from 0 to 1");
    }
    return value;
  }

  /** What the commands share. */
  abstract static class Edit implements Runnable {
    @Mixin DataOptions table;

    @Option(
        names = "--raw-text",
        order = 50,
        description =
            "Where another format becomes CSV, do not put a space before text that a spreadsheet would run as a formula.")
    boolean rawText;

    @Nullable Console console;

    /** The outputs; null is standard output. */
    abstract @Nullable String[] outputs();

    abstract void run(EditedTable rows);

    List<String> expected() {
      return List.of();
    }

    @Override
    public void run() {
      Console own = requireNonNull(console);
      try (Backend backend = table.backend(Parameters.of(Map.of()), own, outputs())) {
        Stream.of(outputs())
            .filter(Objects::nonNull)
            .forEach(out -> backend.checkOutput(out, table.data));
        if (!(table.open(backend, expected(), own) instanceof TextSource source)) {
          throw new BadInputException("coppice data takes text files, not Parquet, ORC or tables");
        }
        run(new EditedTable(backend, own, source, rawText));
      }
    }
  }

  /** A command with one output. */
  abstract static class Single extends Edit {
    @Option(
        names = "--out",
        paramLabel = "FILE",
        order = 1,
        description = "Where to write; by default standard output.")
    @Nullable String out;

    @Override
    @Nullable String[] outputs() {
      return new @Nullable String[] {out};
    }
  }

  /** A command that reads the label. */
  abstract static class ByLabel extends Single {
    @Option(
        names = "--label",
        required = true,
        paramLabel = "COLUMN",
        order = 2,
        description = "The column of numbers to go by.")
    String label;

    @Override
    List<String> expected() {
      return List.of(label);
    }
  }

  @Command(name = "sample", sortOptions = false, description = "Keep a random share of the rows.")
  static final class Sample extends Single {
    @Option(
        names = "--fraction",
        required = true,
        paramLabel = "X",
        order = 2,
        description = "Each row's chance to be kept.")
    double fraction;

    @Option(
        names = "--seed",
        paramLabel = "N",
        order = 3,
        description = "Decides the draw; 42 by default.")
    long seed = 42;

    @Override
    void run(EditedTable rows) {
      rows.write(out, List.of(), RowEdit.sample(share("--fraction", fraction), seed, true));
    }
  }

  @Command(
      name = "split",
      sortOptions = false,
      description = "Divide the rows at random between two files.")
  static final class Divide extends Edit {
    @Option(
        names = "--train",
        required = true,
        paramLabel = "FILE",
        order = 1,
        description = "Where to write the rows that are drawn.")
    String train;

    @Option(
        names = "--test",
        required = true,
        paramLabel = "FILE",
        order = 2,
        description = "Where to write the others.")
    String test;

    @Option(
        names = "--fraction",
        paramLabel = "X",
        order = 3,
        description = "Each row's chance to be drawn; 0.8 by default.")
    double fraction = 0.8;

    @Option(
        names = "--seed",
        paramLabel = "N",
        order = 4,
        description = "Decides the draw; 42 by default.")
    long seed = 42;

    @Override
    @Nullable String[] outputs() {
      return new String[] {train, test};
    }

    @Override
    void run(EditedTable rows) {
      if (Backend.areSame(train, test)) {
        throw new BadInputException("--train and --test name the same file");
      }
      rows.write(train, List.of(), RowEdit.sample(share("--fraction", fraction), seed, true));
      rows.write(test, List.of(), RowEdit.sample(fraction, seed, false));
    }
  }

  @Command(
      name = "binarize",
      sortOptions = false,
      description = "Replace the label by 1 if it reaches a threshold, else by 0.")
  static final class Binarize extends ByLabel {
    @Option(names = "--threshold", paramLabel = "X", order = 3, description = "0.5 by default.")
    double threshold = 0.5;

    @Override
    void run(EditedTable rows) {
      rows.write(
          out, List.of(), RowEdit.binarize(rows.column(label), rows.label(label), threshold));
    }
  }

  @Command(
      name = "weight",
      sortOptions = false,
      description = "Add the column sample_weight, by ranges of the label.")
  static final class Weight extends ByLabel {
    @Option(
        names = "--steps",
        required = true,
        split = ",",
        paramLabel = "X",
        order = 3,
        description = "Weights with thresholds between them: 0.5,20,1 is 0.5 below 20, and else 1.")
    List<String> steps = new ArrayList<>();

    @Override
    void run(EditedTable rows) {
      rows.write(out, List.of("sample_weight"), RowEdit.weigh(rows.label(label), steps, "--steps"));
    }
  }

  @Command(
      name = "encode",
      sortOptions = false,
      description =
          "Replace categories by ids, from 0 for the commonest, and write all numbers and times plainly.")
  static final class Encode extends Single {
    @Option(
        names = "--dicts",
        required = true,
        paramLabel = "FOLDER",
        order = 2,
        description = "Where to write the dictionaries and quantiles.")
    String dicts;

    @Option(
        names = "--use-dicts",
        order = 3,
        description =
            "Read the dictionaries from there instead; a category that they lack becomes empty.")
    boolean useDicts;

    @Option(
        names = "--categorical",
        split = ",",
        paramLabel = "COLUMN",
        order = 4,
        description = "Columns of numbers to take as categories.")
    List<String> categorical = new ArrayList<>();

    @Option(
        names = "--ignore",
        split = ",",
        paramLabel = "COLUMN",
        order = 5,
        description = "Columns to copy as they are.")
    List<String> ignored = new ArrayList<>();

    @Override
    void run(EditedTable rows) {
      rows.write(out, List.of(), rows.encoding(dicts, useDicts, categorical, ignored, MOST_CUTS));
    }
  }
}
