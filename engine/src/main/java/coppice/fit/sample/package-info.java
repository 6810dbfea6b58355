/** Computes gradients in the shards, and draws the rows on which trees grow. Internal. */
package coppice.fit.sample;
