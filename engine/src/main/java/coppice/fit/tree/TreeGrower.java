package coppice.fit.tree;

import coppice.fit.execution.Partitions;
import coppice.fit.execution.Workers;
import coppice.model.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Grows a tree for each output side by side, so that a level of all of them is one job. The rows
 * must stand at the roots.
 *
 * <p>A level is searched by a {@link NodeSearch}, and each {@link GrowingTree} then says which
 * leaves to split next.
 */
public final class TreeGrower {
  private final SplitContext search;
  private final Workers workers;
  private final Partitions.Memory memory;

  /** One for each worker. */
  private final List<Splitter> splitters;

  /**
   * Half of each memory limit is for a job's histograms, and half for those kept for subtraction.
   */
  public TreeGrower(SplitContext search, Workers workers, Partitions.Memory memory) {
    this.search = search;
    this.workers = workers;
    this.memory = memory;
    splitters = Stream.generate(() -> new Splitter(search)).limit(workers.count()).toList();
  }

  /** What a round's trees are grown from, and with which step. */
  public record Round(List<TreePlan> plans, int number, double eta) {}

  /** With histograms that come to this JVM. */
  public List<GrownTree> grow(Round round, TreeRows rows) {
    int keepable = histogramsInHalfOf(memory.driver());
    return grow(
        round,
        new LevelSearch(search, rows, workers, splitters, batchSize(), keepable),
        rows::split);
  }

  /** Whether so many histograms can come to this JVM in one job. */
  public boolean buildsAtOnce(int histograms) {
    return histograms <= batchSize();
  }

  private int batchSize() {
    return Math.max(1, histogramsInHalfOf(Math.min(memory.driver(), memory.task())));
  }

  /** With histograms that are cut into this many slices, of which a task keeps one. */
  public List<GrownTree> growBySlices(Round round, SlicedRows rows, int slices) {
    int perTask = histogramsInHalfOf(memory.task());
    int maxDepth = search.settings().maxDepth();
    return grow(
        round,
        new SliceSearch(rows, maxDepth, Math.max(1, perTask), (long) perTask * slices),
        rows::split);
  }

  private int histogramsInHalfOf(long bytes) {
    return (int) Math.min(1 << 20, bytes / 2 / (16L * search.scheme().cells()));
  }

  private List<GrownTree> grow(Round round, NodeSearch level, Consumer<List<NodeSplit>> divide) {
    return grow(
        round.plans().stream()
            .map(
                plan ->
                    new GrowingTree(
                        search.settings(),
                        plan,
                        plan.output(),
                        search.settings().regularizer().of(plan)))
            .toList(),
        level,
        divide,
        (tree, output) -> tree.finish(round.number(), output, round.eta()));
  }

  /** One vector tree, from a plan for each projection. Its leaves are still to be set. */
  public GrownTree growVector(Round round, TreeRows rows) {
    int size = round.plans().size();
    VectorSearch level =
        new VectorSearch(
            search,
            round.plans(),
            rows,
            workers,
            Math.max(1, batchSize() / size),
            histogramsInHalfOf(memory.driver()) / size);
    GrowingTree only =
        new GrowingTree(
            search.settings(), round.plans().get(0), 0, search.settings().regularizer());
    return grow(
            List.of(only),
            level,
            rows::split,
            (tree, place) -> tree.finish(round.number(), Tree.ALL_OUTPUTS, 0))
        .get(0);
  }

  private static List<GrownTree> grow(
      List<GrowingTree> trees,
      NodeSearch level,
      Consumer<List<NodeSplit>> divide,
      BiFunction<GrowingTree, Integer, GrownTree> finish) {
    level.searchRoots(trees.stream().map(tree -> tree.root).toList());
    trees.forEach(GrowingTree::start);
    while (true) {
      List<NodeSplit> splits = new ArrayList<>();
      List<GrowingNode> opened = new ArrayList<>();
      trees.forEach(tree -> tree.advance(splits, opened));
      divide.accept(splits);
      if (opened.isEmpty()) {
        level.finish();
        return IntStream.range(0, trees.size())
            .mapToObj(t -> finish.apply(trees.get(t), t))
            .toList();
      }
      level.searchChildren(opened);
    }
  }
}
