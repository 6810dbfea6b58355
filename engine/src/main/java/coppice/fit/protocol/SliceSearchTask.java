package coppice.fit.protocol;

import static java.util.Objects.requireNonNull;

import coppice.fit.dataset.Shard;
import coppice.fit.execution.SlicedTask;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.execution.WorkingState;
import coppice.fit.histogram.HistogramBatch;
import coppice.fit.histogram.Histograms;
import coppice.fit.tree.Candidate;
import coppice.fit.tree.FeatureSlice;
import coppice.fit.tree.NodeQuery;
import coppice.fit.tree.SlicedRows.NodeName;
import coppice.fit.tree.SlicedRows.Sibling;
import coppice.fit.tree.SlicedRows.Unit;
import coppice.fit.tree.SplitContext;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;

/**
 * The task of {@link coppice.fit.tree.SlicedRows#search}.
 *
 * <p>A slice may be finished several times, also from sums that the driver then rejects. So what is
 * kept gets a random name, which goes to the driver in the same answer, and a later task uses only
 * what has the name that the driver accepted.
 *
 * @param names by slice, those of the last accepted answers
 */
record SliceSearchTask(
    String name,
    StateUpdate update,
    List<Unit> units,
    Set<NodeName> kept,
    List<FeatureSlice> features,
    List<UUID> names,
    long resultBytes)
    implements SlicedTask<Shard, ShardReply<HistogramBatch>, ShardReply<SliceSearchTask.Answer>> {

  /** {@code best} is empty if the kept histograms were lost. */
  record Answer(List<Candidate> best, UUID name) implements Serializable {}

  private record Kept(UUID name, HashMap<NodeName, long[]> histograms) implements WorkingState {
    @Override
    public long bytes() {
      return histograms.values().stream().mapToLong(sums -> 8L * sums.length).sum();
    }
  }

  @Override
  public Result result() {
    return Result.OWN_SUM;
  }

  @Override
  public int slices() {
    return features.size();
  }

  @Override
  public ShardReply<HistogramBatch> run(Shard shard, TaskEnvironment environment) {
    List<NodeQuery> built = units.stream().map(Unit::built).toList();
    return ShardReply.of(
        update.run(
            shard,
            environment,
            active -> active.growing().histograms(built, Histograms.Sink.NONE)));
  }

  @Override
  public ShardReply<HistogramBatch> merge(
      ShardReply<HistogramBatch> a, ShardReply<HistogramBatch> b) {
    return a.merge(b, HistogramBatch::plus);
  }

  @Override
  public List<ShardReply<HistogramBatch>> cut(ShardReply<HistogramBatch> whole) {
    if (whole.value() == null) {
      return Collections.nCopies(slices(), whole);
    }
    int[] bounds =
        IntStream.rangeClosed(0, slices())
            .map(s -> s == 0 ? features.get(0).firstCell() : features.get(s - 1).endCell())
            .toArray();
    return whole.value().cut(bounds).stream().map(ShardReply::new).toList();
  }

  @Override
  public ShardReply<Answer> finish(
      int slice, ShardReply<HistogramBatch> merged, TaskEnvironment environment) {
    if (merged.value() == null) {
      return new ShardReply<>(null);
    }
    UUID newName = UUID.randomUUID();
    Optional<Kept> found = environment.takeState().map(Kept.class::cast);
    Map<NodeName, long[]> parents = Map.of();
    if (!kept.isEmpty() || units.stream().anyMatch(unit -> unit.sibling() != null)) {
      if (found.filter(own -> own.name.equals(names.get(slice))).isEmpty()) {
        return new ShardReply<>(new Answer(List.of(), newName));
      }
      parents = found.orElseThrow().histograms;
    }
    HashMap<NodeName, long[]> keeping = new HashMap<>(parents);
    keeping.keySet().retainAll(kept);
    List<NodeQuery> nodes = new ArrayList<>();
    List<long[]> histograms = new ArrayList<>();
    long[][] built = merged.value().sums();
    for (int u = 0; u < built.length; u++) {
      int first = nodes.size();
      nodes.add(units.get(u).built());
      histograms.add(built[u]);
      Sibling sibling = units.get(u).sibling();
      if (sibling != null) {
        long[] parent =
            requireNonNull(
                parents.get(new NodeName(sibling.node().tree().output(), sibling.parent())));
        Histograms.subtract(parent, built[u], 0, parent.length / 2);
        nodes.add(sibling.node());
        histograms.add(parent);
      }
      for (int n = first; n < nodes.size() && units.get(u).keeps(); n++) {
        keeping.put(NodeName.of(nodes.get(n)), histograms.get(n));
      }
    }
    SplitContext search = update.setup().get().search();
    Candidate[] best = new Candidate[nodes.size()];
    environment
        .workers()
        .forEach(
            best.length,
            (n, worker) ->
                best[n] = search.searchSlice(nodes.get(n), features.get(slice), histograms.get(n)));
    if (!keeping.isEmpty()) {
      environment.keepState(new Kept(newName, keeping));
    }
    return new ShardReply<>(new Answer(List.of(best), newName));
  }
}
