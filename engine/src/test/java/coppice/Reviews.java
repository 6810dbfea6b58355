package coppice;

import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowSource;
import coppice.table.Table;
import java.io.Serializable;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Seeded rows whose label follows a weekday and an hour, two words, and a pair of categories. */
public final class Reviews {
  public static final Header HEADER =
      new Header(
          List.of(
              Column.time("sent"),
              Column.text("body"),
              Column.text("city"),
              Column.code("shop"),
              Column.number("noise")),
          "y");

  private Reviews() {}

  /** A value is a Double, a String or null. */
  public record Review(List<Object> values, double label) implements Serializable {
    public void write(Row row) {
      for (int f = 0; f < values.size(); f++) {
        if (values.get(f) instanceof Double number) {
          row.add(f, number);
        } else {
          row.add(f, (String) values.get(f));
        }
      }
      row.label(label);
    }

    public Map<String, Object> byName() {
      Map<String, Object> row = new HashMap<>();
      IntStream.range(0, values.size())
          .forEach(f -> row.put(HEADER.features().get(f).name(), values.get(f)));
      return row;
    }
  }

  public static List<Review> rows(int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Review> rows = new ArrayList<>();
    while (rows.size() < count) {
      long seconds = random.nextLong(-400_000_000, 1_700_000_000);
      LocalDateTime time = LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
      boolean broken = random.nextInt(3) == 0;
      boolean late = random.nextInt(3) == 0;
      String body =
          "Order "
              + random.nextInt(100_000)
              + (broken ? " BROKEN," : " unbroken")
              + (late ? " 配送很慢了" : " 配送很快了");
      int city = random.nextInt(14);
      int shop = random.nextInt(14);
      double label =
          (time.getDayOfWeek().getValue() > 5 ? 3 : 0)
              + (time.getHour() > 17 ? 2 : 0)
              + (time.getMonthValue() * 100 + time.getDayOfMonth() > 1114 ? 2 : 0)
              + (broken ? 4 : 0)
              + (late ? 2 : 0)
              + 3 * ((city * 3 + shop * 5) % 14 / 7);
      List<Object> values =
          Arrays.asList((double) seconds, body, "c:" + city, (double) shop, random.nextDouble());
      if (rows.size() % 50 == 49) {
        values.set(random.nextInt(4), null);
      }
      rows.add(new Review(values, label));
    }
    return rows;
  }

  public static Table table(List<Review> rows, int parts) {
    return Table.of(
        HEADER,
        IntStream.range(0, parts)
            .mapToObj(
                p ->
                    RowSource.of(
                        rows.subList(rows.size() * p / parts, rows.size() * (p + 1) / parts),
                        Review::write))
            .toList());
  }
}
