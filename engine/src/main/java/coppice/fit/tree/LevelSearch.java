package coppice.fit.tree;

import static java.util.Objects.requireNonNull;

import coppice.fit.execution.Workers;
import coppice.fit.histogram.Histograms;
import coppice.fit.histogram.SmallNode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best splits of a level's nodes in this JVM, in as few jobs as the memory limit allows.
 *
 * <p>Of two children, only the smaller is summed from its rows. The larger one's histogram is its
 * parent's less that, if there was room to keep the parent's. Where the rows are in this JVM too, a
 * {@link SmallNode} gets no histogram at all.
 */
final class LevelSearch implements NodeSearch {
  /** Cells that one thread subtracts and searches while they are in its cache. */
  private static final int SLICE_CELLS = 1 << 13;

  /** A node to sum from its rows, and perhaps a sibling that has taken over their parent's sums. */
  private record Unit(GrowingNode built, @Nullable GrowingNode derived) {}

  private final SplitContext search;
  private final TreeRows rows;
  private final Workers workers;

  /** One for each worker. */
  private final List<Splitter> splitters;

  private final List<FeatureSlice> slices;
  private final int batchSize;
  private final List<GrowingNode> kept = new ArrayList<>();
  private int keepable;

  /** A job builds up to {@code batchSize} histograms, and up to {@code keepable} are kept. */
  LevelSearch(
      SplitContext search,
      TreeRows rows,
      Workers workers,
      List<Splitter> splitters,
      int batchSize,
      int keepable) {
    this.search = search;
    this.rows = rows;
    this.workers = workers;
    this.splitters = splitters;
    this.batchSize = batchSize;
    this.keepable = keepable;
    slices = FeatureSlice.of(search.scheme(), SLICE_CELLS);
  }

  @Override
  public void searchRoots(List<GrowingNode> roots) {
    searchInHistograms(roots.stream().map(root -> new Unit(root, null)).toList());
  }

  @Override
  public void searchChildren(List<GrowingNode> parents) {
    List<NodeQuery> children = new ArrayList<>();
    long[] hessians = new long[2 * parents.size()];
    for (GrowingNode parent : parents) {
      for (GrowingNode child : parent.children) {
        hessians[children.size()] = child.total.hessian();
        children.add(child.query);
      }
    }
    // Hessian sums are a poor guide to rows: where positives are rare, the lighter child often has
    // most of them. But on a cluster, counting the rows would cost a job.
    Optional<long[]> counts = rows.sizes(children);
    long[] sizes = counts.orElse(hessians);
    long mostSmall = counts.isPresent() ? SmallNode.mostRows(search.scheme()) : -1;

    List<Unit> small = new ArrayList<>();
    List<Unit> large = new ArrayList<>();
    for (int p = 0; p < parents.size(); p++) {
      GrowingNode parent = parents.get(p);
      int side = sizes[2 * p] <= sizes[2 * p + 1] ? 0 : 1;
      GrowingNode smaller = parent.children.get(side);
      GrowingNode larger = parent.children.get(1 - side);
      List<Unit> ofSmaller = sizes[2 * p + side] <= mostSmall ? small : large;
      boolean bothSmall = sizes[2 * p + 1 - side] <= mostSmall;
      keepable += parent.histogram == null ? 0 : 1;
      if (parent.histogram == null || bothSmall) {
        ofSmaller.add(new Unit(smaller, null));
        (bothSmall ? small : large).add(new Unit(larger, null));
        release(parent);
      } else {
        ofSmaller.add(new Unit(smaller, larger));
        boolean light =
            counts.isPresent() && sizes[2 * p + 1 - side] <= parent.query.tree().lightRows();
        larger.histogram = light ? rows.pool().pack(parent.histogram) : parent.histogram;
        parent.histogram = null;
      }
    }
    searchInHistograms(large);
    searchSmall(small);
  }

  @Override
  public void finish() {
    kept.forEach(this::release);
  }

  private static List<NodeQuery> queries(List<Unit> units) {
    List<NodeQuery> queries = new ArrayList<>(units.size());
    for (Unit unit : units) {
      queries.add(unit.built().query);
    }
    return queries;
  }

  /** A large sibling is searched on the spot, unless the units are too few for all the threads. */
  private void searchSmall(List<Unit> units) {
    if (units.isEmpty()) {
      return;
    }
    boolean enough = units.size() >= workers.available() || slices.size() == 1;
    rows.visitSmall(
        queries(units),
        (u, node, worker) -> {
          GrowingNode built = units.get(u).built();
          GrowingNode derived = units.get(u).derived();
          built.best =
              splitters.get(worker).search(built, node, derived == null ? null : derived.histogram);
          if (derived != null && enough) {
            Candidate[] bySlice = new Candidate[slices.size()];
            for (int s = 0; s < bySlice.length; s++) {
              bySlice[s] = search(derived, s, worker);
            }
            choose(derived, bySlice);
          }
        });
    for (Unit unit : enough ? List.<Unit>of() : units) {
      GrowingNode derived = unit.derived();
      if (derived != null) {
        Candidate[] bySlice = new Candidate[slices.size()];
        workers.forEach(bySlice.length, (s, worker) -> bySlice[s] = search(derived, s, worker));
        choose(derived, bySlice);
      }
    }
  }

