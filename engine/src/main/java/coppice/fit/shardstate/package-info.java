/**
 * The margins, gradients and row ranges beside each shard, and the changes to its margins.
 * Internal.
 */
package coppice.fit.shardstate;
