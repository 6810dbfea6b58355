package coppice.state;

import coppice.data.Block;
import coppice.data.Shard;
import coppice.seam.Site;
import java.io.Serializable;

/**
 * Which of the copies that only make tasks faster a shard's state may hold.
 *
 * @param forColumns those of the columns that trees have tested
 * @param forLanes those of the features that a tree has drawn
 * @param forPacked the rows' packed integers
 */
record Room(boolean forColumns, boolean forLanes, boolean forPacked) implements Serializable {
  static Room at(Site site, Shard shard, Setup setup) {
    double drawn = setup.outputs() * setup.search().settings().shareByTree();
    long packedBytes =
        8L * setup.outputs() * shard.training().stream().mapToLong(Block::rows).sum();
    return new Room(
        site.hasRoomFor(shard.bytes()),
        site.hasRoomFor((long) ((1 + drawn) * (double) shard.bytes())),
        site.hasRoomFor(shard.bytes() + packedBytes));
  }
}
