package coppice.fit.tree;

import coppice.model.Split;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The best split of a node among some features.
 *
 * @param split null if none is good enough
 * @param merit what splits are compared by: the gain, less what a categorical split would gain by
 *     chance
 */
public record Candidate(Sums total, @Nullable Split split, Sums left, double gain, double merit)
    implements Serializable {
  /** The better of this and a candidate from later features; a tie goes to the lower feature. */
  public Candidate orBetter(Candidate later) {
    return later.split != null && (split == null || later.merit > merit) ? later : this;
  }
}
