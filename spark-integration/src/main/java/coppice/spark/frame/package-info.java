/** Frames and RDDs as tables. Internal. */
package coppice.spark.frame;
