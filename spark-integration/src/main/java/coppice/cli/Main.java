package coppice.cli;

import static java.util.Objects.requireNonNull;

import coppice.base.message.Names;
import coppice.cli.console.Console;
import coppice.error.BadInputException;
import coppice.fit.evaluation.Evaluator;
import coppice.fit.parameter.LogitTable;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.PeerWords;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The {@code coppice} command. It exits with 0, with 2 for a user's mistake, with 3 for drift, or
 * with 1.
 */
@Command(
    name = "coppice",
    description = "Gradient-boosted trees, on threads or on Spark.",
    versionProvider = Main.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nRun 'coppice COMMAND --help' for a command's options.")
public final class Main {

  @CommandLine.Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      order = 1000,
      description = "Show this help.")
  boolean help;

  @CommandLine.Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  private Main() {}

  /** The build writes the version into a resource, which every way of packaging keeps. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      try (InputStream in = Main.class.getResourceAsStream("version.txt")) {
        return new String[] {
          "coppice " + new String(requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8).strip()
        };
      }
    }
  }

  /** Runs a command. */
  public static void main(String[] args) {
    Console.exit((out, err) -> run(args, out, err));
  }

  static int run(String[] args, OutputStream out, PrintStream err) {
    return Console.run(
        out,
        err,
        console -> {
          CommandLine line =
              commands(console)
                  .setOut(
                      new PrintWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), true));

          try {
            CommandLine.ParseResult parsed =
                line.parseArgs(args.length == 0 || args[0].equals("help") ? helpOn(args) : args);
            if (CommandLine.executeHelpRequest(parsed) == null) {
              List<CommandLine> path = parsed.asCommandLineList();
              path.get(path.size() - 1).<Runnable>getCommand().run();
            }
          } catch (ParameterException e) {
            throw new BadInputException(explain(e), e);
          }
        });
  }

  static CommandLine commands(Console console) {
    return new CommandLine(new Main())
        .addSubcommand(ParameterOptions.addTo(new TrainCommand(console), ParameterTable.all()))
        .addSubcommand(ParameterOptions.addTo(new TuneCommand(console), ParameterTable.all()))
        .addSubcommand(new PredictCommand(console))
        .addSubcommand(ParameterOptions.addTo(new EvaluateCommand(console), Evaluator.PARAMETERS))
        .addSubcommand(ParameterOptions.addTo(new CvCommand(console), ParameterTable.all()))
        .addSubcommand(
            ParameterOptions.addTo(
                new CalibrateCommand(console),
                List.of(ParameterTable.SKIP_INVALID_LABELS, ParameterTable.THREADS)))
        .addSubcommand(ParameterOptions.addTo(new RefitCommand(console), RefitCommand.PARAMETERS))
        .addSubcommand(new DriftCommand(console))
        .addSubcommand(new DescribeCommand(console))
        .addSubcommand(new ExportCommand(console))
        .addSubcommand(ParameterOptions.addTo(new LogitCommand(console), LogitTable.all()))
        .addSubcommand(DataCommand.withCommands(console))
        .setExpandAtFiles(false)
        .setPosixClusteredShortOptionsAllowed(false)
        .setUsageHelpWidth(110)
        .setUsageHelpLongOptionsMaxWidth(30);
  }

  /** "help train" means "train --help". */
  private static String[] helpOn(String[] args) {
    return args.length > 1 ? new String[] {args[1], "--help"} : new String[] {"--help"};
  }

  private static String explain(ParameterException e) {
    CommandLine.Model.CommandSpec command = e.getCommandLine().getCommandSpec();
    String help = "; see '" + command.qualifiedName() + " --help'";
    List<String> unmatched =
        e instanceof UnmatchedArgumentException known
            ? known.getUnmatched()
            : e.getCommandLine().getUnmatchedArguments();
    if (unmatched.isEmpty()) {
      return e.getMessage() + help;
    }
    String word = unmatched.get(0).replaceFirst("(?s)=.*", "");
    boolean isOption = word.startsWith("-");
    Collection<String> known =
        isOption
            ? command.options().stream().map(option -> option.longestName()).toList()
            : command.subcommands().keySet();
    return (isOption
            ? "unknown option "
            : known.isEmpty() ? "unexpected word " : "unknown command ")
        + Names.quote(word)
        + PeerWords.hint(word.replaceFirst("^--", ""))
            .filter(hint -> isOption)
            .or(() -> Names.nearest(word, known).map(nearest -> "; did you mean " + nearest + "?"))
            .orElse(help);
  }
}
