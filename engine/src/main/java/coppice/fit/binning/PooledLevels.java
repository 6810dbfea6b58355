package coppice.fit.binning;

import coppice.base.math.Hash;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;

/**
 * The categories that training saw but left out of the model because they were rare.
 *
 * @param hashes by feature, those of the categories' names, ascending
 * @param uncounted the features with too many categories to list
 */
public record PooledLevels(Map<Integer, long[]> hashes, Set<Integer> uncounted)
    implements Serializable {
  public static final PooledLevels NONE = new PooledLevels(Map.of(), Set.of());

  /** Whether training may have seen this category, which the model does not have. */
  public boolean mayHold(int feature, String category) {
    long[] own = hashes.get(feature);
    return uncounted.contains(feature)
        || (own != null && Arrays.binarySearch(own, Hash.of(category)) >= 0);
  }
}
