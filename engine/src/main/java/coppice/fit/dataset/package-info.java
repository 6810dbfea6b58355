/**
 * The binned rows. {@link coppice.fit.dataset.BlockBuilder} bins raw rows into blocks, and {@link
 * coppice.fit.dataset.Sharding} deals those into shards. Internal.
 */
package coppice.fit.dataset;
