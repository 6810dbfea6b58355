/**
 * The margins, gradients and row ranges beside each shard, and the protocol that keeps them in step
 * with the driver through any failure; see {@link coppice.fit.shardstate.ShardDriver}. Internal.
 */
package coppice.fit.shardstate;
