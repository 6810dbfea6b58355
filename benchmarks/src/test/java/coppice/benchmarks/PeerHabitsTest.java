package coppice.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Coppice;
import coppice.serve.importer.PeerCase;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Offsets, missing markers and odd categories score on the command line as in their library. */
@Tag("slow")
class PeerHabitsTest {
  private static final String OFFSET = " --base-margin offset --missing -999";

  @TempDir static Path folder;

  @BeforeAll
  static void train() throws IOException, InterruptedException {
    Oracles.run("peer_habits.py", folder);
  }

  private static String coppice(String arguments) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(List.of(Path.of("../bin/coppice").toAbsolutePath().toString()));
    command.addAll(List.of(arguments.split(" ")));
    Path notes = folder.resolve("notes.txt");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(notes.toFile())
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(Files.readString(notes)).isZero();
    return output;
  }

  private static void assertPredicts(String name, String options) throws Exception {
    PeerCase.assertClose(
        coppice("predict --data " + name + ".csv " + options)
            .lines()
            .skip(1)
            .mapToDouble(Double::parseDouble)
            .toArray(),
        Files.readAllLines(folder.resolve(name + ".tsv")).stream()
            .mapToDouble(Double::parseDouble)
            .toArray(),
        1e-5,
        () -> name);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "words-json",
        "words-ubj",
        "words-lightgbm",
        "ids-json",
        "ids-ubj",
        "ids-lightgbm"
      })
  void categoriesAreFoundAsTheModelSpellsThem(String name) throws Exception {
    assertPredicts(name, "--model " + name + ".model");
  }

  @ParameterizedTest
  @ValueSource(strings = {"offset-gbtree", "offset-gblinear"})
  void anOffsetReplacesTheBaseScoreAlsoOnceTheModelIsSavedAgain(String name) throws Exception {
    assertPredicts(name, "--model " + name + ".model" + OFFSET);
    coppice("export --model " + name + ".model --missing -999 --format coppice --out own.json");
    assertPredicts(name, "--model own.json --base-margin offset");
  }

  @ParameterizedTest
  @ValueSource(strings = {"settings-lightgbm", "settings-snapshot"})
  void aContinuedFitKeepsTheSettingsThatAFileHolds(String name) throws Exception {
    coppice(
        "train --label label --num-round 20 --model more.json --data %s.csv --init-model %s.model"
            .formatted(name, name));
    assertThat(Coppice.load(folder.resolve("more.json")).summary().parameters())
        .containsAllEntriesOf(
            Map.of(
                "eta",
                "0.07",
                "max_depth",
                "2",
                "lambda",
                "5",
                "monotone_constraints",
                "1,0",
                "interaction_constraints",
                "[[0],[1]]"));
  }

  @Test
  void aContinuedFitStartsFromTheSameMargins() throws Exception {
    coppice(
        "train --data offset-gbtree.csv --label label --init-model offset-gbtree.model --num-round 0 --model more.json"
            + OFFSET);
    assertPredicts("offset-gbtree", "--model more.json");
  }
}
