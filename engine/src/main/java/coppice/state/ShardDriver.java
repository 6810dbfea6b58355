package coppice.state;

import static java.util.Objects.requireNonNull;

import coppice.base.ValueBuckets;
import coppice.data.BinScheme;
import coppice.data.Shard;
import coppice.histogram.Histograms;
import coppice.model.Tree;
import coppice.seam.Partitions;
import coppice.seam.Shared;
import coppice.tree.Candidate;
import coppice.tree.FeatureSlice;
import coppice.tree.NodeQuery;
import coppice.tree.NodeSplit;
import coppice.tree.NodeTotals;
import coppice.tree.TreeRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The driver's end of the protocol. Changes wait here and ride on the next job, so a task carries
 * only what is new. If a shard has lost its state, the job runs once more with the whole history,
 * and only the stale shards replay it.
 */
public final class ShardDriver implements TreeRows, AutoCloseable {
  /** Unique in this JVM, so that one fit never takes another's state for its own. */
  private static final AtomicLong STAMPS = new AtomicLong();

  /** Enough slices to spread over a cluster, if each still has this many cells. */
  private static final int MOST_SLICES = 64;

  private static final int LEAST_SLICE_CELLS = 1 << 10;

  private final Partitions<Shard> shards;
  private final Shared<Setup> setup;
  private final long histogramBytes;
  private final List<Tree> forest;
  private final List<Change> pending = new ArrayList<>();
  private final List<Change> thisRound = new ArrayList<>();
  private long stamp;
  private String round = "";

  /**
   * {@code forest} is the caller's own list of trees, which it may change only before {@link
   * #startRound}.
   */
  public ShardDriver(Partitions<Shard> shards, Setup setup, List<Tree> forest) {
    this.shards = shards;
    this.setup = shards.share(setup);
    this.histogramBytes = 16L * setup.scheme().cells();
    this.forest = forest;
    pending.addAll(history());
  }

  /** Declares that the changes so far leave the margins at exactly those of the forest. */
  public void startRound(int number) {
    thisRound.clear();
    round = "round " + (number + 1) + ": ";
  }

  public void change(Change change) {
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

  /** What the changes since the last {@link MarginChanges.Measure} have found, on all shards. */
  public Measures measures() {
    long bytes = 2 * setup.get().metrics().tallyBytes() + 25_000L * setup.get().outputs();
    return ask(step -> shards.run(new Questions.ForMeasures(round + "gradients", step, bytes)));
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
  public long[][] histograms(List<NodeQuery> nodes, Histograms.Sink early) {
    Histograms.Sink sink = shards.isSingleAndLocal() ? early : Histograms.Sink.NONE;
    return ask(
        step ->
            shards.run(
                new Questions.ForHistograms(
                    round + "histograms", step, nodes, sink, histogramBytes * nodes.size())));
  }

  @Override
  public void release(long[] histogram) {
    setup.get().pool().giveBack(histogram);
  }

  @Override
  public boolean searchesRemotely(int nodes) {
    return shards.prefersSlices(histogramBytes * nodes);
  }

  @Override
  public List<Candidate> search(List<NodeQuery> nodes) {
    BinScheme scheme = setup.get().scheme();
    List<FeatureSlice> slices =
        FeatureSlice.of(scheme, Math.max(LEAST_SLICE_CELLS, scheme.cells() / MOST_SLICES));
    return ask(
        step ->
            shards.run(new Questions.ForSplits(round + "splits", step, nodes, slices)).stream()
                .reduce((a, b) -> a.merge(b, ShardDriver::better))
                .orElseThrow());
  }

  private static List<Candidate> better(List<Candidate> earlier, List<Candidate> later) {
    return IntStream.range(0, earlier.size())
        .mapToObj(n -> earlier.get(n).orBetter(later.get(n)))
        .toList();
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
