package coppice.fit.problem;

import coppice.fit.objective.LabelTotals;
import coppice.fit.protocol.ShardDriver;
import coppice.fit.shardstate.TaskSetup;

/**
 * The rows at the leaves of trees that have just grown, with what it takes to set the leaves anew
 * from them. Each question to the {@code shards} is one more job.
 *
 * @param squares the weighted sum of the squared targets, if the method {@link
 *     BoostingMethod#needsSquares needs it}
 */
public record LeafRows(
    ShardDriver shards, TaskSetup setup, LabelTotals labels, double squares, double eta) {}
