package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.base.storage.Storage;
import coppice.spark.CoppiceClassificationModel;
import coppice.spark.Shell;
import coppice.spark.Sparks;
import coppice.spark.rdd.HadoopFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.SafeModeAction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real HDFS as the default file system, and real YARN. */
@Tag("slow")
@Tag("cluster")
class HadoopIT {
  private static final String LOCAL_DATA = Shell.ROOT + "/examples/churn.csv";
  private static final String FIT = " --label churned --ignore customer --num-round 3";
  private static final String ON_SPARK = " --master local[2]";
  private static final String ON_YARN = "--master yarn --deploy-mode cluster";

  @TempDir static java.nio.file.Path folder;
  private static HadoopCluster cluster;
  private static SparkSession spark;
  private static DistributedFileSystem hdfs;
  private static Storage storage;
  private static Cli cli;

  @BeforeAll
  static void start() throws IOException {
    cluster = new HadoopCluster(Files.createDirectory(folder.resolve("cluster")));
    cluster.start();
    spark = Sparks.start("local[2]", "spark.hadoop.fs.defaultFS=" + cluster.fileSystem);
    hdfs = (DistributedFileSystem) FileSystem.get(spark.sparkContext().hadoopConfiguration());
    hdfs.copyFromLocalFile(new Path(LOCAL_DATA), new Path("/user/me/churn.csv"));
    storage = HadoopFiles.of(spark.sparkContext());
    cli = new Cli(folder);
  }

  @AfterAll
  static void stop() throws IOException {
    try (HadoopCluster daemons = cluster) {
      spark.stop();
      hdfs.close();
    }
  }

  private static String read(String path) {
    try (InputStream in = storage.open(path, 0)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String train(String data) {
    cli.ok("train --model m.json --data " + data + FIT + ON_SPARK);
    return read("m.json");
  }

  private static Dataset<Row> rows() {
    return spark.read().option("header", true).csv("/user/me/churn.csv").repartition(2);
  }

  @Test
  void pathsMeanWhatTheyMeanToSpark() throws IOException {
    String expected = cli.train("--data " + LOCAL_DATA + FIT);
    assertThat(train("/user/me/churn.csv")).isEqualTo(expected);
    for (String codec : List.of("none", "snappy", "deflate")) {
      rows().write().option("header", true).option("compression", codec).csv("/f/" + codec);
      assertThat(train("/f/" + codec)).as(codec).isEqualTo(expected);
    }
    hdfs.copyFromLocalFile(new Path(LOCAL_DATA), new Path("/f/none/late.csv._COPYING_"));
    for (String glob : List.of("hdfs:///f*/none", "/f/{none/part-00000*,none/part-00001*}")) {
      assertThat(train(glob)).as(glob).isEqualTo(expected);
    }
    for (String wrong :
        List.of("/f/*.none", "/absent.csv", "a:b.csv", "http://127.0.0.1:1/a.csv")) {
      Shell.Result result = cli.run("train --model m.json --data " + wrong + FIT + ON_SPARK);
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.err()).hasLineCount(1).contains(wrong);
    }
  }

  @Test
  void readingNeedsOnlyTheRightToRead() throws IOException {
    rows().write().option("header", true).csv("/kept/csv");
    rows().write().parquet("/kept/parquet");
    train("/kept/parquet");
    CoppiceClassificationModel.load("m.json").write().save("/kept/stage");
    hdfs.setSafeMode(SafeModeAction.SAFEMODE_ENTER);
    try {
      assertThat(CoppiceClassificationModel.load("/kept/stage").transform(rows()).count())
          .isEqualTo(rows().count());
      for (String data : List.of("/kept/csv", "/kept/parquet")) {
        cli.ok("evaluate --model m.json --data " + data + ON_SPARK);
      }
      assertThat(cli.run("train --model n.json --data /kept/csv" + FIT + ON_SPARK).err())
          .hasLineCount(1)
          .contains("cannot write n.json", "safe mode");
    } finally {
      hdfs.setSafeMode(SafeModeAction.SAFEMODE_LEAVE);
    }
  }

  @Test
  void aFileThatTwoReplaceIsAlwaysThereAndKeepsItsPermissions() throws IOException {
    storage.replace("/race/m", out -> out.write('0'));
    hdfs.setPermission(new Path("/race/m"), new FsPermission("600"));
    CompletableFuture<?> writers =
        CompletableFuture.allOf(
            Stream.of('1', '2')
                .map(mark -> CompletableFuture.runAsync(() -> replaceOften(mark)))
                .toArray(CompletableFuture[]::new));
    while (!writers.isDone()) {
      assertThat(storage.size("/race/m")).isEqualTo(1);
    }
    writers.join();
    assertThat(storage.list("/race")).containsExactly("m");
    assertThat(hdfs.getFileStatus(new Path("/race/m")).getPermission()).hasToString("rw-------");
  }

  private static void replaceOften(char mark) {
    try {
      for (int i = 0; i < 20; i++) {
        storage.replace("/race/m", out -> out.write(mark));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void aKilledApplicationMasterResumesToTheSameBytes(@TempDir java.nio.file.Path own)
      throws IOException {
    String fit = " --label churned --ignore customer --num-round 60 --max-depth 3";
    Process client =
        cluster.submit(
            own,
            ON_YARN,
            "train --data /user/me/churn.csv --model /yarn/m.json --execution distributed"
                + " --checkpoint-path /yarn/checkpoints --checkpoint-interval 5"
                + fit);
    Sparks.await(() -> !client.isAlive() || hasCheckpoint());
    cluster.killApplicationMaster();
    Shell.Result result = Shell.finish(own, client);
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(cluster.attempts()).hasSize(2).last().asString().contains("resuming after round");
    assertThat(read("/yarn/m.json")).isEqualTo(cli.train("--data " + LOCAL_DATA + fit));
  }

  private static boolean hasCheckpoint() {
    try {
      return hdfs.globStatus(new Path("/yarn/checkpoints/checkpoint-*")).length > 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void aMistakeOnYarnIsToldAndNotTriedAgain(@TempDir java.nio.file.Path own) throws IOException {
    String command = "train --data /user/me/churn.csv --model /yarn/n.json --label churnd";
    Shell.Result result = Shell.finish(own, cluster.submit(own, ON_YARN, command));
    assertThat(result.status()).isNotZero();
    assertThat(result.err()).containsPattern("diagnostics message: coppice: .*'churnd'");
    assertThat(cluster.attempts()).hasSize(1);
  }
}
