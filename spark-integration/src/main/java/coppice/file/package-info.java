/**
 * Text files as tables: CSV, TSV and libsvm, in chunks that threads or executors read. Internal;
 * uses no Spark.
 */
package coppice.file;
