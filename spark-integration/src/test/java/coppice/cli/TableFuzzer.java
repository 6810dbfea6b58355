package coppice.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A target for Jazzer: any bytes train and score, or are refused as a user's mistake. */
public final class TableFuzzer {
  private static final Cli CLI = new Cli(folder());

  private TableFuzzer() {}

  private static Path folder() {
    try {
      Path folder = Files.createTempDirectory("fuzz");
      List.of("", "t", "m.json").forEach(name -> folder.resolve(name).toFile().deleteOnExit());
      return folder;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void fuzzerTestOneInput(byte[] bytes) {
    trainsAndScores(bytes);
  }

  static boolean trainsAndScores(byte[] bytes) {
    CLI.write("t", bytes);
    return works("train --data @t --label left --model @m.json --num-round 1 --threads 1")
        && works("evaluate --data @t --model @m.json --threads 1");
  }

  private static boolean works(String command) {
    int status = CLI.run(command).status();
    if (status == 1) {
      throw new AssertionError(CLI.run(command).err());
    }
    return status == 0;
  }
}
