/**
 * What the Python and R packages call that needs no Spark: a fit that they can follow, and tables
 * over numpy's memory for {@code coppice.sklearn}. Internal.
 */
package coppice.local.bridge;
