package coppice.cli.frame;

import coppice.cli.console.Console;
import coppice.local.file.CellReader;
import coppice.local.file.Chunk;
import coppice.local.file.ColumnTypes;
import coppice.local.file.Records;
import coppice.local.file.TableScan;
import coppice.model.FeatureType;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Keeps the rows that meet a condition in Spark's SQL. */
final class RowFilter {
  private static final String CHUNK = "__coppice_chunk";
  private static final String ROW = "__coppice_row";

  private RowFilter() {}

  static Dataset<Row> apply(Dataset<Row> frame, String condition) {
    try {
      return frame.where(condition);
    } catch (Exception e) { // Scala throws checked exceptions undeclared.
      throw Console.cannot("take the rows where " + condition, e);
    }
  }

  /**
   * For text, Spark is shown the columns whose names the condition contains, with the types that
   * all rows give them, and answers with a bit for each row.
   */
  static TableScan apply(SparkBackend spark, TableScan all, ColumnTypes types, String condition) {
    List<Field> fields =
        all.names().stream()
            .filter(name -> isNamed(name, condition))
            .map(name -> Field.of(name, types))
            .toList();
    StructType schema =
        new StructType().add(CHUNK, DataTypes.IntegerType).add(ROW, DataTypes.IntegerType);
    for (Field field : fields) {
      schema = schema.add(field.name(), field.type());
    }
    Dataset<Row> frame =
        spark
            .session()
            .createDataFrame(
                spark
                    .distribute(all.chunks())
                    .mapPartitionsWithIndex(
                        (index, chunk) -> rows(index, chunk.next(), fields).iterator(), true),
                schema);
    List<BitSet> kept = Stream.generate(BitSet::new).limit(all.chunks().size()).toList();
    for (long[] found :
        apply(frame, condition)
            .select(CHUNK, ROW)
            .javaRDD()
            .mapPartitions(RowFilter::bits)
            .collect()) {
      kept.get((int) found[0]).or(BitSet.valueOf(Arrays.copyOfRange(found, 1, found.length)));
    }
    return all.keeping(kept);
  }

  /** For each chunk, its number and then the words of its rows' bits. */
  private static Iterator<long[]> bits(Iterator<Row> rows) {
    Map<Integer, BitSet> chunks = new HashMap<>();
    rows.forEachRemaining(
        row -> chunks.computeIfAbsent(row.getInt(0), chunk -> new BitSet()).set(row.getInt(1)));
    return chunks.entrySet().stream()
        .map(
            own ->
                LongStream.concat(
                        LongStream.of(own.getKey()), LongStream.of(own.getValue().toLongArray()))
                    .toArray())
        .iterator();
  }

  private static boolean isNamed(String column, String condition) {
    return Pattern.compile("(?iU)(?<!\\w)" + Pattern.quote(column) + "(?!\\w)")
        .matcher(condition)
        .find();
  }

  private static Stream<Row> rows(int index, Chunk chunk, List<Field> fields) {
    int[] columns =
        fields.stream().map(Field::name).mapToInt(chunk.layout().strictFinder()).toArray();
    Records records = chunk.open();
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> records.close());
    return IntStream.range(0, Math.toIntExact(chunk.rows()))
        .takeWhile(row -> records.next())
        .mapToObj(
            row -> {
              chunk.layout().checkWidth(records);
              List<@Nullable Object> values = new ArrayList<>(List.of(index, row));
              for (int f = 0; f < columns.length; f++) {
                values.add(fields.get(f).value(records, records.cell(columns[f])));
              }
              return RowFactory.create(values.toArray());
            });
  }

  /** A column of text with its type in SQL. Ids too long for a double are decimals. */
  private record Field(String name, CellReader reader, DataType type) implements Serializable {
    static Field of(String name, ColumnTypes types) {
      CellReader reader = types.detect(name);
      return new Field(
          name,
          reader,
          switch (reader.type()) {
            case TEXT -> DataTypes.StringType;
            case TIME -> DataTypes.TimestampNTZType;
            default ->
                types.hasLongNumbers(name)
                    ? DataTypes.createDecimalType(38, 0)
                    : DataTypes.DoubleType;
          });
    }

    /** A cell that libsvm leaves out is 0. */
    @Nullable Object value(Records records, int cell) {
      if (reader.type() == FeatureType.TEXT) {
        return cell < 0 ? null : reader.text(records, cell);
      }
      double number = cell < 0 ? 0 : reader.number(records, cell, name);
      if (Double.isNaN(number)) {
        return null;
      } else if (reader.type() == FeatureType.TIME) {
        return LocalDateTime.ofEpochSecond(0, 0, ZoneOffset.UTC)
            .plus(Math.round(number * 1e6), ChronoUnit.MICROS);
      }
      return type instanceof DecimalType
          ? new BigDecimal(cell < 0 ? "0" : records.text(cell))
          : (Object) number;
    }
  }
}
