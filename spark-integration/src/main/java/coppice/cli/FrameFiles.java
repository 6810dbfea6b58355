package coppice.cli;

import coppice.error.BadInputException;
import coppice.local.file.FileNames;
import coppice.spark.frame.FrameColumn;
import java.io.IOException;
import java.util.List;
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
      Dataset<Row> frame = spark.read().format(format).load(paths.toArray(String[]::new));
      for (String column : nanos) {
        if (frame.schema().apply(column).dataType().equals(DataTypes.LongType)) {
          frame = frame.withColumn(column, toTimestamp(FrameColumn.named(column)));
        }
      }
      return frame;
    } catch (Exception e) {
      // Scala throws checked exceptions undeclared.
      throw new BadInputException(
          "cannot read "
              + name
              + " as "
              + format
              + ": "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
          e);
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
