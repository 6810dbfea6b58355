package coppice.state;

import coppice.base.ValueBuckets;
import coppice.data.Shard;
import coppice.histogram.HistogramBatch;
import coppice.histogram.Histograms;
import coppice.histogram.SmallNode;
import coppice.seam.Site;
import coppice.seam.Task;
import coppice.tree.NodeQuery;
import java.io.Serializable;
import java.util.List;

/** The tasks of boosting. Each takes a {@link Step} and then reads the state. */
final class Questions {
  private Questions() {}

  record ForMeasures(String name, Step step, long resultBytes)
      implements Task<Shard, Reply<Measures>> {
    @Override
    public Reply<Measures> run(Shard shard, Site site) {
      return Reply.of(step.run(shard, site, active -> active.state.measures));
    }

    @Override
    public Reply<Measures> merge(Reply<Measures> a, Reply<Measures> b) {
      return a.merge(b, Measures::add);
    }
  }

  /** A sample, with the metrics of the same moment. */
  record Drawn(Measures measures, Sample sample) implements Serializable {
    Drawn plus(Drawn other) {
      return new Drawn(measures.add(other.measures), sample.plus(other.sample));
    }
  }

  record ForSample(String name, Step step, SamplePass pass, boolean withMeasures)
      implements Task<Shard, Reply<Drawn>> {
    @Override
    public Result result() {
      return Result.OWN_ROWS;
    }

    /** The pass has its own limit, and the size decides nothing. */
    @Override
    public long resultBytes() {
      return 0;
    }

    @Override
    public Reply<Drawn> run(Shard shard, Site site) {
      return Reply.of(step.run(shard, site, this::on));
    }

    private Drawn on(ActiveShard active) {
      Measures measures = withMeasures ? active.state.measures : Measures.EMPTY;
      return new Drawn(
          measures.withRanks(List.of()).withGradients(List.of()).withRisks(List.of()).copy(),
          pass.on(active));
    }

    @Override
    public Reply<Drawn> merge(Reply<Drawn> a, Reply<Drawn> b) {
      return a.merge(b, Drawn::plus);
    }
  }

  /** The roots' histograms, with the measures of the same moment. */
  record Rooted(Measures measures, HistogramBatch roots) implements Serializable {
    Rooted plus(Rooted other) {
      return new Rooted(measures.add(other.measures), roots.plus(other.roots));
    }
  }

  record ForRoots(String name, Step step, List<NodeQuery> roots, long resultBytes)
      implements Task<Shard, Reply<Rooted>> {
    @Override
    public Result result() {
      return Result.OWN_SUM;
    }

    @Override
    public Reply<Rooted> run(Shard shard, Site site) {
      return Reply.of(
          step.run(
              shard,
              site,
              active ->
                  new Rooted(
                      active.state.measures.copy(),
                      active.growing().histograms(roots, Histograms.Sink.NONE))));
    }

    @Override
    public Reply<Rooted> merge(Reply<Rooted> a, Reply<Rooted> b) {
      return a.merge(b, Rooted::plus);
    }
  }

  record ForHistograms(
      String name, Step step, List<NodeQuery> nodes, Histograms.Sink early, long resultBytes)
      implements Task<Shard, Reply<HistogramBatch>> {
    @Override
    public Result result() {
      return Result.OWN_SUM;
    }

    @Override
    public Reply<HistogramBatch> run(Shard shard, Site site) {
      return Reply.of(step.run(shard, site, active -> active.growing().histograms(nodes, early)));
    }

    @Override
    public Reply<HistogramBatch> merge(Reply<HistogramBatch> a, Reply<HistogramBatch> b) {
      return a.merge(b, HistogramBatch::plus);
    }
  }

  record ForSizes(String name, Step step, List<NodeQuery> nodes)
      implements Task<Shard, Reply<long[]>> {
    @Override
    public Reply<long[]> run(Shard shard, Site site) {
      return Reply.of(step.run(shard, site, active -> active.growing().sizes(nodes)));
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

  /** Only for a single shard in this JVM, since the visitor cannot be sent anywhere. */
  record ForSmallNodes(String name, Step step, List<NodeQuery> nodes, SmallNode.Visitor visitor)
      implements Task<Shard, Reply<Boolean>> {
    @Override
    public Reply<Boolean> run(Shard shard, Site site) {
      return Reply.of(
          step.run(
              shard,
              site,
              active -> {
                active.growing().visitSmall(nodes, visitor);
                return true;
              }));
    }

    @Override
    public Reply<Boolean> merge(Reply<Boolean> a, Reply<Boolean> b) {
      return a.merge(b, Boolean::logicalAnd);
    }

    @Override
    public long resultBytes() {
      return 1;
    }
  }

  record ForLeaves(String name, Step step, LeafSums sums) implements Task<Shard, Reply<long[]>> {
    @Override
    public Reply<long[]> run(Shard shard, Site site) {
      return Reply.of(step.run(shard, site, sums::on));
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
      return Reply.of(step.run(shard, site, quantiles::on));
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
}
