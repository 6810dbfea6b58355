package coppice.model;

import coppice.base.annotation.Internal;
import java.io.Serializable;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * One trial of a search.
 *
 * @param settings its values of the parameters that were searched
 * @param metric the name of what the trials were judged by
 * @param value the best of that, as a mean over the held-out folds
 * @param rounds those after which it was reached, in the search's own steps
 * @param dropped whether the trial was ended early, for lagging behind others
 */
public record Attempt(
    Map<String, String> settings, String metric, double value, int rounds, boolean dropped)
    implements Serializable {
  /** Copies the settings, and sorts them by name. */
  @Internal
  public Attempt {
    settings = Collections.unmodifiableMap(new TreeMap<>(settings));
  }
}
