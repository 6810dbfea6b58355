package coppice.cli.frame;

import coppice.base.message.Names;
import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.cli.table.OutputTable;
import coppice.cli.table.Source;
import coppice.cli.table.TableChoice;
import coppice.cli.table.TableFormat;
import coppice.cli.table.TextOptions;
import coppice.error.BadInputException;
import coppice.spark.frame.FrameColumn;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RuntimeConfig;
import org.apache.spark.sql.SparkSession;

/**
 * The tables of Spark's catalog, and the folders of a {@link TableFormat}. A table with versions is
 * read at the one that is current when it is opened, so that all passes see the rows that the note
 * names.
 */
public final class Tables {
  private static final String DELTA_EXTENSION = "io.delta.sql.DeltaSparkSessionExtension";

  private Tables() {}

  /** Switches on what the class path has, unless the user has settings of their own for it. */
  static void configure(SparkConf conf, boolean usesCatalog) {
    if (isPresent(DELTA_EXTENSION)) {
      conf.setIfMissing("spark.sql.extensions", DELTA_EXTENSION)
          .setIfMissing(
              "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog");
    }
    if (usesCatalog
        && isPresent("org.apache.spark.sql.hive.HiveSessionStateBuilder")
        && isPresent("org.apache.hadoop.hive.conf.HiveConf")) {
      conf.setIfMissing("spark.sql.catalogImplementation", "hive");
    }
  }

  private static boolean isPresent(String className) {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    return loader.getResource(className.replace('.', '/') + ".class") != null;
  }

  public static Source named(
      Backend backend, String name, TableChoice choice, TextOptions options, Console console) {
    SparkSession spark = ((SparkBackend) backend).session();
    Opened table;
    try {
      // A name that is none fails here, before it is put into a statement.
      spark.table(name).schema();
      String format =
          first(
                  spark
                      .sql("describe table extended " + name)
                      .where("col_name = 'Provider'")
                      .select("data_type"))
              .orElse("view")
              .toLowerCase(Locale.ROOT);
      Optional<String> version =
          switch (format) {
            case "delta" -> deltaVersion(spark, name);
            case "iceberg" -> icebergVersion(spark.table(name + ".refs"));
            default -> Optional.empty();
          };
      table = Opened.at(version, format, spark.read(), reader -> reader.table(name));
    } catch (Exception e) { // Scala throws checked exceptions undeclared.
      throw Console.cannot("read the table " + name, e);
    }
    return table.source(backend, choice, options, console);
  }

  public static Source inFolder(
      Backend backend,
      TableFormat format,
      TableChoice choice,
      TextOptions options,
      Console console) {
    SparkSession spark = ((SparkBackend) backend).session();
    Opened table;
    try {
      String path = backend.storage().absolute(choice.paths().get(0)).replaceFirst("/+$", "");
      String catalog = "spark.sql.catalog.default_iceberg";
      if (format == TableFormat.ICEBERG && spark.conf().getOption(catalog).isEmpty()) {
        // Iceberg opens a catalog even for a path, and by default Hive's.
        spark.conf().set(catalog, "org.apache.iceberg.spark.SparkCatalog");
        spark.conf().set(catalog + ".type", "hadoop");
        spark.conf().set(catalog + ".warehouse", path);
      }
      DataFrameReader source = spark.read().format(format.source());
      source.load(path).schema();
      Optional<String> version =
          switch (format) {
            case DELTA -> deltaVersion(spark, "delta.`" + path.replace("`", "``") + "`");
            case ICEBERG -> icebergVersion(source.load(path + "#refs"));
            case HUDI -> Optional.empty();
          };
      table = Opened.at(version, format.source(), source, reader -> reader.load(path));
    } catch (Exception e) { // Scala throws checked exceptions undeclared.
      throw e instanceof ClassNotFoundException
          ? new BadInputException(
              choice.name()
                  + " is a table of the format "
                  + format.source()
                  + "; "
                  + format.remedy(),
              e)
          : Console.cannot("read " + choice.name() + " as " + format.source(), e);
    }
    return table.source(backend, choice, options, console);
  }

  private record Opened(Dataset<Row> frame, String kind) {
    static Opened at(
        Optional<String> version,
        String format,
        DataFrameReader reader,
        Function<DataFrameReader, Dataset<Row>> load) {
      return new Opened(
          load.apply(version.map(own -> reader.option("versionAsOf", own)).orElse(reader)),
          format + version.map(own -> " at version " + own).orElse(""));
    }

    Source source(Backend backend, TableChoice choice, TextOptions options, Console console) {
      return new FrameSource(
          (SparkBackend) backend, console, choice, frame, kind, List.of(), options);
    }
  }

  private static Optional<String> deltaVersion(SparkSession spark, String table) {
    return first(spark.sql("describe history " + table + " limit 1").select("version"));
  }

  private static Optional<String> icebergVersion(Dataset<Row> references) {
    return first(references.where("name = 'main'").select("snapshot_id"));
  }

  private static Optional<String> first(Dataset<Row> column) {
    return column.collectAsList().stream().findFirst().map(row -> String.valueOf(row.get(0)));
  }

  /** Fails now if the table exists and is not to be changed. */
  public static void checkWritable(Backend backend, OutputTable table, Consumer<String> notes) {
    RuntimeConfig conf = ((SparkBackend) backend).session().conf();
    String catalog =
        table.name().contains(".")
            ? table.name().split("\\.", 2)[0]
            : conf.get("spark.sql.defaultCatalog");
    if (conf.get("spark.sql.catalogImplementation").equals("in-memory")
        && (catalog.equals("spark_catalog")
            || conf.getOption("spark.sql.catalog." + catalog).isEmpty())) {
      notes.accept(
          "this Spark has no metastore, so only the table's files outlast it, under "
              + conf.get("spark.sql.warehouse.dir"));
    }
    if (exists((SparkBackend) backend, table) && table.ifExists() == OutputTable.IfExists.ERROR) {
      throw new BadInputException(
          "the table " + table.name() + " exists; give --if-exists append or overwrite");
    }
  }

  private static boolean exists(SparkBackend backend, OutputTable table) {
    try {
      return backend.session().catalog().tableExists(table.name());
    } catch (Exception e) { // Scala throws checked exceptions undeclared.
      throw Console.cannot("write the table " + table.name(), e);
    }
  }

  /** A table that exists keeps its format, its partitioning and its columns, which go by name. */
  static void write(SparkBackend backend, OutputTable table, Dataset<?> frame) {
    if (table.ifExists() == OutputTable.IfExists.ERROR || !exists(backend, table)) {
      frame.write().saveAsTable(table.name());
      return;
    }
    List<String> own = List.of(backend.session().table(table.name()).columns());
    List<String> given = List.of(frame.columns());
    if (!folded(own).equals(folded(given))) {
      throw new BadInputException(
          "the table "
              + table.name()
              + " has the columns "
              + Names.list(own)
              + ", but the predictions have "
              + Names.list(given));
    }
    frame
        .select(own.stream().map(FrameColumn::named).toArray(Column[]::new))
        .write()
        .mode(table.ifExists().name().toLowerCase(Locale.ROOT))
        .insertInto(table.name());
  }

  private static List<String> folded(List<String> names) {
    return names.stream().map(name -> name.toLowerCase(Locale.ROOT)).sorted().toList();
  }
}
