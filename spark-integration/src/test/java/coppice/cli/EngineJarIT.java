package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import coppice.Coppice;
import coppice.spark.Shell;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.roaringbitmap.RoaringBitmap;

/** Uses the engine's jars as a service does. */
class EngineJarIT {
  private static final Path TARGET = Shell.ROOT.resolve("engine/target");
  private static final Path ALL = TARGET.resolve("coppice-engine-all.jar");
  private static final Map<String, Object> ROW =
      Map.of("age", 23, "plan", "basic", "support_calls", 4, "months", 2);

  @TempDir static Path folder;
  private static double risk;

  @BeforeAll
  static void trainAndCompile() {
    new Cli(folder)
        .ok(
            "train --data ../examples/churn.csv --label churned --ignore customer --num-round 20 --model @churn.json");
    risk = Coppice.scorer(Coppice.load(folder.resolve("churn.json"))).score(ROW);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    ALL.toString(),
                    "-d",
                    folder.toString(),
                    "../examples/Embedding.java",
                    "../examples/ScoringService.java"))
        .isZero();
  }

  private static void assertEmbeds(String... options) {
    Shell.Result result =
        Shell.run(
            folder,
            Stream.of(Stream.of(Shell.JAVA), Stream.of(options), Stream.of("Embedding"))
                .flatMap(words -> words)
                .toArray(String[]::new));
    assertThat(result.out())
        .as(result.err())
        .startsWith("risk of churn: " + risk + "\n")
        .contains("prediction: 3.");
    assertThat(result.err()).isEmpty();
  }

  @Test
  void theJarIsSmallAndHasNoNativeCodeOrForeignPackage() throws IOException {
    assertThat(Files.size(ALL)).isLessThanOrEqualTo(4_000_000);
    try (JarFile jar = new JarFile(ALL.toFile())) {
      assertThat(jar.stream().filter(entry -> !entry.isDirectory()).map(JarEntry::getName))
          .allMatch(
              name ->
                  name.matches(
                      "coppice/.*\\.class|META-INF/[\\w.-]*(LICENSE|NOTICE|MANIFEST\\.MF)[\\w.-]*"));
    }
  }

  @Test
  void itRunsOnJavaBaseAloneWithNoTemporaryFolder() {
    assertEmbeds(
        "--limit-modules",
        "java.base",
        "-Djava.io.tmpdir=" + folder.resolve("churn.json"),
        "-cp",
        ALL + ":.");
  }

  @Test
  void thePlainJarWorksOnTheClassPathAndTheModulePath() throws IOException {
    String plain;
    try (Stream<Path> files = Files.list(TARGET)) {
      plain =
          files
              .map(Path::toString)
              .filter(name -> name.matches(".*/coppice-engine-[\\d.]+\\.jar"))
              .findFirst()
              .orElseThrow();
    }
    String path =
        String.join(
            ":",
            plain,
            jarOf(JsonFactory.class),
            jarOf(RoaringBitmap.class),
            jarOf(IntArrayList.class));
    assertEmbeds("-cp", path + ":.");
    assertEmbeds("-p", path, "--add-modules", "coppice.engine", "-cp", ".");
  }

  private static String jarOf(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation().getPath();
  }

  @Test
  void theExampleServiceAnswersWithTheScorersBits(@TempDir Path own) throws Exception {
    try (Service service = new Service(own, folder.resolve("churn.json"))) {
      assertThat(service.get("age=23&plan=basic&support_calls=4&months=2"))
          .isEqualTo("200 [" + risk + "]\n");
      assertThat(service.get("age=old"))
          .isEqualTo("400 the feature 'age' takes numbers but is 'old'\n");
      assertThat(service.get("agee=1")).isEqualTo("400 the model has no feature 'agee'\n");
    }
  }
}
