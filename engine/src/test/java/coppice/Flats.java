package coppice;

import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded rows whose label follows a ratio, a sum of many numbers and two categories. */
public final class Flats {
  private static final int SMALL_EFFECTS = 6;

  public static final Header HEADER =
      new Header(
          Stream.concat(
                  Stream.of(
                      Column.number("rooms"),
                      Column.number("people"),
                      Column.text("street"),
                      Column.code("floor"),
                      Column.number("noise")),
                  IntStream.range(0, SMALL_EFFECTS).mapToObj(i -> Column.number("x" + i)))
              .toList(),
          "y");

  private Flats() {}

  /** Some values are missing, and some divisors 0. */
  public static List<Reviews.Review> rows(int count, long seed) {
    Random random = new Random(seed);
    List<Reviews.Review> rows = new ArrayList<>();
    while (rows.size() < count) {
      double size = Math.exp(1.5 * random.nextGaussian());
      double crowding = 0.5 + random.nextDouble();
      int street = random.nextInt(60);
      int floor = random.nextInt(4);
      List<Object> values =
          new ArrayList<>(
              Arrays.asList(
                  size, size * crowding, "s" + street, (double) floor, random.nextGaussian()));
      double label =
          3 * Math.sin(6 * crowding) + Math.sin(street) + floor / 2.0 + 0.3 * random.nextGaussian();
      for (int i = 0; i < SMALL_EFFECTS; i++) {
        double x = random.nextGaussian();
        values.add(x);
        label += x;
      }
      if (rows.size() % 40 == 39) {
        int at = random.nextInt(values.size());
        values.set(at, at < 2 && random.nextBoolean() ? (Object) 0.0 : null);
      }
      rows.add(new Reviews.Review(values, label));
    }
    return rows;
  }

  public static Row row(Reviews.Review flat) {
    Row row = new Row(HEADER.features().size());
    flat.write(row);
    return row;
  }

  public static Table table(List<Reviews.Review> rows, int parts) {
    return Table.of(HEADER, Reviews.table(rows, parts).parts());
  }
}
