package coppice.spark.rdd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.base.math.Hash;
import coppice.error.BadInputException;
import coppice.fit.dataset.RowBytes;
import coppice.table.Row;
import coppice.table.RowReader;
import coppice.table.RowSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PinnedRowsTest {
  private static final int WIDTH = 6;
  private static final List<Integer> SEEDS = IntStream.range(0, 5000).boxed().toList();
  private static final List<String> TEXTS =
      Arrays.asList(null, "", "é", "\uD800 half a pair", "x".repeat(70_000));
  private static final double[] NUMBERS = {0, -0.0, Double.NaN, Double.MIN_VALUE, 1 / 3.0};

  private static void write(int seed, Row row) {
    Random random = new Random(Hash.mix(seed));
    for (int f = 0; f < WIDTH; f++) {
      switch (random.nextInt(3)) {
        case 0 -> row.add(f, NUMBERS[random.nextInt(NUMBERS.length)]);
        case 1 -> row.add(f, TEXTS.get(random.nextInt(seed % 500 == 0 ? 5 : 4)));
        default -> {}
      }
    }
    if (random.nextBoolean()) {
      row.label(TEXTS.get(random.nextInt(4)));
    } else {
      row.label(random.nextDouble()).group(random.nextLong());
    }
    if (seed % 7 == 0) {
      row.labels(new double[] {Double.NaN, random.nextDouble()});
    }
    row.weight(random.nextInt(3))
        .baseMargin(random.doubles(random.nextInt(3)).toArray())
        .validation(random.nextBoolean());
  }

  private static RowReader pinned(RowSource source) {
    return RowBytes.read(Iterators.untilNull(new PinnedRows.Writer(source, WIDTH)::nextChunk));
  }

  private static List<Object> contents(RowReader reader) {
    List<Object> all = new ArrayList<>();
    for (Row row = new Row(WIDTH); reader.next(row); row.clear()) {
      for (int entry = 0; entry < row.size(); entry++) {
        all.add(Arrays.asList(row.feature(entry), row.number(entry), row.text(entry)));
      }
      all.add(
          Arrays.asList(
              row.label(),
              row.labelText(),
              Arrays.toString(row.labels()),
              row.weight(),
              row.isValidation()));
      all.add(row.hasGroup() ? row.group() : "no group");
      all.add(Arrays.toString(row.baseMargin()));
    }
    return all;
  }

  @Test
  void everyRowComesBackWhole() {
    RowSource source = RowSource.of(SEEDS, PinnedRowsTest::write);
    assertThat(contents(pinned(source))).isEqualTo(contents(source.open()));
  }

  @Test
  void aMistakeComesBackWithItsPlace() {
    RowReader reader =
        pinned(
            RowSource.of(
                SEEDS,
                (seed, row) -> {
                  write(seed, row);
                  if (seed == 4321) {
                    throw new BadInputException("not a number");
                  }
                }));
    assertThatThrownBy(() -> contents(reader)).hasMessage("not a number");
    assertThat(reader.place()).isEqualTo("row 4322");
  }
}
