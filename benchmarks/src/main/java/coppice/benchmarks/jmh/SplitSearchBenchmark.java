package coppice.benchmarks.jmh;

import coppice.benchmarks.DenseRows;
import coppice.fit.execution.Workers;
import coppice.fit.histogram.HistogramKernel;
import coppice.fit.histogram.HistogramPool;
import coppice.fit.histogram.Histograms;
import coppice.fit.tree.Candidate;
import coppice.fit.tree.FeatureSlice;
import coppice.fit.tree.NodeQuery;
import coppice.fit.tree.SplitContext;
import coppice.fit.tree.TreePlan;
import coppice.fit.tree.TreeSettings;
import java.util.BitSet;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** The search of one node's histogram of 28 features. */
public class SplitSearchBenchmark extends Defaults {
  private SplitContext search;
  private NodeQuery node;
  private FeatureSlice all;
  private long[] histogram;

  @Setup
  public void setUp(BinnedRows rows) {
    List<Histograms.Request> root = rows.level(0, true, 1);
    histogram =
        Histograms.build(
            rows.blocks,
            root,
            Workers.SERIAL,
            List.of(new HistogramKernel()),
            new HistogramPool(rows.scheme),
            Histograms.Sink.NONE)[0];
    search =
        new SplitContext(rows.scheme, TreeSettings.of(rows.parameters, rows.header.features()));
    BitSet features = new BitSet();
    features.set(0, DenseRows.WIDTH);
    node =
        new NodeQuery(
            new TreePlan(0, 0, root.get(0).tree().quantizer(), 0.25, 1, 0, 0),
            0,
            0,
            Double.NEGATIVE_INFINITY,
            Double.POSITIVE_INFINITY,
            features);
    all = FeatureSlice.of(rows.scheme, Integer.MAX_VALUE).get(0);
  }

  @Benchmark
  public Candidate search() {
    return search.searchSlice(node, all, histogram);
  }
}
