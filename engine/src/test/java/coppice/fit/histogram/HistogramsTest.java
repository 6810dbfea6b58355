package coppice.fit.histogram;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import coppice.Synthetic;
import coppice.fit.binning.BinScheme;
import coppice.fit.dataset.BinSplit;
import coppice.fit.dataset.Binned;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.ColumnCache;
import coppice.fit.execution.Workers;
import coppice.model.Split;
import coppice.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistogramsTest {
  /**
   * Tables of three blocks: narrow, wide and sparse features; 13 narrow ones of 256 values, which
   * end in a part of a lane; bundles.
   */
  private static Binned binned(String shape) {
    if (shape.equals("mixed")) {
      return Binned.of(Synthetic.table(Synthetic.rows(45_000, "reg:squarederror", 1)), "");
    }
    Random random = new Random(1);
    double[][] rows =
        shape.equals("bundled")
            ? Binned.fewValues(40_000, random)
            : Stream.generate(() -> random.doubles(13).toArray())
                .limit(40_000)
                .toArray(double[][]::new);
    return Binned.of(Table.of(rows, new double[rows.length]), "max_bin=257");
  }

  @ParameterizedTest
  @CsvSource({
    "mixed,true,1,1",
    "mixed,false,3,1",
    "mixed,true,9,0.5",
    "dense,true,3,1",
    "dense,false,1,0.5",
    "dense,true,2,0.2",
    "bundled,true,1,1",
    "bundled,true,16,0.3",
    "bundled,false,3,1"
  })
  void theKernelsAndSubtractionEqualThePlainSum(
      String shape, boolean packed, int threads, double drawnShare) {
    Binned binned = binned(shape);
    BinScheme scheme = binned.scheme();
    Random random = new Random(2);
    Quantizer quantizer =
        packed ? new Quantizer(0x1p18, 0x1p19, true, 0) : new Quantizer(0x1p45, 0x1p44, false, 0);
    NodeRows[] rows =
        binned.blocks().stream().map(block -> new NodeRows(block.rows())).toArray(NodeRows[]::new);
    float[][] pairs = new float[rows.length][];
    for (int b = 0; b < rows.length; b++) {
      Block block = binned.blocks().get(b);
      pairs[b] = new float[2 * block.rows()];
      for (int i = 0; i < pairs[b].length; i++) {
        pairs[b][i] = i % 2 == 0 ? 2 * random.nextFloat() - 1 : random.nextFloat();
        // Some rows are too large to pack, and some have no hessian.
        pairs[b][i] *= i % 151 == 0 ? 20 : i % 157 == 0 ? 0 : 1;
      }
      // A chain of splits leaves nodes from tens of thousands of rows down to about a hundred.
      rows[b].reset();
      for (int level = 0; level < 4; level++) {
        BinSplit test =
            new BinSplit(
                Split.below(0, scheme.threshold(0, new int[] {150, 20, 4, 1}[level]), true),
                scheme);
        rows[b].split(
            new ColumnCache(block, new byte[0][]),
            Math.max(0, 2 * level - 1),
            test,
            2 * level + 1,
            BinSplit.newScratch(block.rows()));
      }
    }
    BitSet drawn = new BitSet();
    IntStream.range(0, scheme.width()).forEach(f -> drawn.set(f, random.nextDouble() < drawnShare));
    Histograms.Tree tree = tree(binned, rows, pairs, quantizer, drawn, threads != 9);
    List<Histograms.Request> nodes =
        IntStream.range(0, 9).mapToObj(id -> new Histograms.Request(id, tree)).toList();
    NodeRows[] whole =
        binned.blocks().stream().map(block -> new NodeRows(block.rows())).toArray(NodeRows[]::new);
    Arrays.stream(whole).forEach(NodeRows::reset);
    Histograms.Request root =
        new Histograms.Request(0, tree(binned, whole, pairs, quantizer, drawn, true));

    try (Workers workers = new Workers(threads)) {
      List<HistogramKernel> kernels = Stream.generate(HistogramKernel::new).limit(threads).toList();
      HistogramPool pool = new HistogramPool(scheme);
      for (List<Histograms.Request> asked :
          List.of(nodes, List.of(root, root), nodes.subList(5, 6), List.of(root, nodes.get(8)))) {
        long[][] built =
            Histograms.build(binned.blocks(), asked, workers, kernels, pool, Histograms.Sink.NONE);
        for (int n = 0; n < built.length; n++) {
          assertThat(cellsOf(drawn, scheme, built[n]))
              .isEqualTo(cellsOf(drawn, scheme, plain(binned, asked.get(n))));
          // What a histogram held before must not show in its next use.
          Arrays.fill(built[n], 7);
          pool.giveBack(built[n]);
        }
      }
      GradientStats stats = GradientStats.empty();
      Arrays.stream(pairs).forEach(stats::add);
      long light = quantizer.lightRows(stats);
      assertThat(light > 100).isEqualTo(packed);
      for (List<Histograms.Request> asked : List.of(nodes, nodes.subList(5, 6), List.of(root))) {
        long[][] built =
            Histograms.build(
                binned.blocks(),
                asked.stream()
                    .map(own -> new Histograms.Request(own.id(), own.tree(), light))
                    .toList(),
                workers,
                kernels,
                pool,
                Histograms.Sink.NONE);
        for (int n = 0; n < built.length; n++) {
          assertThat(built[n]).hasSize((asked.get(n).size() <= light ? 1 : 2) * scheme.cells());
          assertThat(cellsOf(drawn, scheme, built[n]))
              .isEqualTo(cellsOf(drawn, scheme, plain(binned, asked.get(n))));
          Arrays.fill(built[n], 7);
          pool.giveBack(built[n]);
        }
      }
      long[][] family =
          Histograms.build(
              binned.blocks(), nodes.subList(0, 3), workers, kernels, pool, Histograms.Sink.NONE);
      Histograms.subtract(family[0], family[1], 0, scheme.cells());
      assertThat(cellsOf(drawn, scheme, family[0])).isEqualTo(cellsOf(drawn, scheme, family[2]));
    }
  }

  private static Histograms.Tree tree(
      Binned binned,
      NodeRows[] rows,
      float[][] pairs,
      Quantizer quantizer,
      BitSet drawn,
      boolean mayCopy) {
    DrawnColumns columns = new DrawnColumns(binned.scheme(), drawn, mayCopy);
    long[][] packed = new long[mayCopy && quantizer.packed() ? pairs.length : 0][];
    for (int b = 0; b < packed.length; b++) {
      packed[b] = new long[pairs[b].length / 2];
      quantizer.pack(pairs[b], packed[b]);
    }
    return new Histograms.Tree(
        rows,
        pairs,
        packed,
        quantizer,
        columns,
        binned.blocks().stream()
            .map(block -> columns.lanesOf(block, new byte[binned.scheme().lanes()][]))
            .toArray(byte[][][]::new));
  }

  /** The total and the drawn features' cells, completed. */
  private static long[] cellsOf(BitSet drawn, BinScheme scheme, long[] histogram) {
    if (histogram.length == scheme.cells()) {
      return cellsOf(
          drawn,
          scheme,
          Arrays.stream(histogram)
              .flatMap(cell -> LongStream.of(cell >> 32, cell & 0xFFFF_FFFFL))
              .toArray());
    }
    long[] cells = new long[histogram.length];
    System.arraycopy(histogram, 0, cells, 0, 2);
    for (int f : drawn.stream().toArray()) {
      int start = 2 * scheme.firstCell(f);
      System.arraycopy(histogram, start, cells, start, 2 * scheme.bins(f));
      if (scheme.storage(f) == BinScheme.Storage.SPARSE) {
        Histograms.complete(cells, false, scheme.firstCell(f), scheme.bins(f), scheme.absentBin(f));
      }
    }
    return cells;
  }

  private static long[] plain(Binned binned, Histograms.Request node) {
    long[] sums = new long[2 * binned.scheme().cells()];
    for (int b = 0; b < binned.blocks().size(); b++) {
      for (int i = node.tree().rows()[b].start(node.id());
          i < node.tree().rows()[b].end(node.id());
          i++) {
        int row = node.tree().rows()[b].ids()[i];
        for (int f = -1; f < binned.scheme().width(); f++) {
          int cell =
              f < 0 ? 0 : binned.scheme().firstCell(f) + binned.bin(binned.blocks().get(b), row, f);
          sums[2 * cell] += node.tree().quantizer().gradient(node.tree().pairs()[b][2 * row]);
          sums[2 * cell + 1] +=
              node.tree().quantizer().hessian(node.tree().pairs()[b][2 * row + 1]);
        }
      }
    }
    return sums;
  }

  /** Each kind of row is a gradient, a hessian and a count. */
  @ParameterizedTest
  @CsvSource({
    "rare positives, true, 0.002 0.002 990000 0.9 0.1 10000",
    "outliers, true, 0.5 1 100000 1e8 1 2",
    "a classifier has settled most rows, true, 1e-7 1e-7 400000 0.4 0.2 100000",
    "and they outweigh the damping, false, 1e-7 1e-7 4e8 0.4 0.2 1e8",
    "weights far apart, false, 1e-6 1e-6 50000 1e6 1e6 50000",
    "a tenth of the labels huge, false, 0.5 1 90000 1e8 1 10000",
    "too many outliers to sum, false, 1e-9 1 100000 1e12 1 2",
    "a tiny table, false, 0.5 1 1000"
  })
  void rowsArePackedWhereThatLosesNothing(String name, boolean packed, String kinds) {
    GradientStats stats = GradientStats.empty();
    double[] numbers = Stream.of(kinds.split(" ")).mapToDouble(Double::parseDouble).toArray();
    for (int at = 0; at < numbers.length; at += 3) {
      stats.gradients().add((float) numbers[at], (long) numbers[at + 2]);
      stats.hessians().add((float) numbers[at + 1], (long) numbers[at + 2]);
    }
    assertThat(Quantizer.of(stats, 2).packed()).as(name).isEqualTo(packed);
  }

  /**
   * Every row has the largest float of its bucket and falls into one bin: the worst case for a sum.
   */
  @ParameterizedTest
  @CsvSource({"0, 1000000000", "1e8, 1000000000", "0, 1000000000000", "1e8, 1000000000000"})
  void billionsOfRowsDoNotOverflow(float outlier, long count) {
    float worst = Math.nextDown(1f);
    GradientStats stats = GradientStats.empty();
    stats.gradients().add(worst, count);
    stats.hessians().add(worst, count);
    stats.add(new float[] {-outlier, outlier});
    Quantizer quantizer = Quantizer.of(stats, 2);
    assertThat(quantizer.packed()).isTrue();

    Binned binned = Binned.of(Table.of(new double[16_000][1], new double[16_000]), "");
    NodeRows[] rows = new NodeRows[binned.blocks().size()];
    float[][] pairs = new float[rows.length][];
    for (int b = 0; b < rows.length; b++) {
      rows[b] = new NodeRows(binned.blocks().get(b).rows());
      rows[b].reset();
      pairs[b] = new float[2 * binned.blocks().get(b).rows()];
      for (int i = 0; i < pairs[b].length; i++) {
        pairs[b][i] = i % 2 == 0 && count > 1e9 ? -worst : worst;
      }
    }
    Histograms.Request root =
        new Histograms.Request(
            0, tree(binned, rows, pairs, quantizer, BitSet.valueOf(new long[] {1}), false));
    long[] block =
        Histograms.build(
            binned.blocks(),
            List.of(root),
            Workers.SERIAL,
            List.of(new HistogramKernel()),
            new HistogramPool(binned.scheme()),
            Histograms.Sink.NONE)[0];
    long gradient =
        Math.addExact(
            Math.multiplyExact(Math.abs(block[4]), count / 16_000), quantizer.gradient(outlier));
    long hessian =
        Math.addExact(Math.multiplyExact(block[5], count / 16_000), quantizer.hessian(outlier));
    assertThat(quantizer.gradientOf(gradient))
        .isCloseTo((double) count + outlier, withinPercentage(1e-4));
    assertThat(quantizer.hessianOf(hessian))
        .isCloseTo((double) count + outlier, withinPercentage(1e-4));
  }
}
