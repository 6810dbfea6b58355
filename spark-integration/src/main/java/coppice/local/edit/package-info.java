/**
 * Changes to a table's rows, for {@code coppice data} and the boosted_trees programs. Internal.
 * Uses {@code file}, and no Spark.
 */
package coppice.local.edit;
