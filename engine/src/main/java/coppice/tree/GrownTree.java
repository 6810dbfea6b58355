package coppice.tree;

import coppice.model.Tree;
import java.io.Serializable;

/**
 * A finished tree whose rows are still divided.
 *
 * @param ids for each node of the tree, its number in the {@link coppice.histogram.NodeRows}
 */
public record GrownTree(Tree tree, int[] ids) implements Serializable {}
