package coppice.model;

import coppice.base.annotation.Internal;
import java.io.Serializable;

/**
 * What MLlib's and boosted_trees' trees record of the training rows at a node.
 *
 * @param rows their number
 * @param impurity the weighted variance, or the entropy in bits, of what the tree was fitted to
 */
public record NodeStatistics(long rows, double impurity) implements Serializable {
  /** Only Coppice makes these. */
  @Internal
  public NodeStatistics {}
}
