/**
 * Training and evaluation on Spark. Supported API; start from {@link coppice.spark.CoppiceSpark}.
 */
package coppice.spark;
