/** The seam on Spark: partitions as RDDs, results by job, state in the block manager. Internal. */
package coppice.spark.rdd;
