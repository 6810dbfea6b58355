/** Frames and RDDs as tables. Internal. Uses {@code rdd}. */
package coppice.spark.frame;
