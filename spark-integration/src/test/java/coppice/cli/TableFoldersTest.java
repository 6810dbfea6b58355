package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Coppice;
import coppice.spark.Shell;
import coppice.spark.Sparks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
                + " spark.sql.warehouse.dir="
                + folder
                + "/warehouse spark.sql.session.timeZone=Asia/Tokyo");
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
    assertThat(cli.ok("train --model @m.json --data @delta" + FIT).err())
        .contains("delta at version 1");
    Object snapshot = spark.table("lake.iceberg.refs").select("snapshot_id").first().get(0);
    assertThat(cli.ok("train --model @m.json --table lake.iceberg" + FIT).err())
        .contains("iceberg at version " + snapshot);
    assertThat(folder.resolve("m.json")).hasContent(expected);
    assertRefused("@delta/*.parquet", "files of the delta table");
    Files.createSymbolicLink(folder.resolve("link"), folder.resolve("iceberg/data"));
    assertRefused("@link", "files of the iceberg table");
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
    rows.selectExpr("float(x) x", "y").write().parquet(folder + "/nested/floats");
    cli.train("--data @nested" + FIT);
    assertThat(Coppice.load(folder.resolve("m.json")).summary().rows()).isEqualTo(600);
    rows.withColumnRenamed("x", "x_new").write().parquet(folder + "/nested/renamed");
    assertThat(cli.run("predict --model @m.json --data @nested").err())
        .containsPattern("nested/renamed/.* has 'x_new' where .* has the feature 'x'");
    rows.selectExpr("string(x) x", "y").write().parquet(folder + "/nested/words");
    assertRefused("@nested", "but string in");
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "json", "parquet", "orc"})
  void foldersGiveColumnsAndAConditionTakesRows(String format) {
    Dataset<Row> table =
        rows.selectExpr("x", "y", "case when x < 3 then 'a/b+c' when x < 7 then 'd' end plan");
    table.write().option("header", true).format(format).save(folder + "/flat-" + format);
    table
        .write()
        .option("header", true)
        .partitionBy("plan")
        .format(format)
        .save(folder + "/by-" + format);
    String expected = cli.trees("--data @flat-" + format + " --ignore x" + FIT);
    assertThat(expected).contains("a/b+c");
    for (String data : List.of("", "/plan=d/..", "/plan=*", "/*/part-* --master local[2]")) {
      assertThat(cli.trees("--data @by-" + format + data + " --ignore x" + FIT))
          .isEqualTo(expected);
    }
    table.where("plan = 'd' and y > 9").write().parquet(folder + "/few-" + format);
    String few = "--data @by-" + format + " --where (plan='d')and(Y>9)";
    assertThat(cli.trees(few + FIT)).isEqualTo(cli.trees("--data @few-" + format + FIT));
    assertThat(cli.predictions(few + " --keep y"))
        .containsExactlyInAnyOrderElementsOf(cli.predictions("--keep y --data @few-" + format));
    assertRefused("@by-" + format + " --where z>1", "`z`");
    assertRefused(
        "@flat-" + format + " --valid @flat-" + format + " --valid-where y<0", "has no rows");
  }

  @Test
  void aConditionOnTextSeesWholeIdsAndOnlyItsOwnColumns() {
    cli.write(
        "ids.csv",
        IntStream.range(0, 40)
            .mapToObj(row -> (1L << 60) + row + "," + (row == 0 ? "oops" : row) + "\n")
            .collect(Collectors.joining("", "id,i\n", "")));
    assertThat(cli.ok("data sample --fraction 1 --data @ids.csv --where id%40=17").out())
        .isEqualTo("id,i\n" + ((1L << 60) + 1) + ",1\n");
  }

  @Test
  void aWideFileIsReadOnce() {
    String names = IntStream.range(0, 1001).mapToObj(c -> "x" + c).collect(Collectors.joining(","));
    cli.write(
        "wide.csv",
        IntStream.range(0, 8)
            .mapToObj(row -> (row + ",").repeat(1001) + row / 3.0 + "\n")
            .collect(Collectors.joining("", names + ",y\n", "")));
    spark
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(folder + "/wide.csv")
        .write()
        .parquet(folder + "/wide");
    String expected = cli.trees("--data @wide.csv" + FIT);
    assertThat(cli.ok("train --model @n.json --data @wide" + FIT).err()).contains("pins a copy");
    assertThat(folder.resolve("n.json")).hasContent(expected);
  }

  @Test
  void theCatalogIsReadAndWritten() throws Exception {
    rows.write().format("delta").saveAsTable("sales");
    rows.where("x < 5").createTempView("low");
    String expected = cli.train("--table low" + FIT);
    assertThat(cli.ok("train --model @m.json --table sales --where x<5" + FIT).err())
        .contains("sales: delta at version 0");
    assertThat(folder.resolve("m.json")).hasContent(expected);
    assertThat(
            cli.ok("train --model @m.json --table low --valid-table sales --valid-where x>4" + FIT)
                .err())
        .contains("valid-rmse");
    String predict = "predict --model @m.json --table low --keep y --out-table ";
    for (String table : List.of("scores", "lake.scores")) {
      cli.ok(predict + table);
      assertThat(cli.run(predict + table).err()).contains("exists; give --if-exists");
      cli.ok(predict + table + " --if-exists append");
      assertThat(spark.table(table).count()).isEqualTo(200);
      cli.ok(predict + table + " --if-exists overwrite");
      assertThat(spark.table(table).collectAsList())
          .map(row -> row.getDouble(1))
          .containsExactlyInAnyOrderElementsOf(
              cli.predictions("--table low").stream().map(Double::valueOf).toList());
    }
    assertThat(cli.run(predict + "sales --if-exists overwrite").err()).contains("has the columns");
    assertThat(spark.table("sales").count()).isEqualTo(200);
    assertThat(cli.run("train --model @m.json --table absent" + FIT).err())
        .hasLineCount(1)
        .contains("cannot read the table absent");
  }

  @Test
  void parquetOfPyarrowMeansWhatItDoesThere() throws IOException {
    String script =
        """
        import datetime as d, os, uuid, pyarrow as a, pyarrow.parquet as p
        os.mkdir("arrow")
        for unit in "ns", "us":
            p.write_table(a.table({
                "at": a.array([d.datetime(2025, 1, 2, 3, 4, 5, 6)], a.timestamp(unit)),
                "took": a.array([d.timedelta(seconds=90.5)], a.duration(unit)),
                "born": [d.date(1500, 1, 1)],
                "clock": [d.time(9)],
                "word": ["a" if unit == "ns" else None],
                "id": a.array([uuid.UUID(int=1).bytes], a.uuid()),
                "y": [len(unit) + (unit == "ns") / 2],
            }), f"arrow/{unit}.parquet")
        """;
    Path python =
        new Daemons(folder).install("python/environment", "4", "bare").resolve("bin/python");
    assertThat(Shell.run(folder, python.toString(), "-c", script).err()).isEmpty();
    assertRefused("@arrow", "leave it out with --ignore");
    assertThat(cli.train("--data @arrow --ignore clock,id" + FIT)).contains("\"duration\"");
    assertThat(cli.predictions("--data @arrow --keep at,took,born"))
        .hasSize(2)
        .allMatch(line -> line.startsWith("2025-01-02 03:04:05.000006,90.5,1500-01-01,"));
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
