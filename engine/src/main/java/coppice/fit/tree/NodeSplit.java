package coppice.fit.tree;

import coppice.model.Split;
import java.io.Serializable;

/** Divides the rows of a node between the nodes {@code left} and {@code left + 1}. */
public record NodeSplit(int output, int node, Split split, int left) implements Serializable {}
