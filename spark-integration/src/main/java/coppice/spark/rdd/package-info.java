/**
 * The engine's {@code execution} on Spark: a job for each task, with shards and their state stored
 * on the executors. Internal.
 */
package coppice.spark.rdd;
