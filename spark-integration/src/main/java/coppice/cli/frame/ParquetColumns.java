package coppice.cli.frame;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.spark.frame.FrameColumn;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.arrow.vector.ipc.ReadChannel;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * What a Parquet file's footer says of its columns, for those that Spark would misread or refuse.
 *
 * @param ticks for each column of durations, its ticks in a second, which only Arrow's own schema
 *     in the footer has
 * @param nulls the columns that have no type, which Spark takes for integers
 */
record ParquetColumns(MessageType schema, Map<String, Double> ticks, List<String> nulls) {
  static ParquetColumns of(String file, Configuration hadoop) throws IOException {
    FileMetaData footer;
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(new Path(file), hadoop))) {
      footer = reader.getFileMetaData();
    }
    Map<String, Double> ticks = new TreeMap<>();
    List<String> nulls = new ArrayList<>();
    String arrow = footer.getKeyValueMetaData().get("ARROW:schema");
    if (arrow != null) {
      ByteArrayInputStream bytes = new ByteArrayInputStream(Base64.getDecoder().decode(arrow));
      for (Field field :
          MessageSerializer.deserializeSchema(new ReadChannel(Channels.newChannel(bytes)))
              .getFields()) {
        if (field.getType() instanceof ArrowType.Duration duration) {
          ticks.put(field.getName(), Math.pow(1000, duration.getUnit().getFlatbufID()));
        } else if (field.getType() instanceof ArrowType.Null) {
          nulls.add(field.getName());
        }
      }
    }
    return new ParquetColumns(new MessageType("", footer.getSchema().getFields()), ticks, nulls);
  }

  /**
   * Loads files with these columns. Nanoseconds become times, and durations seconds. A column of a
   * type that this Spark lacks, such as TIME or UUID, fails only if it is used.
   */
  Dataset<Row> load(DataFrameReader reader, String[] paths) {
    ParquetToSparkSchemaConverter converter = new ParquetToSparkSchemaConverter(SQLConf.get());
    List<StructField> readable = new ArrayList<>();
    Map<String, Column> changed = new LinkedHashMap<>();
    for (Type field : schema.getFields()) {
      String name = field.getName();
      try {
        readable.add(converted(field, converter));
      } catch (Exception e) { // Scala throws checked exceptions undeclared.
        changed.put(name, unreadable(name, String.valueOf(field.getLogicalTypeAnnotation())));
      }
      if (field.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation time
          && time.getUnit() == TimeUnit.NANOS) {
        changed.put(name, ofNanoseconds(FrameColumn.named(name), time.isAdjustedToUTC()));
      }
    }
    ticks.forEach(
        (name, count) ->
            changed.put(
                name, FrameColumn.named(name).divide(count).as(name, FrameColumn.secondsMark())));
    nulls.forEach(name -> changed.put(name, functions.lit(null)));
    // Left to itself, Spark also finds its own types, such as vectors.
    boolean isReadable = readable.size() == schema.getFieldCount();
    Dataset<Row> frame =
        (isReadable ? reader : reader.schema(new StructType(readable.toArray(StructField[]::new))))
            .load(paths);
    return changed.isEmpty() ? frame : frame.withColumns(changed);
  }

  private static StructField converted(Type field, ParquetToSparkSchemaConverter converter) {
    if (field.getLogicalTypeAnnotation() instanceof TimeLogicalTypeAnnotation) {
      throw new UnsupportedOperationException("Spark 4 has this type, but refuses it later");
    }
    return converter.convert(new MessageType("", field)).fields()[0];
  }

  /** Decimals divide exactly, where doubles would lose the last microseconds. */
  private static Column ofNanoseconds(Column nanos, boolean hasZone) {
    Column micros = functions.floor(nanos.cast("decimal(22,0)").divide(1000)).cast("long");
    Column zero = functions.lit(0);
    return hasZone
        ? functions.timestamp_micros(micros)
        : functions
            .expr("timestamp_ntz'1970-01-01'")
            .plus(
                functions.make_dt_interval(
                    zero, zero, zero, micros.cast("decimal(22,0)").divide(1_000_000)));
  }

  private static Column unreadable(String name, String type) {
    UDF0<String> refusal =
        () -> {
          throw new BadInputException(
              "this Spark cannot read the column "
                  + Names.quote(name)
                  + ", of Parquet's type "
                  + type
                  + "; leave it out with --ignore");
        };
    return functions.udf(refusal, DataTypes.StringType).apply();
  }
}
