/**
 * The programs of boosted_trees, under their own names, for spark-submit. Supported as main
 * classes.
 */
package boosted_trees.spark;
