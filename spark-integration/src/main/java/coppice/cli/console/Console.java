package coppice.cli.console;

import coppice.base.message.Remedy;
import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import coppice.model.RoundMetrics;
import coppice.training.RoundListener;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.ToIntBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Standard output for results, and standard error for notes and progress. Notes are held back for
 * the first seconds, so that a mistake found in that time is the only line.
 */
public final class Console implements RoundListener, AutoCloseable {
  private static final long HOLD_MILLIS = 10_000;
  private static final int BAR_WIDTH = 24;

  private final OutputStream out;
  private final PrintStream err;

  /** The launcher sets the property when standard error is a terminal, which Java cannot tell. */
  private final boolean terminal = Boolean.getBoolean("coppice.terminal");

  private final Timer timer = new Timer("coppice-console", true);
  private final List<String> held = new ArrayList<>();
  private final List<String> all = new ArrayList<>();
  private boolean holding = true;
  private boolean sawRound;
  private int status;
  private long quietSince = System.nanoTime();

  /** The latest round's line, while it is unprinted or is the bar on the screen. */
  private String progress = "";

  private Console(OutputStream out, PrintStream err) {
    this.out = out;
    this.err = err;
  }

  /**
   * Runs a program on this process's streams. On success it returns, since a cluster manager takes
   * any exit as a failure.
   */
  public static void exit(ToIntBiFunction<OutputStream, PrintStream> program) {
    int status =
        program.applyAsInt(
            new FileOutputStream(FileDescriptor.out),
            new PrintStream(
                new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8));
    if (status != 0) {
      System.exit(status);
    }
  }

  /** Runs a command, and returns its status: 0 or its own, 2 for a user's mistake, or 1. */
  public static int run(OutputStream out, PrintStream err, Consumer<Console> command) {
    try (Console console = new Console(out, err)) {
      try {
        command.accept(console);
        console.finish();
        return console.status;
      } catch (CancellationException | UncheckedIOException e) {
        return console.fail(1, String.valueOf(e.getMessage()));
      } catch (OutOfMemoryError e) {
        return console.fail(
            1,
            "out of memory with a heap of "
                + (Runtime.getRuntime().maxMemory() >> 20)
                + " MB; raise it with COPPICE_OPTS=-Xmx8g or --driver-memory, or train on a cluster");
      } catch (NoClassDefFoundError | NoSuchMethodError e) {
        return console.fail(
            1,
            "the class path lacks "
                + e.getMessage()
                + "; run the bundle coppice-spark.jar, which has its own libraries, with bin/coppice or spark-submit");
      } catch (Exception e) {
        return console.fail(e);
      }
    }
  }

  /** Spark wraps what an executor threw, in exceptions that it does not declare. */
  private int fail(Exception failure) {
    for (Throwable cause : causes(failure)) {
      if (cause instanceof BadInputException) {
        boolean mayPass =
            cause.getCause() instanceof IOException store && !Storage.isLasting(store);
        return fail(2, withFlags(String.valueOf(cause.getMessage())), mayPass);
      }
    }
    Throwable root = root(failure);
    if (root instanceof IOException
        || root.getClass().getName().startsWith("org.apache.")
        || isShuttingDown()) {
      return fail(1, reason(failure));
    }
    finish();
    throw failure instanceof RuntimeException own ? own : new IllegalStateException(failure);
  }

