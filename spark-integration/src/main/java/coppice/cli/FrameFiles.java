package coppice.cli;

import coppice.error.BadInputException;
import coppice.local.file.FileNames;
import coppice.spark.frame.FrameColumn;
import coppice.storage.Storage;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/**
 * Opens Parquet or ORC, also with the times in nanoseconds that pandas writes and Spark refuses.
 */
final class FrameFiles {
  private FrameFiles() {}

  /**
   * The format of the table whose folder is the one path. Any other way into a table is refused.
   */
  static Optional<TableFormat> tableAt(Storage storage, List<String> paths) {
    for (String path : paths) {
      try {
        List<String> files = FileNames.expand(storage, path);
        for (String file :
            new LinkedHashSet<>(List.of(files.get(0), files.get(files.size() - 1)))) {
          Optional<TableFormat.Found> found = TableFormat.around(storage, file);
          if (found.isEmpty()) {
            continue;
          }
          if (paths.size() > 1
              || !found.get().folder().equals(storage.absolute(path).replaceFirst("/+$", ""))) {
            throw new BadInputException(
                path
                    + " has files of the "
                    + found.get().format().source()
                    + " table "
                    + found.get().folder()
                    + ", which may hold deleted rows; give that folder alone");
          }
          return Optional.of(found.get().format());
        }
      } catch (IOException e) {
        throw Storage.failure("read", path, e);
      }
    }
    return Optional.empty();
  }

  static Dataset<Row> openTable(
      SparkBackend backend, String name, TableFormat format, String path) {
    try {
      return backend
          .session()
          .read()
          .format(format.source())
          .load(backend.storage().absolute(path));
    } catch (Exception e) {
      // Scala throws checked exceptions undeclared.
      if (e instanceof ClassNotFoundException) {
        throw new BadInputException(
            name + " is a table of the format " + format.source() + "; " + format.remedy(), e);
      }
      throw failure(name, format.source(), e);
    }
  }

  /**
   * {@code paths} are as the user gave them, so that Spark finds the columns in the names of a
   * partitioned folder.
   */
  static Dataset<Row> open(SparkBackend backend, String name, String format, List<String> paths) {
    try {
      SparkSession spark = backend.session();
      List<String> nanos =
          format.equals("parquet")
              ? inNanoseconds(spark, FileNames.expand(backend.storage(), paths.get(0)).get(0))
              : List.of();
      if (!nanos.isEmpty()) {
        spark.conf().set("spark.sql.legacy.parquet.nanosAsLong", "true");
      }
      List<String> globs = new ArrayList<>();
      for (String path : paths) {
        globs.add(
            backend.storage().exists(path) ? path.replaceAll("[\\[\\]{}*?]", "\\\\$0") : path);
      }
      Dataset<Row> frame =
          spark
              .read()
              .format(format)
              .option("mergeSchema", true)
              .load(globs.toArray(String[]::new));
      checkWhole(frame, backend.storage(), paths);
      for (String column : nanos) {
        if (frame.schema().apply(column).dataType().equals(DataTypes.LongType)) {
          frame = frame.withColumn(column, toTimestamp(FrameColumn.named(column)));
        }
      }
      return frame;
    } catch (Exception e) {
      // Scala throws checked exceptions undeclared.
      throw failure(name, format, e);
    }
  }

  private static BadInputException failure(String name, String format, Exception e) {
    return new BadInputException(
        "cannot read "
            + name
            + " as "
            + format
            + ": "
            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
        e);
  }

  /** Spark passes over a subfolder without a word, unless it is named COLUMN=VALUE. */
  private static void checkWhole(Dataset<Row> frame, Storage storage, List<String> paths)
      throws IOException {
    Set<Path> read =
        Stream.of(frame.inputFiles())
            .map(file -> new Path(URI.create(file)))
            .collect(Collectors.toSet());
    for (String path : paths) {
      for (String file : FileNames.expand(storage, path)) {
        if (!read.contains(new Path(storage.absolute(file))) && storage.size(file) > 0) {
          throw new IOException(
              "Spark would pass over "
                  + file
                  + "; name the folders that hold the parts, or a glob of them");
        }
      }
    }
  }

  /** Decimals divide exactly, where doubles would lose the last microseconds. */
  private static Column toTimestamp(Column nanos) {
    return functions.timestamp_micros(
        functions.floor(nanos.cast("decimal(22,0)").divide(1000)).cast("long"));
  }

  private static List<String> inNanoseconds(SparkSession spark, String file) throws IOException {
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            HadoopInputFile.fromPath(new Path(file), spark.sparkContext().hadoopConfiguration()))) {
      return reader.getFileMetaData().getSchema().getFields().stream()
          .filter(
              field ->
                  field.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation time
                      && time.getUnit() == LogicalTypeAnnotation.TimeUnit.NANOS)
          .map(Type::getName)
          .toList();
    }
  }
}
