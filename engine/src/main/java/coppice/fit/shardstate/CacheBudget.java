package coppice.fit.shardstate;

import coppice.fit.dataset.Block;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.TaskEnvironment;
import java.io.Serializable;

/**
 * Which of the copies that only make tasks faster a shard's state may hold.
 *
 * @param forColumns those of the columns that trees have tested
 * @param forLanes those of the features that a tree has drawn
 * @param forPacked the rows' packed integers
 */
public record CacheBudget(boolean forColumns, boolean forLanes, boolean forPacked)
    implements Serializable {
  public static CacheBudget at(TaskEnvironment environment, Shard shard, TaskSetup setup) {
    double drawn = setup.channels().trees() * setup.search().settings().shareByTree();
    long packedBytes =
        8L * setup.channels().measured() * shard.training().stream().mapToLong(Block::rows).sum();
    return new CacheBudget(
        environment.hasRoomFor(shard.bytes()),
        environment.hasRoomFor((long) ((1 + drawn) * (double) shard.bytes())),
        environment.hasRoomFor(shard.bytes() + packedBytes));
  }
}