  private void searchInHistograms(List<Unit> units) {
    for (int from = 0; from < units.size(); from += batchSize) {
      searchBatch(units.subList(from, Math.min(units.size(), from + batchSize)));
    }
  }

  /**
   * A histogram that one thread has built alone is searched by that thread at once, while it is in
   * the cache. The others are searched afterwards, with their slices shared out.
   */
  private void searchBatch(List<Unit> batch) {
    Candidate[][] found = new Candidate[2 * batch.size()][slices.size()];
    boolean[] searched = new boolean[batch.size()];
    long[][] histograms =
        rows.histograms(
            queries(batch),
            (u, histogram, worker) -> {
              receive(batch.get(u), histogram);
              for (int s = 0; s < slices.size(); s++) {
                search(batch.get(u), s, worker, found[2 * u], found[2 * u + 1]);
              }
              choose(batch.get(u), found[2 * u], found[2 * u + 1]);
              searched[u] = true;
            });
    int[] late = new int[batch.size()];
    int count = 0;
    for (int u = 0; u < batch.size(); u++) {
      if (!searched[u]) {
        receive(batch.get(u), histograms[u]);
        late[count++] = u;
      }
    }
    workers.forEach(
        count * slices.size(),
        (item, worker) -> {
          int u = late[item / slices.size()];
          search(batch.get(u), item % slices.size(), worker, found[2 * u], found[2 * u + 1]);
        });
    for (int i = 0; i < count; i++) {
      choose(batch.get(late[i]), found[2 * late[i]], found[2 * late[i] + 1]);
    }
  }

  /** Subtracts only the node's total; each slice's cells follow as it is searched. */
  private void receive(Unit unit, long[] histogram) {
    unit.built().histogram = histogram;
    GrowingNode derived = unit.derived();
    if (derived != null) {
      Histograms.subtract(search.scheme(), requireNonNull(derived.histogram), histogram, 0, 1);
    }
  }

  /** Puts the best splits in slice {@code s} at that index of the arrays. */
  private void search(Unit unit, int s, int worker, Candidate[] ofBuilt, Candidate[] ofDerived) {
    GrowingNode derived = unit.derived();
    if (derived != null) {
      subtract(derived, requireNonNull(unit.built().histogram), slices.get(s));
      ofDerived[s] = search(derived, s, worker);
    }
    ofBuilt[s] = search(unit.built(), s, worker);
  }

  private void subtract(GrowingNode derived, long[] sibling, FeatureSlice slice) {
    BitSet summed = derived.summed.get(slice.firstFeature(), slice.endFeature());
    for (int from = summed.nextSetBit(0), to; from >= 0; from = summed.nextSetBit(to)) {
      to = summed.nextClearBit(from);
      Histograms.subtract(
          search.scheme(),
          requireNonNull(derived.histogram),
          sibling,
          search.scheme().firstCell(slice.firstFeature() + from),
          search.scheme().firstCell(slice.firstFeature() + to));
    }
  }

  private Candidate search(GrowingNode node, int s, int worker) {
    long[] histogram = requireNonNull(node.histogram);
    return splitters
        .get(worker)
        .search(
            node.query, slices.get(s), histogram, histogram.length == search.scheme().cells(), 0);
  }

  private void choose(Unit unit, Candidate[] ofBuilt, Candidate[] ofDerived) {
    GrowingNode derived = unit.derived();
    if (derived != null) {
      choose(derived, ofDerived);
    }
    choose(unit.built(), ofBuilt);
  }

  /** Takes the best of the slices' splits, and keeps the histogram if a child may need it. */
  private void choose(GrowingNode node, Candidate[] bySlice) {
    Candidate best = bySlice[0];
    for (int s = 1; s < bySlice.length; s++) {
      best = best.orBetter(bySlice[s]);
    }
    node.best = best;
    if (!(node.canSplit() && node.depth + 1 < search.settings().maxDepth() && keep(node))) {
      release(node);
    }
  }

  private synchronized boolean keep(GrowingNode node) {
    if (keepable == 0) {
      return false;
    }
    keepable--;
    return kept.add(node);
  }

  private void release(GrowingNode node) {
    if (node.histogram != null) {
      rows.pool().giveBack(node.histogram);
      node.histogram = null;
    }
  }
}
