package coppice.state;

import coppice.base.ValueBuckets;
import coppice.data.Shard;
import coppice.histogram.Histograms;
import coppice.seam.Site;
import coppice.seam.SlicedTask;
import coppice.seam.Task;
import coppice.tree.Candidate;
import coppice.tree.FeatureSlice;
import coppice.tree.NodeQuery;
import coppice.tree.SplitSearch;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The tasks of boosting. Each takes a {@link Step} and then reads the state. */
final class Questions {
  private Questions() {}

  private static long[][] addAll(long[][] a, long[][] b) {
    for (int node = 0; node < a.length; node++) {
      Histograms.add(a[node], b[node]);
    }
    return a;
  }

  record ForMeasures(String name, Step step, long resultBytes)
      implements Task<Shard, Reply<Measures>> {
    @Override
    public Reply<Measures> run(Shard shard, Site site) {
      return new Reply<>(step.run(shard, site, active -> active.state.measures).orElse(null));
    }

    @Override
    public Reply<Measures> merge(Reply<Measures> a, Reply<Measures> b) {
      return a.merge(b, Measures::add);
    }
  }

  record ForHistograms(
      String name, Step step, List<NodeQuery> nodes, Histograms.Sink early, long resultBytes)
      implements Task<Shard, Reply<long[][]>> {
    @Override
    public Reply<long[][]> run(Shard shard, Site site) {
      return new Reply<>(
          step.run(shard, site, active -> active.histograms(nodes, early)).orElse(null));
    }

    @Override
    public Reply<long[][]> merge(Reply<long[][]> a, Reply<long[][]> b) {
      return a.merge(b, Questions::addAll);
    }
  }

  record ForSizes(String name, Step step, List<NodeQuery> nodes)
      implements Task<Shard, Reply<long[]>> {
    @Override
    public Reply<long[]> run(Shard shard, Site site) {
      return new Reply<>(step.run(shard, site, active -> active.sizes(nodes)).orElse(null));
    }

    @Override
    public Reply<long[]> merge(Reply<long[]> a, Reply<long[]> b) {
      return a.merge(b, Histograms::add);
    }

    @Override
    public long resultBytes() {
      return 8L * nodes.size();
    }
  }

  record ForLeaves(String name, Step step, LeafSums sums) implements Task<Shard, Reply<long[]>> {
    @Override
    public Reply<long[]> run(Shard shard, Site site) {
      return new Reply<>(step.run(shard, site, sums::on).orElse(null));
    }

    @Override
    public Reply<long[]> merge(Reply<long[]> a, Reply<long[]> b) {
      return a.merge(b, Histograms::add);
    }

    @Override
    public long resultBytes() {
      return 32L * sums.leaves().length;
    }
  }

  record ForResiduals(String name, Step step, LeafQuantiles quantiles)
      implements Task<Shard, Reply<ValueBuckets[]>> {
    @Override
    public Reply<ValueBuckets[]> run(Shard shard, Site site) {
      return new Reply<>(step.run(shard, site, quantiles::on).orElse(null));
    }

    @Override
    public Reply<ValueBuckets[]> merge(Reply<ValueBuckets[]> a, Reply<ValueBuckets[]> b) {
      return a.merge(b, LeafQuantiles::merge);
    }

    @Override
    public long resultBytes() {
      return quantiles.resultBytes();
    }
  }

  record ForSplits(String name, Step step, List<NodeQuery> nodes, List<FeatureSlice> features)
      implements SlicedTask<Shard, Reply<long[][]>, Reply<List<Candidate>>> {
    @Override
    public int slices() {
      return features.size();
    }

    @Override
    public IntFunction<Reply<long[][]>> run(Shard shard, Site site) {
      Optional<long[][]> whole =
          step.run(shard, site, active -> active.histograms(nodes, Histograms.Sink.NONE));
      return slice ->
          new Reply<>(
              whole
                  .map(
                      all ->
                          Arrays.stream(all).map(features.get(slice)::cut).toArray(long[][]::new))
                  .orElse(null));
    }

    @Override
    public Reply<long[][]> merge(Reply<long[][]> a, Reply<long[][]> b) {
      return a.merge(b, Questions::addAll);
    }

    @Override
    public Reply<List<Candidate>> finish(int slice, Reply<long[][]> merged) {
      long[][] histograms = merged.value();
      SplitSearch search = step.setup().get().search();
      List<Candidate> found =
          histograms == null
              ? null
              : IntStream.range(0, nodes.size())
                  .mapToObj(n -> search.inCut(nodes.get(n), features.get(slice), histograms[n]))
                  .toList();
      return new Reply<>(found);
    }
  }
}
