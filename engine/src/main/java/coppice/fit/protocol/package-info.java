/**
 * The jobs that keep the state of each shard in step with the driver through any failure; see
 * {@link coppice.fit.protocol.ShardDriver}. Internal.
 */
package coppice.fit.protocol;
