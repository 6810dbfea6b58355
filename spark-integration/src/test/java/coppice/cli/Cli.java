package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.model.Model;
import coppice.model.Notations;
import coppice.spark.Shell;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs the command line in this JVM. In a command, "@" stands for the folder and "~" for the shared
 * data.
 */
record Cli(Path folder) {
  private static final Path DATA = Shell.ROOT.resolveSibling("shared/data");

  Shell.Result run(String command) {
    assumeTrue(
        !command.contains(" ~") || Files.isDirectory(DATA),
        "needs the public data sets in ../shared/data");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    String[] words =
        Pattern.compile(" +")
            .splitAsStream(command)
            .map(
                word ->
                    word.startsWith("@")
                        ? folder + "/" + word.substring(1)
                        : word.startsWith("~") ? DATA + "/" + word.substring(1) : word)
            .toArray(String[]::new);
    int status = Main.run(words, out, new PrintStream(err, true, StandardCharsets.UTF_8));
    return new Shell.Result(
        status,
        out.toString(StandardCharsets.UTF_8),
        err.toString(StandardCharsets.UTF_8).replace(folder + "/", ""));
  }

  Shell.Result ok(String command) {
    Shell.Result result = run(command);
    assertThat(result.status()).as(result.err()).isZero();
    return result;
  }

  /** Trains, and returns the model's file. */
  String train(String arguments) {
    ok("train --model @m.json " + arguments);
    return Shell.read(folder.resolve("m.json"));
  }

  /** As {@link #train}, without what the model records of how its table was written. */
  String trees(String arguments) {
    train(arguments);
    Model model = Coppice.load(folder.resolve("m.json"));
    return Synthetic.file(model.withSchema(model.schema().withNotations(Notations.PLAIN)));
  }

  /** The lines that the model predicts, without the header. */
  List<String> predictions(String arguments) {
    return ok("predict --model @m.json " + arguments).out().lines().skip(1).toList();
  }

  double metric(String name, String arguments) {
    Matcher value =
        Pattern.compile("\"" + name + "\":([^,}]+)")
            .matcher(ok("evaluate --json --model @m.json " + arguments).out());
    assertThat(value.find()).isTrue();
    return Double.parseDouble(value.group(1));
  }

  void write(String name, String text) {
    write(name, text.getBytes(StandardCharsets.UTF_8));
  }

  void write(String name, byte[] bytes) {
    try {
      Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
