package coppice.cli.frame;

import coppice.cli.table.Parts;
import coppice.table.RowSource;
import org.apache.spark.api.java.JavaRDD;

/** The parts of a frame, which stay on Spark. */
record FrameParts(JavaRDD<RowSource> rdd) implements Parts {}
