package coppice.cli;

import coppice.error.BadInputException;
import coppice.local.file.Binding;
import coppice.local.file.Chunk;
import coppice.local.file.ColumnTypes;
import coppice.local.file.Records;
import coppice.local.file.TableScan;
import coppice.model.FeatureType;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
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
      throw new BadInputException(
          "cannot take the rows where " + condition + ": " + Console.reason(e), e);
    }
  }

  /**
   * For text, Spark is shown the columns whose names the condition contains, with the types that
   * all rows give them, and answers with a bit for each row.
   */
  static TableScan apply(Backend backend, TableScan all, ColumnTypes types, String condition) {
    String words = condition.toLowerCase(Locale.ROOT);
    List<Binding.Field> fields =
        all.names().stream()
            .filter(name -> words.contains(name.toLowerCase(Locale.ROOT)))
            .map(name -> new Binding.Field(name, types.detect(name)))
            .toList();
    StructType schema =
        new StructType().add(CHUNK, DataTypes.IntegerType).add(ROW, DataTypes.IntegerType);
    for (Binding.Field field : fields) {
      schema = schema.add(field.name(), typeOf(field.reader().type()));
    }
    SparkBackend spark = (SparkBackend) backend;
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

  private static DataType typeOf(FeatureType type) {
    return type == FeatureType.TEXT
        ? DataTypes.StringType
        : type == FeatureType.TIME ? DataTypes.TimestampNTZType : DataTypes.DoubleType;
  }

  private static Stream<Row> rows(int index, Chunk chunk, List<Binding.Field> fields) {
    int[] columns =
        fields.stream().map(Binding.Field::name).mapToInt(chunk.layout().strictFinder()).toArray();
    Records records = chunk.open();
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> records.close());
    return IntStream.range(0, Math.toIntExact(chunk.rows()))
        .takeWhile(row -> records.next())
        .mapToObj(
            row -> {
              chunk.layout().checkWidth(records);
              List<@Nullable Object> values = new ArrayList<>(List.of(index, row));
              for (int f = 0; f < columns.length; f++) {
                values.add(value(fields.get(f), records, records.cell(columns[f])));
              }
              return RowFactory.create(values.toArray());
            });
  }

  /** A cell that libsvm leaves out is 0. */
  private static @Nullable Object value(Binding.Field field, Records records, int cell) {
    if (field.reader().type() == FeatureType.TEXT) {
      return cell < 0 ? null : field.reader().text(records, cell);
    }
    double number = cell < 0 ? 0 : field.reader().number(records, cell, field.name());
    if (Double.isNaN(number) || field.reader().type() != FeatureType.TIME) {
      return Double.isNaN(number) ? null : number;
    }
    return LocalDateTime.ofEpochSecond(0, 0, ZoneOffset.UTC)
        .plus(Math.round(number * 1e6), ChronoUnit.MICROS);
  }
}
