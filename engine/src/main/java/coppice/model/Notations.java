package coppice.model;

import coppice.base.annotation.Internal;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How a model's columns were written in training.
 *
 * @param edition 0 if nothing was recorded, as in an imported model or one of the earliest builds;
 *     1 if only text files had theirs recorded; else {@link #COMPLETE}
 * @param byColumn by the name of a feature, the label or the base margin; plain ones are left out
 */
@Internal
public record Notations(int edition, Map<String, Notation> byColumn) implements Serializable {
  public static final int COMPLETE = 2;

  public static final Notations UNKNOWN = new Notations(0, Map.of());
  public static final Notations PLAIN = of(Map.of());

  /** Sorts the columns by name, and drops the plain ones. */
  public Notations {
    Map<String, Notation> sorted = new TreeMap<>(byColumn);
    sorted.values().removeIf(Notation.PLAIN::equals);
    byColumn = Collections.unmodifiableMap(sorted);
  }

  public static Notations of(Map<String, Notation> byColumn) {
    return new Notations(COMPLETE, byColumn);
  }

  public boolean known() {
    return edition > 0;
  }

  /**
   * Whether every column of durations is marked, a typed one too, and spaces around a category are
   * no part of it unless they tell two categories apart.
   */
  public boolean areComplete() {
    return edition >= COMPLETE;
  }

  public Notations withColumns(Map<String, Notation> others) {
    return new Notations(edition, others);
  }

  public Notation get(String column) {
    return byColumn.getOrDefault(column, Notation.PLAIN);
  }

  /** These notations with the pooled categories of some features, unless they are not known. */
  public Notations withPooled(Map<String, List<String>> pooled) {
    Map<String, Notation> others = new TreeMap<>(byColumn);
    pooled.forEach((name, categories) -> others.put(name, get(name).withPooled(categories)));
    return known() ? withColumns(others) : this;
  }

  /** These notations once each of {@code from} is called as in {@code to}. */
  public Notations renamed(List<String> from, List<String> to) {
    Map<String, Notation> others = new TreeMap<>(byColumn);
    from.forEach(others::remove);
    for (int c = 0; c < from.size(); c++) {
      others.put(to.get(c), get(from.get(c)));
    }
    return withColumns(others);
  }
}
