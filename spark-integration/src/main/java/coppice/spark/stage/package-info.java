/** What the Spark ML stages share: Params, fitting, scoring and persistence. Internal. */
package coppice.spark.stage;
