/**
 * The Spark ML stages, and {@link coppice.spark.CoppiceSpark} to train without them. Supported API.
 */
package coppice.spark;
