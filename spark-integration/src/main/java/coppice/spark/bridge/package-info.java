/**
 * What the Python and R packages call beside the stages. It may use the stages and the engine.
 * Internal.
 */
package coppice.spark.bridge;
