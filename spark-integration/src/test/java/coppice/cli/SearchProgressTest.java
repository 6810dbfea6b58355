package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.cli.console.Console;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SearchProgressTest {
  private static String shown() {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console.run(
        OutputStream.nullOutputStream(),
        new PrintStream(err, true, StandardCharsets.UTF_8),
        console -> {
          console.note("choosing");
          console.searching("one");
          console.searching("two");
          console.note("chose");
        });
    return err.toString(StandardCharsets.UTF_8)
        .replaceAll("\033\\[[?0-9]*\\w", "")
        .replace(System.lineSeparator(), "|");
  }

  @AfterEach
  void leaveTheTerminal() {
    System.clearProperty("coppice.terminal");
  }

  @Test
  void aTerminalRedrawsOneLine() {
    System.setProperty("coppice.terminal", "true");
    assertThat(shown()).isEqualTo("choosing|\rone\rtwo|chose|");
  }

  @Test
  void aShortSearchAddsNothingToALog() {
    assertThat(shown()).isEqualTo("choosing|chose|");
  }
}
