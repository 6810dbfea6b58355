/**
 * The engine's {@code execution} on Spark: a job for each task, with shards and their state stored
 * on the executors. Internal. Uses the engine and Spark core.
 */
package coppice.spark.rdd;
