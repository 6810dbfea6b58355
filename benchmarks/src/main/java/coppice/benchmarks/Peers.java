package coppice.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs the scripts in benchmarks/python, with the interpreter that the launcher has set up. */
final class Peers {
  private Peers() {}

  /** The tab-separated fields of the last line that the script prints. */
  static List<String> run(String script, Object... arguments)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getProperty("coppice.python"),
                Path.of(System.getProperty("coppice.scripts"), script).toString()));
    Arrays.stream(arguments).map(Object::toString).forEach(command::add);
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    List<String> lines =
        new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
            .lines()
            .toList();
    if (process.waitFor() != 0) {
      throw new IOException(command + " failed");
    }
    return List.of(lines.get(lines.size() - 1).split("\t", -1));
  }
}
