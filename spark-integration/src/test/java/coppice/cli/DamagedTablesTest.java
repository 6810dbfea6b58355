package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The fuzzer's target on each saved form, with a few bytes changed or its end cut off. */
@Tag("slow")
class DamagedTablesTest {
  private static final byte[] MARKS = {'"', ',', '\n', '\t', '\\', '{', '}', ' ', ':', '%', 0, -1};

  @ParameterizedTest(name = "{0}")
  @MethodSource("coppice.cli.SavedFormsTest#forms")
  void damageIsRefusedOrRead(String name, byte[] saved) throws IOException {
    String seeds = System.getProperty("coppice.fuzzSeeds");
    if (seeds != null) {
      Files.write(Path.of(seeds, name.replaceAll("\\W", "_")), saved);
    }
    assertThat(TableFuzzer.trainsAndScores(saved)).as("the whole file works").isTrue();
    Random random = new Random(name.hashCode());
    for (int trial = 0; trial < 6; trial++) {
      byte[] bytes = Arrays.copyOf(saved, trial == 0 ? saved.length / 2 : saved.length);
      for (int change = 0; change < trial; change++) {
        bytes[random.nextInt(random.nextBoolean() ? 200 : bytes.length)] =
            MARKS[random.nextInt(MARKS.length)];
      }
      assertThatCode(() -> TableFuzzer.fuzzerTestOneInput(bytes)).doesNotThrowAnyException();
    }
  }
}
