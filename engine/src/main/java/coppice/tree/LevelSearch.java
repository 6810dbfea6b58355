package coppice.tree;

import static java.util.Objects.requireNonNull;

import coppice.histogram.Histograms;
import coppice.seam.Partitions;
import coppice.seam.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Searches the nodes of one level, in as few jobs as the memory limit allows. Half of that memory
 * is for the histograms of a job, and half for those kept so that a child's follows by subtraction.
 */
final class LevelSearch {
  /** Cells that one thread subtracts and searches while they are in its cache. */
  private static final int SLICE_CELLS = 1 << 13;

  /** A node to build, and perhaps a sibling that is the parent's histogram less that one. */
  private record Unit(GrowingNode built, @Nullable GrowingNode derived) {}

  private final SplitSearch search;
  private final TreeRows rows;
  private final Workers workers;
  private final List<FeatureSlice> slices;

  /** The nodes of one job whose histograms come to the driver. */
  private final int batchSize;

  /**
   * The nodes of one job that is searched on the executors, which the driver's heap does not limit.
   */
  private final int remoteBatchSize;

  private final List<GrowingNode> kept = new ArrayList<>();
  private int keepable;

  LevelSearch(SplitSearch search, TreeRows rows, Workers workers, Partitions.Memory memory) {
    this.search = search;
    this.rows = rows;
    this.workers = workers;
    slices = FeatureSlice.of(search.scheme(), SLICE_CELLS);
    keepable = histogramsInHalfOf(memory.driver());
    remoteBatchSize = Math.max(1, histogramsInHalfOf(memory.task()));
    batchSize = Math.max(1, Math.min(keepable, remoteBatchSize));
  }

  private int histogramsInHalfOf(long bytes) {
    return (int) Math.min(1 << 20, bytes / 2 / (16L * search.scheme().cells()));
  }

  void searchRoots(List<GrowingNode> roots) {
    run(roots.stream().map(root -> new Unit(root, null)).toList());
  }

  void searchChildren(List<GrowingNode> parents) {
    boolean remote = rows.searchesRemotely(Math.min(remoteBatchSize, parents.size()));
    List<Unit> units = new ArrayList<>();
    for (GrowingNode parent : parents) {
      GrowingNode left = parent.children.get(0);
      GrowingNode right = parent.children.get(1);
      if (parent.histogram == null || remote) {
        units.add(new Unit(left, null));
        units.add(new Unit(right, null));
      } else {
        boolean leftIsLighter = left.total.hessian() <= right.total.hessian();
        (leftIsLighter ? right : left).histogram = parent.histogram;
        left.occupied = requireNonNull(parent.occupied);
        right.occupied = left.occupied.copy();
        units.add(leftIsLighter ? new Unit(left, right) : new Unit(right, left));
      }
      keepable += parent.histogram == null ? 0 : 1;
      parent.forget();
    }
    run(units);
  }

  /** Gives back the histograms of the leaves that were never opened. */
  void finish() {
    kept.stream().map(node -> node.histogram).filter(Objects::nonNull).forEach(rows::release);
  }

  private void run(List<Unit> units) {
    for (int from = 0; from < units.size(); ) {
      List<Unit> batch = units.subList(from, Math.min(units.size(), from + remoteBatchSize));
      if (rows.searchesRemotely(batch.size())
          && batch.stream().allMatch(unit -> unit.derived() == null)) {
        List<Candidate> found = rows.search(queries(batch));
        for (int u = 0; u < batch.size(); u++) {
          batch.get(u).built().best = found.get(u);
        }
      } else {
        batch = batch.subList(0, Math.min(batch.size(), batchSize));
        searchHere(batch, rows.histograms(queries(batch)));
      }
      from += batch.size();
    }
  }

  private static List<NodeQuery> queries(List<Unit> batch) {
    return batch.stream().map(unit -> unit.built().query).toList();
  }

  private void searchHere(List<Unit> batch, long[][] histograms) {
    for (int u = 0; u < batch.size(); u++) {
      GrowingNode built = batch.get(u).built();
      built.histogram = histograms[u];
      built.occupied = Objects.requireNonNullElseGet(built.occupied, OccupiedBins::new);
      GrowingNode derived = batch.get(u).derived();
      if (derived != null) {
        Histograms.subtract(requireNonNull(derived.histogram), histograms[u], 0, 1);
      }
    }
    Candidate[][] found = new Candidate[2 * batch.size()][slices.size()];
    workers.forEach(
        batch.size() * slices.size(),
        (item, worker) -> {
          int u = item / slices.size();
          int s = item % slices.size();
          FeatureSlice slice = slices.get(s);
          GrowingNode derived = batch.get(u).derived();
          if (derived != null) {
            long[] histogram = requireNonNull(derived.histogram);
            Histograms.subtract(histogram, histograms[u], slice.firstCell(), slice.endCell());
            found[2 * u + 1][s] = search(derived, slice);
          }
          found[2 * u][s] = search(batch.get(u).built(), slice);
        });
    for (int u = 0; u < batch.size(); u++) {
      settle(batch.get(u).built(), found[2 * u]);
      GrowingNode derived = batch.get(u).derived();
      if (derived != null) {
        settle(derived, found[2 * u + 1]);
      }
    }
  }

  private Candidate search(GrowingNode node, FeatureSlice slice) {
    return search.inWhole(
        node.query, requireNonNull(node.occupied), slice, requireNonNull(node.histogram));
  }

  private void settle(GrowingNode node, Candidate[] bySlice) {
    node.best = Arrays.stream(bySlice).reduce(Candidate::orBetter).orElseThrow();
    if (node.canSplit() && node.depth + 1 < search.settings().maxDepth() && keepable > 0) {
      keepable--;
      kept.add(node);
    } else {
      rows.release(requireNonNull(node.histogram));
      node.forget();
    }
  }
}
