package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Coppice;
import coppice.spark.Shell;
import coppice.spark.Sparks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Folders whose files are not simply the table: real Delta and Iceberg tables, and uneven parts.
 */
@Tag("slow")
class TableFoldersTest {
  private static final String FIT = " --label y --num-round 2";

  @TempDir static Path folder;
  private static SparkSession spark;
  private static Cli cli;
  private static Dataset<Row> rows;

  @BeforeAll
  static void start() {
    spark =
        Sparks.start(
            "local[2]",
            "spark.sql.extensions=io.delta.sql.DeltaSparkSessionExtension"
                + " spark.databricks.delta.snapshotPartitions=1"
                + " spark.sql.catalog.spark_catalog=org.apache.spark.sql.delta.catalog.DeltaCatalog"
                + " spark.sql.catalog.lake=org.apache.iceberg.spark.SparkCatalog"
                + " spark.sql.catalog.lake.type=hadoop spark.sql.catalog.lake.warehouse="
                + folder
                + " spark.sql.catalog.default_iceberg=org.apache.iceberg.spark.SparkCatalog"
                + " spark.sql.catalog.default_iceberg.type=hadoop spark.sql.catalog.default_iceberg.warehouse="
                + folder);
    cli = new Cli(folder);
    rows = spark.range(200).selectExpr("double(id % 10) x", "id / 7 y");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static void assertRefused(String data, String cause) {
    Shell.Result result = cli.run("train --model @m.json --data " + data + FIT);
    assertThat(result.status()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).contains(cause);
  }

  @Test
  void deltaAndIcebergGiveTheirCurrentRows() throws Exception {
    rows.where("x < 5").write().parquet(folder + "/kept");
    String expected = cli.train("--data @kept" + FIT);
    rows.write().format("delta").save(folder + "/delta");
    spark.sql("delete from delta.`" + folder + "/delta` where x >= 5");
    rows.writeTo("lake.iceberg").create();
    rows.where("x < 5").writeTo("lake.iceberg").overwritePartitions();
    assertThat(cli.train("--data @delta" + FIT)).isEqualTo(expected);
    assertThat(cli.train("--data @iceberg/" + FIT)).isEqualTo(expected);
    assertRefused("@delta/*.parquet", "files of the delta table");
    assertRefused("@iceberg/data", "files of the iceberg table");
  }

  @Test
  void anAbsentSourceIsNamed() throws IOException {
    rows.write().parquet(folder + "/hudi");
    Files.createDirectory(folder.resolve("hudi/.hoodie"));
    assertRefused("@hudi", "--packages the build of org.apache.hudi");
  }

  @Test
  void noPartOrColumnIsLeftOutInSilence() throws IOException {
    rows.write().parquet(folder + "/t[1]/_day=1");
    rows.selectExpr("*", "x * x z").write().parquet(folder + "/t[1]/_day=2");
    Files.writeString(folder.resolve("t[1]/_day=1/late._COPYING_"), "half a file");
    cli.train("--data @t[1]" + FIT);
    assertThat(Coppice.load(folder.resolve("m.json")).schema().inputNames())
        .containsExactly("x", "z", "_day");
    rows.write().parquet(folder + "/nested");
    rows.write().parquet(folder + "/nested/more");
    assertRefused("@nested", "Spark would pass over");
  }

  @Test
  void aReplacedFileKeepsItsPermissions() throws IOException {
    cli.write("t.csv", "x,y\n1,2\n2,3.5\n3,4\n");
    Path model = Files.createFile(folder.resolve("private.json"));
    Files.setPosixFilePermissions(model, PosixFilePermissions.fromString("rw-------"));
    cli.ok("train --data @t.csv --model " + model + FIT);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(model)))
        .isEqualTo("rw-------");
  }
}
