/**
 * From raw rows to binned blocks: a profile of the table, cuts and dictionaries from the profile,
 * and shards of blocks. Uses {@code table}, {@code decode}, {@code parameter} and {@code seam}.
 */
package coppice.dataset;
