package coppice.spark;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.Synthetic;
import coppice.base.storage.Storage;
import coppice.spark.rdd.HadoopFiles;
import coppice.training.TrainingOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tasks of several cores, and a Hadoop file system that is not the local one. */
class OtherSetupsTest {
  @TempDir static Path folder;
  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark =
        Sparks.start(
            "local[4]",
            "spark.task.cpus=2 spark.hadoop.fs.viewfs.mounttable.test.link./data="
                + folder.toUri());
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @Test
  void aTaskUsesAllItsCoresOnOnePartition() {
    List<Synthetic.Sample> rows = Synthetic.rows(90_000, "binary:logistic", 1);
    Synthetic.Notes notes = new Synthetic.Notes();
    assertThat(
            file(
                Sparks.train(
                    spark,
                    rows,
                    3,
                    options("num_round=2 execution=distributed").withListener(notes))))
        .isEqualTo(Sparks.expected(rows, "num_round=2"));
    assertThat(notes.lines)
        .anyMatch(line -> line.startsWith("execution: distributed, in 2 partitions"));
    Sparks.awaitNoLeftovers(spark);
  }

  @Test
  void checkpointsAndReplacedFilesWorkThroughHadoop() throws IOException {
    List<Synthetic.Sample> rows = Synthetic.rows(500, "binary:logistic", 1);
    TrainingOptions options =
        options("num_round=9 checkpoint_interval=2 checkpoint_path=viewfs://test/data/saved");
    assertThat(
            Sparks.train(
                    spark, rows, 2, options.withListener((metrics, last) -> metrics.round() < 7))
                .rounds())
        .isEqualTo(7);
    Synthetic.Notes notes = new Synthetic.Notes();
    assertThat(file(Sparks.train(spark, rows, 3, options.withListener(notes))))
        .isEqualTo(Sparks.expected(rows, "num_round=9"));
    assertThat(notes.lines)
        .anyMatch(line -> line.startsWith("resuming after round 6, from viewfs://"));

    Storage storage = HadoopFiles.of(spark.sparkContext());
    storage.replace("viewfs://test/data/out/m", out -> out.write('1'));
    storage.replace("viewfs://test/data/out/m", out -> out.write('2'));
    assertThatThrownBy(
            () ->
                storage.replace(
                    "viewfs://test/data/out/m",
                    out -> {
                      throw new IOException("full");
                    }))
        .hasMessage("full");
    assertThat(folder.resolve("out/m")).hasContent("2");
    assertThat(storage.list("viewfs://test/data/out")).containsExactly("m");
  }
}
