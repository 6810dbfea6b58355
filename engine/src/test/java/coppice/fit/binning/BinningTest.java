package coppice.fit.binning;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Synthetic;
import coppice.base.math.Cuts;
import coppice.fit.dataset.BinSplit;
import coppice.fit.dataset.Binned;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.ColumnCache;
import coppice.model.Split;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BinningTest {
  private static final int ROWS = 60_000;

  private static double draw(String shape, Random random) {
    return switch (shape) {
      case "gaussian" -> random.nextGaussian();
      case "epoch" -> 1_700_000_000 + random.nextInt(40_000);
      case "mostly zero" -> random.nextInt(20) > 0 ? 0 : Math.exp(3 * random.nextGaussian());
      case "capped" -> Math.min(1.2345, Math.abs(random.nextGaussian()));
      default ->
          random.nextBoolean()
              ? 7 + 1e-9 * random.nextDouble()
              : Math.scalb(random.nextGaussian(), random.nextInt(2000) - 1000);
    };
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gaussian",
        "epoch",
        "mostly zero",
        "capped",
        "a tight cluster among all exponents"
      })
  void noBinOfSeveralValuesHoldsMoreThanTwiceItsShare(String shape) {
    Random random = new Random(1);
    double[] values = DoubleStream.generate(() -> draw(shape, random)).limit(ROWS).toArray();
    Binned binned =
        Binned.of(
            Table.of(
                Arrays.stream(values)
                    .mapToObj(value -> new double[] {value})
                    .toArray(double[][]::new),
                values),
            "");
    Map<Integer, List<Double>> byBin = new TreeMap<>();
    for (Block block : binned.blocks()) {
      for (int row = 0; row < block.rows(); row++) {
        byBin
            .computeIfAbsent(binned.bin(block, row, 0), bin -> new ArrayList<>())
            .add(block.labels()[row]);
      }
    }
    assertThat(byBin).hasSizeBetween(128, 255);
    byBin.forEach(
        (bin, members) -> {
          assertThat(Collections.min(members))
              .isGreaterThanOrEqualTo(binned.scheme().threshold(0, bin - 1));
          assertThat(Collections.max(members)).isLessThan(binned.scheme().threshold(0, bin));
          assertThat(new HashSet<>(members).size() == 1 ? 0 : members.size())
              .isLessThanOrEqualTo(2 * ROWS / 254);
        });
  }

  @Test
  void eachOfFewDistinctValuesGetsABinHoweverRare() {
    double[][] rows =
        IntStream.range(0, 20_000)
            .mapToObj(i -> new double[] {i < 254 ? 1 + i * Math.ulp(1.0) : 5})
            .toArray(double[][]::new);
    BinScheme scheme = Binned.of(Table.of(rows, new double[rows.length]), "").scheme();
    assertThat(scheme.bins(0)).isEqualTo(256);
    assertThat(scheme.storage(0)).isEqualTo(BinScheme.Storage.NARROW);
  }

  @Test
  void anIdColumnLeavesOnlyItsFrequentLevelsInAnyOrder() {
    List<String> ids =
        IntStream.range(0, 400_000)
            .mapToObj(i -> i % 100 == 0 ? "common" + i % 700 : "id" + i)
            .toList();
    for (List<String> order : List.of(ids, Synthetic.shuffled(ids, 1))) {
      List<RowSource> parts =
          Stream.of(order.subList(0, 250_000), order.subList(250_000, 400_000))
              .map(part -> RowSource.of(part, (id, row) -> row.add(0, id).label(0)))
              .toList();
      assertThat(
              Binned.of(Table.of(new Header(List.of(Column.text("id")), "y"), parts), "")
                  .scheme()
                  .features()
                  .get(0)
                  .categories())
          .containsExactly(
              "common0",
              "common100",
              "common200",
              "common300",
              "common400",
              "common500",
              "common600");
    }
  }

  @Test
  void sparseRowsCostWhatTheirEntriesCost() {
    List<Integer> rows = IntStream.range(0, 20_000).boxed().toList();
    Binned binned =
        Binned.of(
            Table.of(
                Header.ofNumbers(50_000),
                List.of(
                    RowSource.of(
                        rows, (i, row) -> row.add(i % 1000, i).add(1000 + i, 1.5).label(0)))),
            "");
    assertThat(binned.blocks().stream().mapToLong(Block::bytes).sum())
        .isLessThan(21L * rows.size());
  }

  @Property(tries = 200, seed = "1")
  void theIndexedSearchEqualsAScan(@ForAll long seed) {
    Random random = new Random(seed);
    double[] extremes = {
      Double.POSITIVE_INFINITY,
      Double.MAX_VALUE,
      -Double.MAX_VALUE,
      0,
      Double.MIN_VALUE,
      -Double.MIN_VALUE
    };
    int spread = 1 + random.nextInt(random.nextBoolean() ? 3 : 1000);
    double[] cuts =
        random
            .ints(random.nextInt(300), 0, 200)
            .mapToDouble(
                i ->
                    i < 6 ? extremes[i] : Math.scalb(random.nextGaussian(), random.nextInt(spread)))
            .distinct()
            .sorted()
            .toArray();
    Cuts indexed = Cuts.of(cuts);
    DoubleStream.concat(
            Arrays.stream(cuts),
            DoubleStream.of(-0.0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY))
        .flatMap(cut -> DoubleStream.of(Math.nextDown(cut), cut, Math.nextUp(cut)))
        .forEach(
            value ->
                assertThat(indexed.rank(value))
                    .isEqualTo((int) Arrays.stream(cuts).filter(cut -> cut <= value).count()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void partitioningEqualsAStableFilter(boolean cached) {
    Binned binned = Binned.of(Synthetic.table(Synthetic.rows(5000, "reg:squarederror", 1)), "");
    Block block = binned.blocks().get(0);
    BinScheme scheme = binned.scheme();
    assertThat(IntStream.range(0, scheme.width()).mapToObj(scheme::storage))
        .contains(BinScheme.Storage.values());
    Random random = new Random(1);
    for (int feature = 0; feature < scheme.width(); feature++) {
      int f = feature;
      int last = random.nextInt(scheme.bins(f) - 1);
      boolean defaultLeft = random.nextBoolean();
      Split split =
          scheme.isCategorical(f)
              ? Split.amongFirst(f, last, defaultLeft)
              : Split.below(f, scheme.threshold(f, last), defaultLeft);
      assertThat(Split.amongFirst(f, last, defaultLeft))
          .isEqualTo(Split.among(f, IntStream.range(0, last).toArray(), defaultLeft));
      IntPredicate left =
          row -> binned.bin(block, row, f) == 0 ? defaultLeft : binned.bin(block, row, f) <= last;
      int[] before =
          IntStream.range(0, block.rows()).filter(row -> random.nextInt(3) > 0).toArray();
      int from = random.nextInt(100);
      int to = from + random.nextInt(f % 3 == 0 ? 9 : before.length - from);
      int[] ids = before.clone();
      int middle =
          new BinSplit(split, scheme)
              .partition(
                  new ColumnCache(block, new byte[cached ? scheme.narrowWidth() : 0][]),
                  ids,
                  from,
                  to,
                  BinSplit.newScratch(block.rows()));
      assertThat(Arrays.copyOfRange(ids, from, middle))
          .isEqualTo(Arrays.stream(before, from, to).filter(left).toArray());
      assertThat(Arrays.copyOfRange(ids, middle, ids.length))
          .isEqualTo(
              IntStream.concat(
                      Arrays.stream(before, from, to).filter(left.negate()),
                      Arrays.stream(before, to, before.length))
                  .toArray());
    }
  }
}
