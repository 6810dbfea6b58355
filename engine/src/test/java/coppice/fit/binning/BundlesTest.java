package coppice.fit.binning;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.fit.dataset.BinSplit;
import coppice.fit.dataset.Binned;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.ColumnCache;
import coppice.model.Split;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BundlesTest {
  /** A row's label is its index. */
  private static Table table(double[][] rows, boolean sparse, int validationFrom) {
    return Table.of(
        Header.ofNumbers(rows[0].length),
        List.of(
            RowSource.<Integer>of(
                () -> IntStream.range(0, rows.length).iterator(),
                (index, row) -> {
                  for (int f = 0; f < rows[index].length; f++) {
                    if (!sparse || rows[index][f] != 0) {
                      row.add(f, rows[index][f]);
                    }
                  }
                  row.label(index).validation(index >= validationFrom);
                })));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSplitOfABundledFeatureDividesRowsAsTheirValuesDo(boolean sparse) {
    double[][] rows = Binned.fewValues(20_000, new Random(1));
    Binned binned = Binned.of(table(rows, sparse, rows.length), "");
    BinScheme scheme = binned.scheme();
    assertThat(scheme.narrowWidth()).isLessThan(scheme.width() / 2);
    for (Block block : binned.blocks()) {
      for (int f = 0; f < scheme.width(); f++) {
        Split split = Split.below(f, scheme.threshold(f, (scheme.bins(f) - 1) / 2), f % 2 == 0);
        int[] ids = IntStream.range(0, block.rows()).toArray();
        int[] left =
            Arrays.stream(ids)
                .filter(id -> split.goesLeft(rows[(int) block.labels()[id]][split.feature()]))
                .toArray();
        int middle =
            new BinSplit(split, scheme)
                .partition(
                    new ColumnCache(block, new byte[0][]),
                    ids,
                    0,
                    ids.length,
                    BinSplit.newScratch(ids.length));
        assertThat(Arrays.copyOf(ids, middle)).as("feature " + f).isEqualTo(left);
      }
    }
  }

  @Test
  void aFeatureWithNoGapsFitsAByteWith256Values() {
    double[][] rows =
        IntStream.range(0, 2560)
            .mapToObj(i -> new double[] {i % 256, i == 0 ? Double.NaN : i % 256})
            .toArray(double[][]::new);
    Binned binned = Binned.of(table(rows, false, rows.length), "max_bin=257");
    BinScheme scheme = binned.scheme();
    assertThat(List.of(scheme.storage(0), scheme.storage(1)))
        .containsExactly(BinScheme.Storage.NARROW, BinScheme.Storage.WIDE);
    Block block = binned.blocks().get(0);
    int[] ids = IntStream.range(0, rows.length).toArray();
    assertThat(Arrays.stream(ids).map(id -> binned.bin(block, id, 0)).toArray())
        .isEqualTo(
            Arrays.stream(block.labels()).mapToInt(index -> 1 + (int) index % 256).toArray());
    BinSplit allButTheLast = new BinSplit(Split.below(0, scheme.threshold(0, 255), true), scheme);
    assertThat(
            allButTheLast.partition(
                new ColumnCache(block, new byte[0][]),
                ids,
                0,
                ids.length,
                BinSplit.newScratch(ids.length)))
        .isEqualTo(2550);
  }

  @Test
  void eightFlagsShareAByteUnlessValidationRowsMightHaveGaps() {
    Random random = new Random(1);
    double[][] rows = new double[200][40];
    Arrays.stream(rows).forEach(row -> Arrays.setAll(row, f -> random.nextInt(2)));
    assertThat(Binned.of(table(rows, false, 200), "").scheme().narrowWidth()).isEqualTo(5);
    assertThat(Binned.of(table(rows, false, 150), "").scheme().narrowWidth()).isEqualTo(8);
  }
}
