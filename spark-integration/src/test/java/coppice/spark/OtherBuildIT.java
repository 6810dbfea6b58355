package coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Synthetic;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A build of Spark that lacks a piece of the private API. Spark needs the piece itself, so it is
 * Coppice's reference that gets another name, which fails to link in the same way.
 */
@Tag("slow")
@Tag("cluster")
class OtherBuildIT {
  private static final List<Synthetic.Sample> ROWS = Synthetic.rows(1000, "binary:logistic", 1);
  private static final String SETTINGS = "num_round=2 max_depth=3";

  @ParameterizedTest
  @ValueSource(strings = {"putSingle", "KnownSizeEstimation", "executorDataMap"})
  void theFitFindsOutAndKeepsToThePublicApi(String name, @TempDir Path folder) throws IOException {
    Path patched = Files.createDirectories(folder.resolve("patched/coppice/spark/rdd"));
    for (String nested : List.of("", "$Blocks", "$SizedParcel")) {
      String file = "SparkInternals" + nested + ".class";
      try (InputStream in = getClass().getResourceAsStream("rdd/" + file)) {
        String bytes = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
        Files.writeString(
            patched.resolve(file),
            bytes.replace(name, "X" + name.substring(1)),
            StandardCharsets.ISO_8859_1);
      }
    }
    Shell.Result result =
        Shell.run(
            folder,
            Shell.JAVA,
            "-XX:TieredStopAtLevel=1",
            "@" + Shell.ROOT.resolve("bin/spark.options"),
            "-Dlog4j2.configurationFile=" + Shell.ROOT.resolve("bin/log4j2.properties"),
            "-cp",
            folder.resolve("patched") + ":" + Sparks.classPath(),
            Driver.class.getName());
    assertThat(result.err()).contains("the fit keeps to Spark's public API");
    assertThat(result.out()).as(result.err()).isEqualTo(Sparks.expected(ROWS, SETTINGS));
  }

  static final class Driver {
    private Driver() {}

    public static void main(String[] args) {
      SparkSession spark = Sparks.start("local-cluster[1,2,600]", "");
      Synthetic.Notes notes = new Synthetic.Notes();
      try {
        System.out.print(
            Synthetic.file(
                Sparks.train(
                    spark,
                    ROWS,
                    2,
                    Synthetic.options(SETTINGS + " execution=distributed").withListener(notes))));
        System.err.println(notes.lines);
      } finally {
        spark.stop();
      }
    }
  }
}
