package coppice.cli.frame;

import coppice.base.message.Names;
import coppice.base.storage.Storage;
import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.cli.table.Backend.Need;
import coppice.cli.table.ChunkScorer;
import coppice.cli.table.Parts;
import coppice.cli.table.Prediction;
import coppice.cli.table.PredictionColumns;
import coppice.cli.table.Spool;
import coppice.error.BadInputException;
import coppice.fit.dataset.Input;
import coppice.fit.execution.Task;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.local.file.Chunk;
import coppice.local.file.ColumnTypes;
import coppice.local.file.StoredFile;
import coppice.local.file.TableScan;
import coppice.spark.rdd.HadoopFiles;
import coppice.spark.rdd.RddInput;
import coppice.table.RowSource;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Hadoop files and a Spark application. A command that does not make this back end never loads
 * Spark's classes.
 */
public final class SparkBackend implements Backend {
  private static final int FIRST_JDK_FOR_SPARK_4_ONLY = 24;
  private static final long LEAST_CHUNK = 1 << 20;
  private static final long LARGEST_CHUNK = 128 << 20;

  /**
   * Spark 3.5 refuses times in nanoseconds, and the early dates of other writers, although only
   * Spark 2 had another calendar, which its files say.
   */
  private static final Map<String, String> SESSION_DEFAULTS =
      Map.of(
          "spark.sql.legacy.parquet.nanosAsLong", "true",
          "spark.sql.parquet.datetimeRebaseModeInRead", "CORRECTED",
          "spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED",
          "spark.sql.parquet.int96RebaseModeInRead", "CORRECTED",
          "spark.sql.parquet.int96RebaseModeInWrite", "CORRECTED");

  private final JavaSparkContext spark;
  private final boolean ownsSpark;
  private final int partitions;
  private final Storage storage;
  private final Spool spool = new Spool();
  private final Map<String, List<String>> listings = new HashMap<>();

  /** Made at first use, since a fit on one file of text needs none. */
  private @Nullable SparkSession session;

  private SparkBackend(JavaSparkContext spark, boolean ownsSpark, int partitions) {
    this.spark = spark;
    this.ownsSpark = ownsSpark;
    this.partitions = partitions;
    this.storage = HadoopFiles.of(spark.sc());
  }

  public static Backend start(
      @Nullable String master, Parameters parameters, Need need, Consumer<String> notes) {
    if (Runtime.version().feature() >= FIRST_JDK_FOR_SPARK_4_ONLY
        && org.apache.spark.package$.MODULE$.SPARK_VERSION().startsWith("3.")) {
      throw new BadInputException(
          "Spark 3.5 does not run on Java "
              + Runtime.version().feature()
              + "; set JAVA_HOME to Java 17, or use the spark-submit of Spark 4");
    }
    SparkConf conf =
        new SparkConf()
            .setIfMissing("spark.app.name", "Coppice")
            .setIfMissing("spark.ui.showConsoleProgress", "false");
    if (master != null) {
      conf.setMaster(master);
    }
    if (conf.contains("spark.submit.deployMode")) {
      // A fit is thousands of jobs, whose INFO lines would bury its progress.
      conf.setIfMissing("spark.log.level", "WARN");
    } else {
      String[] jars = JavaSparkContext.jarOfClass(SparkBackend.class);
      conf.setIfMissing("spark.jars", String.join(",", jars));
      if (conf.get("spark.master").startsWith("local")) {
        conf.setIfMissing("spark.driver.host", "127.0.0.1")
            .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
            .setIfMissing("spark.ui.enabled", "false");
      }
    }
    Tables.configure(conf, need == Need.CATALOG);
    boolean running = SparkEnv.get() != null;
    try {
      JavaSparkContext spark = new JavaSparkContext(SparkContext.getOrCreate(conf));
      if (!spark.isLocal()) {
        notes.accept("Spark application " + spark.sc().applicationId());
      }
      return new SparkBackend(spark, !running, parameters.get(ParameterTable.PARTITIONS));
    } catch (Exception e) { // Scala throws checked exceptions undeclared.
      throw new BadInputException(
          "Spark did not start with the master "
              + Names.quote(conf.get("spark.master"))
              + ": "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
          e);
    }
  }

  @Override
  public Storage storage() {
    return storage;
  }

  @Override
  public <P extends Serializable, R extends Serializable> R run(List<P> items, Task<P, R> task) {
    return RddInput.run(spark, items, task);
  }

  @Override
  public int chunks(long bytes) {
    long chunks =
        partitions > 0 ? partitions : Math.min(bytes / LEAST_CHUNK + 1, spark.defaultParallelism());
    return (int) Math.max(chunks, bytes / LARGEST_CHUNK + 1);
  }

  @Override
  public Input input(List<Parts> tables, Parameters parameters) {
    return new RddInput(
        tables.stream()
            .map(
                table ->
                    table instanceof FrameParts frame
                        ? frame.rdd()
                        : this.<RowSource>distribute(((Parts.Listed) table).list()))
            .reduce(JavaRDD::union)
            .orElseThrow(),
        parameters);
  }

  <T> JavaRDD<T> distribute(List<? extends T> items) {
    return RddInput.distribute(spark, items);
  }

  SparkSession session() {
    if (session == null) {
      SparkSession own = SparkSession.builder().getOrCreate();
      SparkConf conf = spark.getConf();
      SESSION_DEFAULTS.forEach((key, value) -> own.conf().set(key, conf.get(key, value)));
      session = own;
    }
    return session;
  }

  /** Spark's source of whole files lists them as all its sources do, and opens none. */
  @Override
  public List<String> list(String path) throws IOException {
    List<String> known = listings.get(path);
    if (known == null) {
      boolean exists = storage.exists(path);
      if (!exists && !Backend.isGlob(path)) {
        throw new FileNotFoundException(path);
      }
      try {
        DataFrameReader reader =
            session().read().format("binaryFile").option("recursiveFileLookup", true);
        known =
            Stream.of(reader.load(exists ? literal(path) : path).inputFiles())
                .map(file -> new Path(URI.create(file)).toString())
                .toList();
      } catch (Exception e) { // Scala throws checked exceptions undeclared.
        if (!String.valueOf(e.getMessage()).contains("PATH_NOT_FOUND")) {
          throw new IOException(Console.reason(e), e);
        }
        known = List.of();
      }
      listings.put(path, known);
    }
    return known;
  }

  /** A path that Spark does not take for a glob. */
  static String literal(String path) {
    return path.replaceAll("[\\\\\\[\\]{}*?]", "\\\\$0");
  }

  @Override
  public StoredFile.Name spool(String path) {
    if (!spark.isLocal()) {
      throw new BadInputException(
          "executors cannot read standard input or a pipe; save the table to a file");
    }
    return spool.copy(path);
  }

  @Override
  public void close() {
    spool.close();
    if (ownsSpark) {
      spark.stop();
    }
  }

  @Override
  public TableScan filter(TableScan all, ColumnTypes types, String condition) {
    return RowFilter.apply(this, all, types, condition);
  }

  @Override
  public void writeFrame(
      Prediction prediction,
      ChunkScorer scorer,
      List<Chunk> chunks,
      List<String> names,
      PredictionColumns columns,
      Consumer<String> notes) {
    FrameTally tally = new FrameTally(session().sparkContext());
    FrameOutput.ofText(this, prediction, scorer, chunks, names, columns, tally);
    tally.report(notes);
  }
}
