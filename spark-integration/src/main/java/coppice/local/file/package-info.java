/**
 * Text files as tables: CSV, TSV and libsvm, in chunks that threads or executors read. Internal.
 * Uses the engine, and no Spark.
 */
package coppice.local.file;
