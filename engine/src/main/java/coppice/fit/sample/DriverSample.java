package coppice.fit.sample;

import coppice.fit.binning.ReadCounts;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.RowList;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Workers;
import coppice.fit.histogram.GradientStats;
import coppice.fit.histogram.HistogramPool;
import coppice.fit.histogram.Histograms;
import coppice.fit.histogram.SmallNode;
import coppice.fit.shardstate.ActiveShard;
import coppice.fit.shardstate.CacheBudget;
import coppice.fit.shardstate.GrowingRows;
import coppice.fit.shardstate.RankCounts;
import coppice.fit.shardstate.Scratch;
import coppice.fit.shardstate.TaskSetup;
import coppice.fit.shardstate.ThreadTotals;
import coppice.fit.shardstate.TreeState;
import coppice.fit.tree.NewtonLeaves;
import coppice.fit.tree.NodeQuery;
import coppice.fit.tree.NodeSplit;
import coppice.fit.tree.TreeRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A sample that has come to the driver, where its trees then grow with no job. */
public final class DriverSample implements TreeRows {
  private final List<Sample.Part> parts;
  private final GrowingRows rows;

  /**
   * Splits whose rows are divided only when a child is searched, which spares a tree's last level.
   */
  private final List<NodeSplit> pending = new ArrayList<>();

  public DriverSample(Sample sample, TaskSetup setup, Workers workers, List<Scratch> scratches) {
    parts = sample.inLargeParts(workers).parts();
    float[][][] pairs = parts.stream().map(Sample.Part::pairs).toArray(float[][][]::new);
    rows =
        new GrowingRows(
            setup,
            parts.stream().map(Sample.Part::bins).toList(),
            new TreeState(pairs, setup.channels(), budget(sample, setup)),
            new byte[parts.size()][0][],
            workers,
            scratches);
  }

  /** A sample's columns are tested too few times to repay copies of them. */
  private static CacheBudget budget(Sample sample, TaskSetup setup) {
    double spare = Runtime.getRuntime().maxMemory() / 16.0;
    double drawn = setup.channels().trees() * setup.search().settings().shareByTree();
    return new CacheBudget(
        false,
        drawn * (double) sample.bytes() <= spare,
        8.0 * setup.channels().measured() * (double) sample.rows() <= spare);
  }

  /** By output, the ranks of these rows. */
  public List<RankCounts> ranks() {
    return total(
        rows.setup().channels().trees(),
        RankCounts::new,
        RankCounts::add,
        (b, block, scratch, counts) -> {
          Sample.Part part = parts.get(b);
          for (int k = 0; k < counts.size(); k++) {
            RowDraw.countRanks(part.pairs()[k], part.lots(), block.rows(), counts.get(k));
          }
        });
  }

  /** Puts the rows that the draw takes at the roots, once. Gives their gradients' sizes. */
  public List<GradientStats> selectRows(RowDraw draw) {
    return total(
        rows.setup().channels().measured(),
        GradientStats::empty,
        GradientStats::add,
        (b, block, scratch, stats) -> {
          for (int k = 0; k < rows.setup().channels().trees(); k++) {
            draw.selectRows(k, rows.state(), b, parts.get(b).lots(), scratch.ids(block));
          }
          rows.state().measure(b, stats);
        });
  }

  /**
   * Of whole rows, those that the draw takes for any output, each with its weight over its chance.
   */
  public Shard drawn(RowDraw draw) {
    Block[] blocks = new Block[parts.size()];
    rows.workers()
        .forEach(
            blocks.length,
            (b, worker) -> {
              Sample.Part part = parts.get(b);
              double[] weights = new double[part.bins().rows()];
              int[] ids = new int[weights.length];
              int count = 0;
              for (int row = 0; row < weights.length; row++) {
                double chance = draw.chanceIfTaken(part.pairs(), part.lots(), row);
                weights[row] = part.bins().weight(row) / chance;
                ids[count] = row;
                count += chance > 0 ? 1 : 0;
              }
              RowList list =
                  new RowList(new Block[] {part.bins().forSample(weights, part.offsets())}, count);
              list.add(0, Arrays.copyOf(ids, count));
              blocks[b] = list.toBlock();
            });
    return new Shard(
        Stream.of(blocks).filter(block -> block.rows() > 0).toList(),
        List.of(),
        0,
        0,
        0,
        ReadCounts.NONE);
  }

  private <T> List<T> total(
      int count, Supplier<T> empty, BiConsumer<T, T> merge, ActiveShard.TotalWork<T> work) {
    return ThreadTotals.over(
        parts.size(),
        rows.workers(),
        () -> Stream.generate(empty).limit(count).toList(),
        merge,
        (b, worker, totals) ->
            work.run(b, rows.blocks().get(b), rows.scratches().get(worker), totals));
  }

  @Override
  public void split(List<NodeSplit> splits) {
    pending.addAll(splits);
  }

  private GrowingRows divided() {
    if (!pending.isEmpty()) {
      rows.divide(pending);
      pending.clear();
    }
    return rows;
  }

  @Override
  public Optional<long[]> sizes(List<NodeQuery> nodes) {
    return Optional.of(divided().sizes(nodes));
  }

  @Override
  public long[][] histograms(List<NodeQuery> nodes, Histograms.Sink early) {
    return divided().histograms(nodes, early).sums();
  }

  @Override
  public void visitSmall(List<NodeQuery> nodes, SmallNode.Visitor visitor) {
    divided().visitSmall(nodes, visitor);
  }

  @Override
  public long[] sums(NewtonLeaves leaves) {
    return divided().sums(leaves);
  }

  @Override
  public HistogramPool pool() {
    return rows.setup().pool();
  }
}
