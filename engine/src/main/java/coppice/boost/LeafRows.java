package coppice.boost;

import coppice.objective.LabelTotals;
import coppice.objective.ResidualScale;
import coppice.objective.Target;
import coppice.shardstate.ShardDriver;
import coppice.tree.Regularizer;

/**
 * The rows at the leaves of trees that have just grown, with what it takes to set the leaves anew
 * from them. Each question to the {@code shards} is one more job.
 *
 * @param scales by output; empty unless the loss needs them
 * @param squares the weighted sum of the squared targets, if the method {@link
 *     BoostingMethod#needsSquares needs it}
 */
record LeafRows(
    ShardDriver shards,
    Target target,
    LabelTotals labels,
    ResidualScale[] scales,
    double squares,
    Regularizer regularizer,
    double eta) {}
