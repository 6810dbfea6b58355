package coppice.fit.protocol;

import static java.util.Objects.requireNonNull;

import coppice.base.math.ValueBuckets;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Shared;
import coppice.fit.histogram.HistogramBatch;
import coppice.fit.histogram.HistogramPool;
import coppice.fit.histogram.Histograms;
import coppice.fit.histogram.SmallNode;
import coppice.fit.leaf.LeafResiduals;
import coppice.fit.leaf.LeafSums;
import coppice.fit.metric.ScoreSketch;
import coppice.fit.objective.Residuals;
import coppice.fit.sample.DriverSample;
import coppice.fit.sample.GradientChanges;
import coppice.fit.sample.Sample;
import coppice.fit.sample.SamplePass;
import coppice.fit.shardstate.Change;
import coppice.fit.shardstate.MarginChanges;
import coppice.fit.shardstate.RoundStatistics;
import coppice.fit.shardstate.Scratch;
import coppice.fit.shardstate.TaskSetup;
import coppice.fit.tree.FeatureSlice;
import coppice.fit.tree.NewtonLeaves;
import coppice.fit.tree.NodeQuery;
import coppice.fit.tree.NodeSplit;
import coppice.fit.tree.NodeTotals;
import coppice.fit.tree.SlicedRows;
import coppice.fit.tree.TreePlan;
import coppice.fit.tree.TreeRows;
import coppice.model.Distribution;
import coppice.model.Tree;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The driver's end of the protocol that keeps each shard's working state in step with the fit.
 *
 * <p>The driver never sends state, only {@link Change}s, such as "split these nodes". They wait
 * here and ride on the next job, so a task carries only what is new. Each job has a stamp, and a
 * shard's state has that of the last job which it has seen:
 *
 * <pre>
 * task (from 7, to 8), state at 7:   applies the changes, and answers
 * task (from 7, to 8), state at 8:   is a repeat, and only answers
 * task (from 7, to 8), other state:  says that it is stale
 * </pre>
 *
 * <p>If any shard was stale, the job runs once more with the whole history: the forest so far, and
 * this round's changes. Only the stale shards replay it.
 */
public final class ShardDriver implements TreeRows, AutoCloseable {
  /** Unique in this JVM, so that one fit never takes another's state for its own. */
  private static final AtomicLong STAMPS = new AtomicLong();

  /**
   * What a {@link SamplePass} found.
   *
   * @param rows empty if they were too many to send
   */
  public record Sampled(RoundStatistics statistics, Optional<DriverSample> rows) {}

  /** Roots that were summed before their plans were known. */
  private record EarlyRoots(List<NodeQuery> roots, HistogramBatch histograms) {
    boolean match(List<NodeQuery> nodes) {
      return nodes.stream()
          .map(EarlyRoots::key)
          .toList()
          .equals(roots.stream().map(EarlyRoots::key).toList());
    }

    /** All that a histogram depends on. */
    private static List<Object> key(NodeQuery node) {
      return List.of(node.id(), node.tree().output(), node.tree().seed(), node.tree().quantizer());
    }
  }

  private final Partitions<Shard> shards;
  private final Shared<TaskSetup> setup;
  private final long histogramBytes;

  /** For the trees that grow on samples. */
  private final List<Scratch> scratches;

  private final List<Tree> forest;
  private final List<Change> pending = new ArrayList<>();
  private final List<Change> thisRound = new ArrayList<>();
  private long stamp;
  private String round = "";
  private List<TreePlan> expected = List.of();
  private @Nullable EarlyRoots early;

  /**
   * {@code forest} is the caller's own list of trees, which it may change only before {@link
   * #startRound}.
   */
  public ShardDriver(Partitions<Shard> shards, TaskSetup setup, List<Tree> forest) {
    this.shards = shards;
    this.setup = shards.share(setup);
    this.histogramBytes =
        (long) (16 * setup.search().settings().shareByTree() * setup.scheme().cells());
    this.scratches = Scratch.forThreads(shards.workers().count());
    this.forest = forest;
    pending.addAll(history());
  }

  /** Declares that the changes so far leave the margins at exactly those of the forest. */
  public void startRound(int number) {
    thisRound.clear();
    round = "round " + (number + 1) + ": ";
  }

