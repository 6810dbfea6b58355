package coppice.data;

import java.io.Serializable;

/**
 * A block on its way to a shard.
 *
 * @param block may be empty, to carry the counts
 */
public record Piece(int shard, Block block, boolean validation, ReadCounts counts)
    implements Serializable {}
