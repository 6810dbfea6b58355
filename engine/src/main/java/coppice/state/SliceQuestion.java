package coppice.state;

import static java.util.Objects.requireNonNull;

import coppice.data.Shard;
import coppice.histogram.HistogramBatch;
import coppice.histogram.Histograms;
import coppice.seam.Site;
import coppice.seam.SlicedTask;
import coppice.seam.WorkingState;
import coppice.tree.Candidate;
import coppice.tree.FeatureSlice;
import coppice.tree.NodeQuery;
import coppice.tree.SlicedRows.NodeName;
import coppice.tree.SlicedRows.Sibling;
import coppice.tree.SlicedRows.Unit;
import coppice.tree.SplitSearch;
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
 * The task of {@link coppice.tree.SlicedRows#search}.
 *
 * <p>A slice may be finished several times, also from sums that the driver then rejects. So what is
 * kept gets a random name, which goes to the driver in the same answer, and a later task uses only
 * what has the name that the driver accepted.
 *
 * @param names by slice, those of the last accepted answers
 */
record SliceQuestion(
    String name,
    Step step,
    List<Unit> units,
    Set<NodeName> kept,
    List<FeatureSlice> features,
    List<UUID> names,
    long resultBytes)
    implements SlicedTask<Shard, Reply<HistogramBatch>, Reply<SliceQuestion.Answer>> {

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
  public Reply<HistogramBatch> run(Shard shard, Site site) {
    List<NodeQuery> built = units.stream().map(Unit::built).toList();
    return Reply.of(
        step.run(shard, site, active -> active.growing().histograms(built, Histograms.Sink.NONE)));
  }

  @Override
  public Reply<HistogramBatch> merge(Reply<HistogramBatch> a, Reply<HistogramBatch> b) {
    return a.merge(b, HistogramBatch::plus);
  }

  @Override
  public List<Reply<HistogramBatch>> cut(Reply<HistogramBatch> whole) {
    if (whole.value() == null) {
      return Collections.nCopies(slices(), whole);
    }
    int[] bounds =
        IntStream.rangeClosed(0, slices())
            .map(s -> s == 0 ? features.get(0).firstCell() : features.get(s - 1).endCell())
            .toArray();
    return whole.value().cut(bounds).stream().map(Reply::new).toList();
  }

  @Override
  public Reply<Answer> finish(int slice, Reply<HistogramBatch> merged, Site site) {
    if (merged.value() == null) {
      return new Reply<>(null);
    }
    UUID newName = UUID.randomUUID();
    Optional<Kept> found = site.takeState().map(Kept.class::cast);
    Map<NodeName, long[]> parents = Map.of();
    if (!kept.isEmpty() || units.stream().anyMatch(unit -> unit.sibling() != null)) {
      if (found.filter(own -> own.name.equals(names.get(slice))).isEmpty()) {
        return new Reply<>(new Answer(List.of(), newName));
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
    SplitSearch search = step.setup().get().search();
    Candidate[] best = new Candidate[nodes.size()];
    site.workers()
        .forEach(
            best.length,
            (n, worker) ->
                best[n] = search.inCut(nodes.get(n), features.get(slice), histograms.get(n)));
    if (!keeping.isEmpty()) {
      site.keepState(new Kept(newName, keeping));
    }
    return new Reply<>(new Answer(List.of(best), newName));
  }
}
