package coppice.cli;

import coppice.spark.Shell;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A line of column-cases.txt, which explains its fields. */
record ColumnCase(String name, Table training, Table scoring, List<String> outcomes) {
  static final int ROWS = 12;

  static List<ColumnCase> all() {
    return Shell.read(Shell.ROOT.resolve("spark-integration/src/test/column-cases.txt"))
        .lines()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .map(line -> List.of(line.split(" +\\| ", -1)))
        .map(
            fields ->
                new ColumnCase(
                    fields.get(0),
                    Table.of(fields.get(1) + ", y:double:#"),
                    Table.of(fields.get(2)),
                    fields.subList(3, fields.size())))
        .toList();
  }

  String outcome(String frontEnd) {
    return outcomes.stream()
        .filter(own -> own.startsWith(frontEnd + "="))
        .map(own -> own.substring(frontEnd.length() + 1))
        .findFirst()
        .orElse(outcomes.get(0));
  }

  @Override
  public String toString() {
    return name;
  }

  record Column(String name, String type, String pattern) {
    @Nullable Object value(int k) {
      String text =
          pattern
              .replace("\"", "")
              .replace("##", String.format(Locale.ROOT, "%02d", k))
              .replace("#", Integer.toString(k));
      if (text.isEmpty()) {
        return null;
      }
      return switch (type) {
        case "int" -> Integer.valueOf(text);
        case "double" -> Double.valueOf(text);
        case "date" -> LocalDate.parse(text);
        case "duration" -> Duration.ofHours(Long.parseLong(text));
        default -> text;
      };
    }
  }

  record Table(List<Column> columns) {
    static Table of(String text) {
      return new Table(
          Stream.of(text.split(", ", -1))
              .map(column -> column.split(":", 3))
              .map(parts -> new Column(parts[0], parts[1], parts[2]))
              .toList());
    }

    private Stream<Object[]> rows(int copies) {
      return IntStream.range(0, ROWS * copies)
          .mapToObj(r -> columns.stream().map(column -> column.value(r % ROWS + 1)).toArray());
    }

    String csv(int copies) {
      return Stream.concat(
              Stream.<Object[]>of(columns.stream().map(Column::name).toArray()), rows(copies))
          .map(
              row ->
                  Stream.of(row)
                      .map(value -> value == null ? "" : value.toString())
                      .collect(Collectors.joining(",", "", "\n")))
          .collect(Collectors.joining());
    }

    Dataset<Row> frame(SparkSession spark, int copies) {
      StructType schema = new StructType();
      for (Column column : columns) {
        schema =
            schema.add(
                column.name,
                column.type.replace("text", "string").replace("duration", "interval hour"));
      }
      return spark.createDataFrame(rows(copies).map(RowFactory::create).toList(), schema);
    }

    List<Map<String, @Nullable Object>> maps() {
      List<Map<String, @Nullable Object>> maps = new ArrayList<>();
      for (int k = 1; k <= ROWS; k++) {
        Map<String, @Nullable Object> map = new HashMap<>();
        for (Column column : columns) {
          map.put(column.name, column.value(k));
        }
        maps.add(map);
      }
      return maps;
    }
  }
}
