package coppice.dataset;

import coppice.execution.Task;
import coppice.execution.TaskEnvironment;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;

/**
 * Whether some query has both training and validation rows. Each shard can tell alone, since {@link
 * Routing} sends all rows of a query to one.
 */
public record SplitQueries() implements Task<Shard, Boolean> {
  @Override
  public String name() {
    return "split queries";
  }

  @Override
  public Boolean run(Shard shard, TaskEnvironment environment) {
    LongOpenHashSet held = new LongOpenHashSet();
    shard.validation().forEach(block -> Arrays.stream(block.groups()).forEach(held::add));
    return shard.training().stream()
        .flatMapToLong(block -> Arrays.stream(block.groups()))
        .anyMatch(held::contains);
  }

  @Override
  public Boolean merge(Boolean a, Boolean b) {
    return a || b;
  }

  @Override
  public long resultBytes() {
    return 1;
  }
}