  public void change(Change change) {
    early = null;
    pending.add(change);
    thisRound.add(change);
  }

  private List<Change> history() {
    List<Change> history =
        new ArrayList<>(
            List.of(new MarginChanges.Reset(), new MarginChanges.AddTrees(List.copyOf(forest), 1)));
    history.addAll(thisRound);
    return history;
  }

  /**
   * Has the next {@link #statistics} also sum the roots of trees with these plans. That spares a
   * job, if the real plans then have the same seeds and quantizers.
   */
  public void expect(List<TreePlan> plans) {
    expected = plans;
  }

  /** What the changes since the last {@link MarginChanges.Measure} have found, on all shards. */
  public RoundStatistics statistics() {
    String name = round + "gradients";
    long bytes =
        2 * setup.get().metrics().tallyBytes() + 25_000L * setup.get().channels().measured();
    if (expected.isEmpty()) {
      return runJob(update -> shards.run(new ShardTasks.StatisticsTask(name, update, bytes)));
    }
    List<NodeQuery> roots =
        expected.stream().map(plan -> new NodeQuery(plan, 0, 0, 0, 0, new BitSet())).toList();
    expected = List.of();
    long withRoots = bytes + histogramBytes * roots.size();
    ShardTasks.Rooted found =
        runJob(update -> shards.run(new ShardTasks.RootsTask(name, update, roots, withRoots)));
    early = new EarlyRoots(roots, found.roots());
    return found.statistics();
  }

  /** The same, with the rows that pass a draw: in the same job, unless {@code statisticsApart}. */
  public Sampled sample(SamplePass pass, boolean statisticsApart) {
    Optional<RoundStatistics> apart =
        statisticsApart ? Optional.of(statistics()) : Optional.empty();
    ShardTasks.Drawn drawn =
        runJob(
            update ->
                shards.run(
                    new ShardTasks.SampleTask(round + "sample", update, pass, !statisticsApart)));
    Sample rows = drawn.sample();
    for (int slice = 1; slice < pass.slices() && rows.isWhole(); slice++) {
      SamplePass next =
          new SamplePass(
              pass.round(),
              pass.draw(),
              pass.mostBytesPerRow(),
              pass.wholeRows(),
              slice,
              pass.slices());
      rows =
          rows.plus(
              runJob(
                      update ->
                          shards.run(
                              new ShardTasks.SampleTask(round + "sample", update, next, false)))
                  .sample());
    }
    return new Sampled(
        apart.orElse(drawn.statistics()),
        Optional.of(rows)
            .filter(Sample::isWhole)
            .map(sample -> new DriverSample(sample, setup.get(), shards.workers(), scratches)));
  }

  /** The totals of the leaves of the tree that has just grown. */
  public List<NodeTotals> leafTotals(LeafSums sums) {
    return sums.totals(count("leaves", sums::on, 4 * sums.leaves().length));
  }

  @Override
  public long[] sums(NewtonLeaves leaves) {
    return count("leaves", active -> active.growing().sums(leaves), leaves.size());
  }

  private long[] count(String name, ShardTasks.Counting counting, int size) {
    return runJob(
        update -> shards.run(new ShardTasks.CountTask(round + name, update, counting, 8L * size)));
  }

  /**
   * Sketches the margins of the validation or the training rows, once they are those of {@code
   * kept}, which began as the forest did. No round may follow.
   */
  public List<Distribution> scores(List<Tree> kept, ScoreSketch sketch, boolean validation) {
    moveTo(kept);
    return sketch.summaries(
        runJob(
            update ->
                shards.run(
                    new ShardTasks.SketchTask(
                        "scores",
                        update,
                        active -> sketch.of(active.margins(validation)),
                        sketch.bytes()))));
  }

  /** Changes the margins from the forest's to those of another, which began as it did. */
  public void moveTo(List<Tree> other) {
    IntPredicate differs =
        t ->
            t >= other.size()
                || t >= forest.size()
                || other.get(t).weight() != forest.get(t).weight();
    change(
        new MarginChanges.AddTrees(
            IntStream.range(0, forest.size()).filter(differs).mapToObj(forest::get).toList(), -1));
    change(
        new MarginChanges.AddTrees(
            IntStream.range(0, other.size()).filter(differs).mapToObj(other::get).toList(), 1));
  }

