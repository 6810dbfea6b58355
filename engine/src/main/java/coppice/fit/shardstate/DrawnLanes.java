package coppice.fit.shardstate;

import static java.util.Objects.requireNonNull;

import coppice.fit.dataset.Block;
import coppice.fit.execution.Workers;
import coppice.fit.histogram.DrawnColumns;
import coppice.fit.tree.SplitContext;
import coppice.fit.tree.TreePlan;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A shard's lanes for the features that the growing tree has drawn. It is only a cache. */
final class DrawnLanes {
  private final boolean mayCopy;
  private @Nullable DrawnColumns columns;
  private long seed;
  private byte[][][] byBlock = {};

  /** By block and lane, the arrays that copies are written to, from tree to tree. */
  private byte[][][] copies = {};

  private long bytes;

  DrawnLanes(boolean mayCopy) {
    this.mayCopy = mayCopy;
  }

  /** Makes these the lanes of a tree, unless they are already. */
  void draw(SplitContext search, TreePlan plan, List<Block> blocks, Workers workers) {
    if (columns != null && (seed == plan.seed() || !search.settings().drawsByTree())) {
      return;
    } else if (columns == null) {
      copies = new byte[blocks.size()][search.scheme().lanes()][];
      byBlock = new byte[blocks.size()][][];
    }
    DrawnColumns drawn =
        new DrawnColumns(
            search.scheme(),
            search.settings().featuresOf(plan),
            mayCopy && search.settings().drawsByTree());
    workers.forEach(
        blocks.size(), (b, worker) -> byBlock[b] = drawn.lanesOf(blocks.get(b), copies[b]));
    columns = drawn;
    seed = plan.seed();
    bytes =
        Arrays.stream(copies)
            .flatMap(Arrays::stream)
            .filter(Objects::nonNull)
            .mapToLong(copy -> copy.length)
            .sum();
  }

  DrawnColumns columns() {
    return requireNonNull(columns);
  }

  byte[][][] byBlock() {
    return byBlock;
  }

  long bytes() {
    return bytes;
  }
}