  private static List<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(50).toList();
  }

  private static Throwable root(Throwable failure) {
    return causes(failure).get(causes(failure).size() - 1);
  }

  /** The user's error for something that Spark or a store could not do. */
  public static BadInputException cannot(String what, Exception failure) {
    return new BadInputException("cannot " + what + ": " + reason(failure), failure);
  }

  /** The first line of what lies at the bottom of a failure. */
  public static String reason(Throwable failure) {
    Throwable root = root(failure);
    return Objects.toString(root.getMessage(), root.toString())
        .strip()
        .lines()
        .findFirst()
        .orElse("");
  }

  /** On Ctrl-C Spark stops beneath the command, which then fails in any way at all. */
  private static boolean isShuttingDown() {
    try {
      return Runtime.getRuntime().removeShutdownHook(new Thread());
    } catch (IllegalStateException e) {
      return true;
    }
  }

  private static String withFlags(String message) {
    return withDeriveFlag(message)
        .replace(
            Remedy.DATE_ORDER.text(), "give --date-order dmy or mdy, or name it in --categorical")
        .replace(Remedy.GROUPS.text(), "name their column with --group")
        .replace(Remedy.VALIDATION.text(), "give --valid, --valid-column")
        .replace(
            Remedy.SKIP_LABELS.text(), "--skip-invalid-labels (" + Remedy.SKIP_LABELS.text() + ")");
  }

  private static String withDeriveFlag(String message) {
    return message
        .replaceAll(" derive=(calendar|words|none)\\b", " --derive $1")
        .replace(" time_column=", " --time-column ");
  }

  /** Writes a long result, and stops quietly if its reader, such as head, has had enough. */
  public void stream(Storage.Content content) {
    try {
      content.writeTo(out);
    } catch (IOException e) {
      if (!String.valueOf(e.getMessage()).contains("Broken pipe")) {
        throw cannotPrint(e);
      }
    }
  }

  public void print(String result) {
    try {
      out.write(result.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw cannotPrint(e);
    }
  }

  private static UncheckedIOException cannotPrint(IOException e) {
    return new UncheckedIOException("cannot write to standard output: " + e.getMessage(), e);
  }

  /** Users' text without the control characters that a terminal would obey. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}+", " ");
  }

  @Override
  public synchronized void note(String given) {
    String line = withDeriveFlag(given);
    all.add(printable(line));
    if (!holding) {
      endProgress();
      err.println(printable(line));
      return;
    }
    if (held.isEmpty()) {
      timer.schedule(
          new TimerTask() {
            @Override
            public void run() {
              finish();
            }
          },
          terminal ? HOLD_MILLIS / 10 : HOLD_MILLIS);
    }
    held.add(printable(line));
  }

  @Override
  public synchronized boolean afterRound(RoundMetrics metrics, int lastRound) {
    release();
    int round = metrics.round();
    String values = values("train", metrics.training()) + values("valid", metrics.validation());
    if (terminal) {
      int filled = (int) ((long) BAR_WIDTH * round / lastRound);
      String kept =
          values.isEmpty() && progress.contains("  ")
              ? progress.substring(progress.indexOf("  "))
              : values;
      progress =
          "["
              + "#".repeat(filled)
              + "-".repeat(BAR_WIDTH - filled)
              + "] "
              + round
              + "/"
              + lastRound
              + kept;
      redraw();
    } else {
      progress = "round " + round + " of " + lastRound + values;
      if (!sawRound || round % 10 == 0) {
        endProgress();
      }
    }
    sawRound = true;
    return true;
  }

  /** A log gets a line only now and then, so a short search adds none. */
  @Override
  public synchronized void searching(String line) {
    if (terminal) {
      release();
      progress = line;
      redraw();
    } else if (System.nanoTime() - quietSince > HOLD_MILLIS * 1_000_000) {
      release();
      err.println(line);
      quietSince = System.nanoTime();
    }
  }

  /** Wrapping is turned off meanwhile, so that a long line can still be redrawn. */
  private void redraw() {
    err.print("\r\033[?7l" + progress + "\033[K\033[?7h");
  }

  private static String values(String rows, Map<String, Double> metrics) {
    return metrics.entrySet().stream()
        .map(
            metric ->
                String.format(
                    Locale.ROOT, "  %s-%s %.6g", rows, metric.getKey(), metric.getValue()))
        .collect(Collectors.joining());
  }

  private void release() {
    holding = false;
    held.forEach(err::println);
    held.clear();
    timer.cancel();
  }

  private void endProgress() {
    if (!progress.isEmpty()) {
      err.println(terminal ? "" : progress);
      progress = "";
    }
  }

  /** Every note so far. */
  public synchronized List<String> notes() {
    return List.copyOf(all);
  }

  /** Prints all that is held back. */
  public synchronized void finish() {
    release();
    endProgress();
  }

  private int fail(int status, String message) {
    return fail(status, message, true);
  }

  /**
   * Prints the message in place of the notes that are held back, and returns the status.
   *
   * @param mayPass whether another attempt could succeed
   */
  private synchronized int fail(int status, String message, boolean mayPass) {
    held.clear();
    finish();
    String line = "coppice: " + (isShuttingDown() ? "interrupted" : printable(message));
    err.println(line);
    if ("yarn".equals(System.getProperty("spark.master"))
        && "cluster".equals(System.getProperty("spark.submit.deployMode"))) {
      if (mayPass) {
        // Spark tells YARN of an exception, but not of an exit.
        throw new IllegalStateException(line);
      }
      YarnAttempt.failForGood(line);
    }
    return status;
  }

  @Override
  public void close() {
    timer.cancel();
  }

  /** Prints lines of cells in columns, the first to the left and the others to the right. */
  public void printTable(List<List<String>> lines) {
    int[] widths =
        IntStream.range(0, lines.get(0).size())
            .map(c -> lines.stream().mapToInt(line -> line.get(c).length()).reduce(1, Math::max))
            .toArray();
    for (List<String> line : lines) {
      print(
          IntStream.range(0, widths.length)
                  .mapToObj(
                      c ->
                          String.format(
                              Locale.ROOT,
                              c == 0 ? "%-" + Math.min(40, widths[c]) + "s" : "%" + widths[c] + "s",
                              printable(line.get(c))))
                  .collect(Collectors.joining("  "))
                  .stripTrailing()
              + System.lineSeparator());
    }
  }

  /** Gives the command a status other than 0, though it has done its work. */
  public void endWith(int code) {
    status = code;
  }
}
