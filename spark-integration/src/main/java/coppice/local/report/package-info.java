/**
 * The HTML report on a model and some rows: one file, with no script. Internal. Uses the engine,
 * and no Spark.
 */
package coppice.local.report;
