package coppice.benchmarks.jmh;

import coppice.benchmarks.DenseRows;
import coppice.fit.binning.BinLimits;
import coppice.fit.binning.BinPlanner;
import coppice.fit.binning.BinScheme;
import coppice.fit.binning.Profile;
import coppice.fit.binning.RowScan;
import coppice.fit.dataset.BinSplit;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.ColumnCache;
import coppice.fit.dataset.Dealing;
import coppice.fit.dataset.Encoding;
import coppice.fit.dataset.LabelCoder;
import coppice.fit.dataset.LabelRange;
import coppice.fit.dataset.Piece;
import coppice.fit.dataset.Routing;
import coppice.fit.dataset.Shard;
import coppice.fit.dataset.Sharding;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.ThreadPartitions;
import coppice.fit.execution.Workers;
import coppice.fit.histogram.DrawnColumns;
import coppice.fit.histogram.Histograms;
import coppice.fit.histogram.NodeRows;
import coppice.fit.histogram.Quantizer;
import coppice.fit.parameter.Parameters;
import coppice.model.Dialect;
import coppice.model.Split;
import coppice.table.Header;
import coppice.table.RowSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The dense rows at each stage of a fit. */
@State(Scope.Benchmark)
public class BinnedRows {
  static final int ROWS = 262_144;
  static final int CELLS = ROWS * DenseRows.WIDTH;

  final DenseRows raw = DenseRows.training(ROWS);
  final Parameters parameters = Parameters.of(DenseRows.PARAMETERS);
  final Header header = raw.table().header();
  final Partitions<RowSource> sources = new ThreadPartitions<>(raw.table().parts(), Workers.SERIAL);
  private final RowScan.Rules rules = new RowScan.Rules(header, parameters, Dialect.COPPICE);
  final BinScheme scheme = sketch();
  private final Sharding sharding =
      new Sharding(
          sources.share(
              new Encoding(
                  rules,
                  scheme,
                  null,
                  new LabelCoder("benchmark", LabelRange.ANY, List.of()),
                  0,
                  false,
                  Dealing.NONE,
                  null)));
  final List<Block> blocks = bin().training();

  /** The first round's gradients, by block. */
  final float[][] pairs = blocks.stream().map(BinnedRows::firstPairs).toArray(float[][]::new);

  final BinScheme sketch() {
    BinLimits limits = BinLimits.of(DenseRows.WIDTH, parameters);
    return BinPlanner.plan(sources, rules, Profile.of(sources, rules, limits), limits, note -> {})
        .scheme();
  }

  final Shard bin() {
    List<Piece> pieces = new ArrayList<>();
    raw.table()
        .parts()
        .forEach(part -> sharding.scatter(part, Routing.ONE_SHARD).forEachRemaining(pieces::add));
    return sharding.gather(pieces);
  }

  private static float[] firstPairs(Block block) {
    float[] pairs = new float[2 * block.rows()];
    for (int row = 0; row < block.rows(); row++) {
      pairs[2 * row] = 0.5f - (float) block.labels()[row];
      pairs[2 * row + 1] = 0.25f;
    }
    return pairs;
  }

  /**
   * The nodes at a depth of a tree that halves feature d at depth d. Nodes are numbered level by
   * level, and every {@code featureStep}th feature is drawn.
   */
  List<Histograms.Request> level(int depth, boolean packed, int featureStep) {
    NodeRows[] rows =
        blocks.stream().map(block -> new NodeRows(block.rows())).toArray(NodeRows[]::new);
    divide(rows, depth, new byte[blocks.size()][0][]);
    Quantizer quantizer =
        packed ? new Quantizer(0x1p18, 0x1p19, true, 0) : new Quantizer(0x1p40, 0x1p40, false, 0);
    BitSet features = new BitSet();
    for (int f = 0; f < DenseRows.WIDTH; f += featureStep) {
      features.set(f);
    }
    DrawnColumns columns = new DrawnColumns(scheme, features, true);
    byte[][][] lanes =
        blocks.stream()
            .map(block -> columns.lanesOf(block, new byte[scheme.lanes()][]))
            .toArray(byte[][][]::new);
    long[][] integers = new long[packed ? pairs.length : 0][];
    for (int b = 0; b < integers.length; b++) {
      integers[b] = new long[blocks.get(b).rows()];
      quantizer.pack(pairs[b], integers[b]);
    }
    Histograms.Tree tree = new Histograms.Tree(rows, pairs, integers, quantizer, columns, lanes);
    return IntStream.range((1 << depth) - 1, (2 << depth) - 1)
        .mapToObj(id -> new Histograms.Request(id, tree))
        .toList();
  }

  void divide(NodeRows[] rows, int depth, byte[][][] columns) {
    int[] scratch = BinSplit.newScratch(ROWS);
    Arrays.stream(rows).forEach(NodeRows::reset);
    for (int d = 0; d < depth; d++) {
      BinSplit test =
          new BinSplit(Split.below(d, scheme.threshold(d, scheme.bins(d) / 2), true), scheme);
      for (int b = 0; b < rows.length; b++) {
        for (int node = (1 << d) - 1; node < (2 << d) - 1; node++) {
          rows[b].split(
              new ColumnCache(blocks.get(b), columns[b]), node, test, 2 * node + 1, scratch);
        }
      }
    }
  }
}
