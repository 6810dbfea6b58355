/** Whole-fit benchmarks beside the peers, and the data that all benchmarks share. */
package coppice.benchmarks;
