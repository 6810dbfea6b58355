/**
 * Where rows live and work runs: a task is run on every partition, and its results are merged.
 * Threads implement that here, and an RDD in the Spark module. Internal.
 */
package coppice.fit.execution;
