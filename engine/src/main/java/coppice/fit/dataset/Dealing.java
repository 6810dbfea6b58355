package coppice.fit.dataset;

import coppice.base.math.Hash;
import coppice.fit.binning.FoldColumn;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What binned rows keep so that they can be drawn at random, and dealt into folds.
 *
 * @param copiesPerKey so many copies of a row share a key, and so a fold; 0 if there are no keys
 * @param column what gives the rows their places, if they need any
 */
public record Dealing(long copiesPerKey, @Nullable FoldColumn column) implements Serializable {
  public static final Dealing NONE = new Dealing(0, null);

  boolean isKeyed() {
    return copiesPerKey > 0;
  }

  /** The key of a row that has this ordinal among those with its hash. */
  public long key(long hash, long ordinal) {
    return Hash.of(hash, ordinal / Math.max(1, copiesPerKey));
  }
}