  /**
   * Shows each validation or training block with its margins, on several threads. The rows must be
   * in this JVM.
   */
  public void visit(boolean validation, BiConsumer<Block, double[][]> visitor) {
    long[] unused =
        count(
            "margins",
            active -> {
              List<Block> blocks = validation ? active.shard.validation() : active.shard.training();
              int first = validation ? active.trainingBlocks() : 0;
              active.workers.forEach(
                  blocks.size(),
                  (b, worker) -> visitor.accept(blocks.get(b), active.margins(first + b, worker)));
              return new long[0];
            },
            0);
  }

  /** The residuals of the leaves of a tree that has just grown. */
  public List<Residuals> leafResiduals(LeafResiduals leaves) {
    ValueBuckets[] sketches =
        runJob(
            update ->
                shards.run(
                    new ShardTasks.SketchTask(
                        round + "leaves", update, leaves::on, leaves.resultBytes())));
    return Stream.of(sketches).map(own -> new Residuals(own, leaves.weightScale())).toList();
  }

  @Override
  public void split(List<NodeSplit> splits) {
    if (!splits.isEmpty()) {
      change(new GradientChanges.PartitionRows(List.copyOf(splits)));
    }
  }

  @Override
  public Optional<long[]> sizes(List<NodeQuery> nodes) {
    return shards.isSingleAndLocal()
        ? Optional.of(count("sizes", active -> active.growing().sizes(nodes), nodes.size()))
        : Optional.empty();
  }

  @Override
  public long[][] histograms(List<NodeQuery> nodes, Histograms.Sink first) {
    EarlyRoots roots = early;
    early = null;
    if (roots != null && roots.match(nodes)) {
      return roots.histograms.sums();
    }
    Histograms.Sink sink = shards.isSingleAndLocal() ? first : Histograms.Sink.NONE;
    return runJob(
            update ->
                shards.run(
                    new ShardTasks.HistogramsTask(
                        round + "histograms", update, nodes, sink, histogramBytes * nodes.size())))
        .sums();
  }

  @Override
  public void visitSmall(List<NodeQuery> nodes, SmallNode.Visitor visitor) {
    boolean unused =
        runJob(
            update ->
                shards.run(
                    new ShardTasks.SmallNodesTask(round + "small nodes", update, nodes, visitor)));
  }

  @Override
  public HistogramPool pool() {
    return setup.get().pool();
  }

  /** The same rows, for one round's trees, with histograms that are cut into these slices. */
  public SlicedRows sliced(List<FeatureSlice> features) {
    return new SliceDriver(this, features);
  }

  List<SliceSearchTask.Answer> search(
      List<SlicedRows.Unit> units,
      Set<SlicedRows.NodeName> kept,
      List<FeatureSlice> features,
      List<UUID> names) {
    long bytes = histogramBytes * units.size();
    return runJob(
        update -> {
          List<ShardReply<SliceSearchTask.Answer>> replies =
              shards.runBySlices(
                  new SliceSearchTask(
                      round + "splits", update, units, kept, features, names, bytes));
          return new ShardReply<>(
              replies.stream().anyMatch(reply -> reply.value() == null)
                  ? null
                  : replies.stream().map(reply -> requireNonNull(reply.value())).toList());
        });
  }

  private <R> R runJob(Function<StateUpdate, ShardReply<R>> job) {
    long next = STAMPS.incrementAndGet();
    ArrayList<Change> latest = new ArrayList<>(pending);
    ShardReply<R> reply;
    try (Shared<ArrayList<Change>> changes =
        latest.stream().anyMatch(Change::isLarge) ? shards.share(latest) : Shared.inline(latest)) {
      reply = job.apply(new StateUpdate(setup, stamp, next, changes, null));
      if (reply.value() == null) {
        try (Shared<ArrayList<Change>> history = shards.share(new ArrayList<>(history()))) {
          reply = job.apply(new StateUpdate(setup, stamp, next, changes, history));
        }
      }
    }
    pending.clear();
    stamp = next;
    return requireNonNull(reply.value());
  }

  @Override
  public void close() {
    setup.close();
  }
}
