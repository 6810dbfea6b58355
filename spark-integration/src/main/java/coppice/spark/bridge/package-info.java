/** What the Python and R packages call beside the stages. Internal. */
package coppice.spark.bridge;
