/**
 * The binned rows. {@link coppice.dataset.BlockBuilder} bins raw rows into blocks, and {@link
 * coppice.dataset.Sharding} deals those into shards. Internal.
 */
package coppice.dataset;
