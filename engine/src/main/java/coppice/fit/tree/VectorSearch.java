package coppice.fit.tree;

import coppice.fit.execution.Workers;
import coppice.fit.histogram.Histograms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best splits of a vector tree's level, in this JVM. A node has a histogram for each
 * projection. As in {@link LevelSearch}, only the smaller child is summed from its rows, if its
 * parent's histograms were kept.
 */
final class VectorSearch implements NodeSearch {
  /** Cells of one projection that a thread subtracts and searches while they are in its cache. */
  private static final int SLICE_CELLS = 1 << 11;

  /** A node to sum, and perhaps a sibling with the histograms of their parent. */
  private record Unit(GrowingNode built, @Nullable GrowingNode derived, long[][] parent) {}

  private static final long[][] NONE = {};

  private final SplitContext search;
  private final List<TreePlan> plans;
  private final TreeRows rows;
  private final Workers workers;
  private final List<VectorSplitter> splitters;
  private final List<FeatureSlice> slices;
  private final int batchSize;
  private final int keepable;

  /** By the node's id. */
  private final Map<Integer, long[][]> kept = new HashMap<>();

  /**
   * A job sums up to {@code batchSize} nodes, and the histograms of up to {@code keepable} are
   * kept.
   */
  VectorSearch(
      SplitContext search,
      List<TreePlan> plans,
      TreeRows rows,
      Workers workers,
      int batchSize,
      int keepable) {
    this.search = search;
    this.plans = plans;
    this.rows = rows;
    this.workers = workers;
    this.batchSize = batchSize;
    this.keepable = keepable;
    splitters =
        Stream.generate(() -> new VectorSplitter(search, plans)).limit(workers.count()).toList();
    slices = FeatureSlice.of(search.scheme(), SLICE_CELLS);
  }

  @Override
  public void searchRoots(List<GrowingNode> roots) {
    searchBatch(List.of(new Unit(roots.get(0), null, NONE)));
  }

  @Override
  public void searchChildren(List<GrowingNode> parents) {
    List<GrowingNode> children =
        parents.stream().flatMap(parent -> parent.children.stream()).toList();
    long[] sizes =
        rows.sizes(children.stream().map(child -> child.query).toList())
            .orElseGet(() -> children.stream().mapToLong(child -> child.total.hessian()).toArray());
    List<Unit> units = new ArrayList<>();
    for (int p = 0; p < parents.size(); p++) {
      int side = sizes[2 * p] <= sizes[2 * p + 1] ? 0 : 1;
      GrowingNode larger = children.get(2 * p + 1 - side);
      long[][] parent = kept.remove(parents.get(p).query.id());
      units.add(
          new Unit(
              children.get(2 * p + side),
              parent == null ? null : larger,
              parent == null ? NONE : parent));
      if (parent == null) {
        units.add(new Unit(larger, null, NONE));
      }
    }
    for (int from = 0; from < units.size(); from += batchSize) {
      searchBatch(units.subList(from, Math.min(units.size(), from + batchSize)));
    }
  }

  private void searchBatch(List<Unit> batch) {
    long[][] all =
        rows.histograms(
            batch.stream().flatMap(unit -> plans.stream().map(unit.built.query::of)).toList(),
            Histograms.Sink.NONE);
    long[][][] built = new long[batch.size()][][];
    for (int u = 0; u < built.length; u++) {
      built[u] = Arrays.copyOfRange(all, u * plans.size(), (u + 1) * plans.size());
      subtract(batch.get(u).parent, built[u], 0, 1);
    }
    Candidate[][] found = new Candidate[2 * built.length][slices.size()];
    workers.forEach(
        built.length * slices.size(),
        (item, worker) -> {
          int u = item / slices.size();
          int s = item % slices.size();
          Unit unit = batch.get(u);
          FeatureSlice slice = slices.get(s);
          if (unit.derived != null) {
            subtract(unit.parent, built[u], slice.firstCell(), slice.endCell());
            found[2 * u + 1][s] =
                splitters.get(worker).search(unit.derived.query, slice, unit.parent);
          }
          found[2 * u][s] = splitters.get(worker).search(unit.built.query, slice, built[u]);
        });
    for (int u = 0; u < built.length; u++) {
      Unit unit = batch.get(u);
      choose(unit.built, found[2 * u], built[u]);
      if (unit.derived != null) {
        choose(unit.derived, found[2 * u + 1], unit.parent);
      }
    }
  }

  private static void subtract(long[][] parent, long[][] child, int firstCell, int endCell) {
    for (int p = 0; p < parent.length; p++) {
      Histograms.subtract(parent[p], child[p], firstCell, endCell);
    }
  }

  private void choose(GrowingNode node, Candidate[] bySlice, long[][] histograms) {
    node.best = Stream.of(bySlice).reduce(Candidate::orBetter).orElseThrow();
    if (node.canSplit()
        && node.depth + 1 < search.settings().maxDepth()
        && kept.size() < keepable) {
      kept.put(node.query.id(), histograms);
    } else {
      Stream.of(histograms).forEach(rows.pool()::giveBack);
    }
  }

  @Override
  public void finish() {
    kept.values().stream().flatMap(Stream::of).forEach(rows.pool()::giveBack);
  }
}
