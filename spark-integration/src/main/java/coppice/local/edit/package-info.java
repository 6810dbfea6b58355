/** Changes to a table's rows, for {@code coppice data} and the boosted_trees programs. Internal. */
package coppice.local.edit;
