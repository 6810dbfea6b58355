/**
 * The seam between the learner and where rows live: run a task on every partition and merge the
 * results. Threads implement it here, and an RDD in the Spark module. Uses nothing.
 */
package coppice.execution;
