package coppice.fit.dataset;

import coppice.fit.binning.ReadCounts;
import java.io.Serializable;
import java.util.List;

/**
 * A block on its way to a shard. Its keys are the rows' hashes.
 *
 * @param block may be empty, to carry the counts
 * @param copies by row, what it stands for; empty if each row stands for itself
 */
public record Piece(
    int shard, Block block, boolean validation, ReadCounts counts, List<Copies> copies)
    implements Serializable {}
