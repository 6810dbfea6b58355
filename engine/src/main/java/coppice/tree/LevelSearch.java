package coppice.tree;

import static java.util.Objects.requireNonNull;

import coppice.base.IntList;
import coppice.histogram.Histograms;
import coppice.seam.Workers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Searches each level in this JVM, in as few jobs as the memory limit allows. */
final class LevelSearch implements NodeSearch {
  /** Cells that one thread subtracts and searches while they are in its cache. */
  private static final int SLICE_CELLS = 1 << 13;

  /** A node to build, and perhaps a sibling that is the parent's histogram less that one. */
  private record Unit(GrowingNode built, @Nullable GrowingNode derived) {}

  private final SplitSearch search;
  private final TreeRows rows;
  private final Workers workers;
  private final List<FeatureSlice> slices;

  private final int batchSize;
  private final List<GrowingNode> kept = new ArrayList<>();
  private int keepable;

  /** A job builds up to {@code batchSize} histograms, and up to {@code keepable} are kept. */
  LevelSearch(SplitSearch search, TreeRows rows, Workers workers, int batchSize, int keepable) {
    this.search = search;
    this.rows = rows;
    this.workers = workers;
    this.batchSize = batchSize;
    this.keepable = keepable;
    slices = FeatureSlice.of(search.scheme(), SLICE_CELLS);
  }

  @Override
  public void searchRoots(List<GrowingNode> roots) {
    run(roots.stream().map(root -> new Unit(root, null)).toList());
  }

  @Override
  public void searchChildren(List<GrowingNode> parents) {
    List<Unit> units = new ArrayList<>();
    long[] sizes = sizesOfChildren(parents);
    for (int p = 0; p < parents.size(); p++) {
      GrowingNode parent = parents.get(p);
      GrowingNode left = parent.children.get(0);
      GrowingNode right = parent.children.get(1);
      if (parent.histogram == null) {
        units.add(new Unit(left, null));
        units.add(new Unit(right, null));
      } else {
        boolean leftIsSmaller = sizes[2 * p] <= sizes[2 * p + 1];
        (leftIsSmaller ? right : left).histogram = parent.histogram;
        left.occupied = requireNonNull(parent.occupied);
        right.occupied = left.occupied.copy();
        units.add(leftIsSmaller ? new Unit(left, right) : new Unit(right, left));
      }
      keepable += parent.histogram == null ? 0 : 1;
      parent.forget();
    }
    run(units);
  }

  /**
   * The cost of building each child. Hessian sums only stand in for rows: where positives are rare,
   * the lighter child often has most of them.
   */
  private long[] sizesOfChildren(List<GrowingNode> parents) {
    List<NodeQuery> children = new ArrayList<>();
    long[] hessians = new long[2 * parents.size()];
    for (GrowingNode parent : parents) {
      for (GrowingNode child : parent.children) {
        hessians[children.size()] = child.total.hessian();
        children.add(child.query);
      }
    }
    return rows.sizes(children).orElse(hessians);
  }

  @Override
  public void finish() {
    kept.stream().map(node -> node.histogram).filter(Objects::nonNull).forEach(rows::release);
  }

  private void run(List<Unit> units) {
    for (int from = 0; from < units.size(); from += batchSize) {
      searchHere(units.subList(from, Math.min(units.size(), from + batchSize)));
    }
  }

  private static List<NodeQuery> queries(List<Unit> batch) {
    List<NodeQuery> queries = new ArrayList<>(batch.size());
    batch.forEach(unit -> queries.add(unit.built().query));
    return queries;
  }

  /** Units that come early are searched whole, and the others by slices. */
  private void searchHere(List<Unit> batch) {
    Candidate[][] found = new Candidate[2 * batch.size()][slices.size()];
    boolean[] searched = new boolean[batch.size()];
    long[][] histograms =
        rows.histograms(
            queries(batch),
            (u, histogram) -> {
              receive(batch.get(u), histogram);
              for (int s = 0; s < slices.size(); s++) {
                search(batch.get(u), s, found[2 * u], found[2 * u + 1]);
              }
              settle(batch.get(u), found[2 * u], found[2 * u + 1]);
              searched[u] = true;
            });
    IntList late = new IntList();
    for (int u = 0; u < batch.size(); u++) {
      if (!searched[u]) {
        receive(batch.get(u), histograms[u]);
        late.add(u);
      }
    }
    workers.forEach(
        late.size() * slices.size(),
        (item, worker) -> {
          int u = late.get(item / slices.size());
          search(batch.get(u), item % slices.size(), found[2 * u], found[2 * u + 1]);
        });
    for (int u : late.toArray()) {
      settle(batch.get(u), found[2 * u], found[2 * u + 1]);
    }
  }

  private static void receive(Unit unit, long[] histogram) {
    GrowingNode built = unit.built();
    built.histogram = histogram;
    built.occupied = Objects.requireNonNullElseGet(built.occupied, OccupiedBins::new);
    GrowingNode derived = unit.derived();
    if (derived != null) {
      Histograms.subtract(requireNonNull(derived.histogram), histogram, 0, 1);
    }
  }

  /** Puts the best splits in slice {@code s} at that index of the arrays. */
  private void search(Unit unit, int s, Candidate[] ofBuilt, Candidate[] ofDerived) {
    GrowingNode derived = unit.derived();
    if (derived != null) {
      subtract(derived, requireNonNull(unit.built().histogram), slices.get(s));
      ofDerived[s] = search(derived, slices.get(s));
    }
    ofBuilt[s] = search(unit.built(), slices.get(s));
  }

  private void subtract(GrowingNode derived, long[] sibling, FeatureSlice slice) {
    BitSet summed = derived.summed.get(slice.firstFeature(), slice.endFeature());
    for (int from = summed.nextSetBit(0), to; from >= 0; from = summed.nextSetBit(to)) {
      to = summed.nextClearBit(from);
      Histograms.subtract(
          requireNonNull(derived.histogram),
          sibling,
          search.scheme().firstCell(slice.firstFeature() + from),
          search.scheme().firstCell(slice.firstFeature() + to));
    }
  }

  private Candidate search(GrowingNode node, FeatureSlice slice) {
    return search.inWhole(
        node.query, requireNonNull(node.occupied), slice, requireNonNull(node.histogram));
  }

  private void settle(Unit unit, Candidate[] ofBuilt, Candidate[] ofDerived) {
    GrowingNode derived = unit.derived();
    if (derived != null) {
      settle(derived, ofDerived);
    }
    settle(unit.built(), ofBuilt);
  }

  private void settle(GrowingNode node, Candidate[] bySlice) {
    Candidate best = bySlice[0];
    for (int s = 1; s < bySlice.length; s++) {
      best = best.orBetter(bySlice[s]);
    }
    node.best = best;
    if (!(node.canSplit() && node.depth + 1 < search.settings().maxDepth() && keep(node))) {
      rows.release(requireNonNull(node.histogram));
      node.forget();
    }
  }

  private synchronized boolean keep(GrowingNode node) {
    if (keepable == 0) {
      return false;
    }
    keepable--;
    return kept.add(node);
  }
}
