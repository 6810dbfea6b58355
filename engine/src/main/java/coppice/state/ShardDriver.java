package coppice.state;

import static java.util.Objects.requireNonNull;

import coppice.base.ValueBuckets;
import coppice.data.Shard;
import coppice.histogram.HistogramBatch;
import coppice.histogram.Histograms;
import coppice.histogram.SmallNode;
import coppice.model.Tree;
import coppice.seam.Partitions;
import coppice.seam.Shared;
import coppice.tree.FeatureSlice;
import coppice.tree.NodeQuery;
import coppice.tree.NodeSplit;
import coppice.tree.NodeTotals;
import coppice.tree.SlicedRows;
import coppice.tree.TreePlan;
import coppice.tree.TreeRows;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The driver's end of the protocol. Changes wait here and ride on the next job, so a task carries
 * only what is new. If a shard has lost its state, the job runs once more with the whole history,
 * and only the stale shards replay it.
 */
public final class ShardDriver implements TreeRows, AutoCloseable {
  /** Unique in this JVM, so that one fit never takes another's state for its own. */
  private static final AtomicLong STAMPS = new AtomicLong();

  /**
   * What a {@link SamplePass} found.
   *
   * @param rows empty if they were too many to send
   */
  public record Sampled(Measures measures, Optional<SampleRows> rows) {}

  /** Roots that were summed before their plans were known. */
  private record EarlyRoots(List<NodeQuery> roots, HistogramBatch histograms) {
    boolean answer(List<NodeQuery> nodes) {
      return nodes.stream()
          .map(EarlyRoots::sums)
          .toList()
          .equals(roots.stream().map(EarlyRoots::sums).toList());
    }

    /** All that a histogram depends on. */
    private static List<Object> sums(NodeQuery node) {
      return List.of(node.id(), node.tree().output(), node.tree().seed(), node.tree().quantizer());
    }
  }

  private final Partitions<Shard> shards;
  private final Shared<Setup> setup;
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
  public ShardDriver(Partitions<Shard> shards, Setup setup, List<Tree> forest) {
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
   * Has the next {@link #measures} also sum the roots of trees with these plans. That spares a job,
   * if the real plans then have the same seeds and quantizers.
   */
  public void expect(List<TreePlan> plans) {
    expected = plans;
  }

  /** What the changes since the last {@link MarginChanges.Measure} have found, on all shards. */
  public Measures measures() {
    String name = round + "gradients";
    long bytes = 2 * setup.get().metrics().tallyBytes() + 25_000L * setup.get().outputs();
    if (expected.isEmpty()) {
      return ask(step -> shards.run(new Questions.ForMeasures(name, step, bytes)));
    }
    List<NodeQuery> roots =
        expected.stream().map(plan -> new NodeQuery(plan, 0, 0, 0, 0, new BitSet())).toList();
    expected = List.of();
    long withRoots = bytes + histogramBytes * roots.size();
    Questions.Rooted found =
        ask(step -> shards.run(new Questions.ForRoots(name, step, roots, withRoots)));
    early = new EarlyRoots(roots, found.roots());
    return found.measures();
  }

  /** The same, with the rows that pass a draw: in the same job, unless {@code measuresApart}. */
  public Sampled sample(SamplePass pass, boolean measuresApart) {
    Optional<Measures> apart = measuresApart ? Optional.of(measures()) : Optional.empty();
    Questions.Drawn drawn =
        ask(
            step ->
                shards.run(new Questions.ForSample(round + "sample", step, pass, !measuresApart)));
    return new Sampled(
        apart.orElse(drawn.measures()),
        Optional.of(drawn.sample())
            .filter(Sample::isWhole)
            .map(sample -> new SampleRows(sample, setup.get(), shards.workers(), scratches)));
  }

  /** The totals of the leaves of the tree that has just grown. */
  public List<NodeTotals> leafTotals(LeafSums sums) {
    return sums.totals(
        ask(step -> shards.run(new Questions.ForLeaves(round + "leaves", step, sums))));
  }

  /** By leaf of a tree that has just grown, a sketch of its rows' residuals. */
  public ValueBuckets[] leafResiduals(LeafQuantiles quantiles) {
    return ask(step -> shards.run(new Questions.ForResiduals(round + "leaves", step, quantiles)));
  }

  @Override
  public void split(List<NodeSplit> splits) {
    if (!splits.isEmpty()) {
      change(new GradientChanges.Divide(List.copyOf(splits)));
    }
  }

  @Override
  public Optional<long[]> sizes(List<NodeQuery> nodes) {
    return shards.isSingleAndLocal()
        ? Optional.of(ask(step -> shards.run(new Questions.ForSizes(round + "sizes", step, nodes))))
        : Optional.empty();
  }

  @Override
  public long[][] histograms(List<NodeQuery> nodes, Histograms.Sink first) {
    EarlyRoots roots = early;
    early = null;
    if (roots != null && roots.answer(nodes)) {
      return roots.histograms.sums();
    }
    Histograms.Sink sink = shards.isSingleAndLocal() ? first : Histograms.Sink.NONE;
    return ask(step ->
            shards.run(
                new Questions.ForHistograms(
                    round + "histograms", step, nodes, sink, histogramBytes * nodes.size())))
        .sums();
  }

  @Override
  public void visitSmall(List<NodeQuery> nodes, SmallNode.Visitor visitor) {
    boolean unused =
        ask(
            step ->
                shards.run(
                    new Questions.ForSmallNodes(round + "small nodes", step, nodes, visitor)));
  }

  @Override
  public void release(long[] histogram) {
    setup.get().pool().giveBack(histogram);
  }

  /** The same rows, for one round's trees, with histograms that are cut into these slices. */
  public SlicedRows sliced(List<FeatureSlice> features) {
    return new Slices(this, features);
  }

  List<SliceQuestion.Answer> search(
      List<SlicedRows.Unit> units,
      Set<SlicedRows.NodeName> kept,
      List<FeatureSlice> features,
      List<UUID> names) {
    long bytes = histogramBytes * units.size();
    return ask(
        step -> {
          List<Reply<SliceQuestion.Answer>> replies =
              shards.runBySlices(
                  new SliceQuestion(round + "splits", step, units, kept, features, names, bytes));
          return new Reply<>(
              replies.stream().anyMatch(reply -> reply.value() == null)
                  ? null
                  : replies.stream().map(reply -> requireNonNull(reply.value())).toList());
        });
  }

  private <R> R ask(Function<Step, Reply<R>> job) {
    long next = STAMPS.incrementAndGet();
    ArrayList<Change> latest = new ArrayList<>(pending);
    Reply<R> reply;
    try (Shared<ArrayList<Change>> changes =
        latest.stream().anyMatch(Change::isLarge) ? shards.share(latest) : Shared.inline(latest)) {
      reply = job.apply(new Step(setup, stamp, next, changes, null));
      if (reply.value() == null) {
        try (Shared<ArrayList<Change>> history = shards.share(new ArrayList<>(history()))) {
          reply = job.apply(new Step(setup, stamp, next, changes, history));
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
