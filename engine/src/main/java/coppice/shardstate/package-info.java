/**
 * The margins, gradients and row ranges beside each shard, and the protocol that keeps them in step
 * with the driver through any failure. Uses {@code tree}, {@code metric} and what they use.
 */
package coppice.shardstate;
