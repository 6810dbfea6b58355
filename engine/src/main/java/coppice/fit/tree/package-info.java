/**
 * Grows trees from histograms. {@link coppice.fit.tree.TreeGrower} goes level by level, and {@code
 * Splitter} finds each node's best split; a new rule for splitting goes there. Internal.
 */
package coppice.fit.tree;
