package coppice.model;

import coppice.annotation.Internal;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How a model's columns were written in training.
 *
 * @param known false if nothing was recorded, as in an imported model or one of the earliest builds
 * @param byColumn by the name of a feature, the label or the base margin; plain ones are left out
 */
@Internal
public record Notations(boolean known, Map<String, Notation> byColumn) implements Serializable {
  public static final Notations UNKNOWN = new Notations(false, Map.of());
  public static final Notations PLAIN = of(Map.of());

  /** Sorts the columns by name, and drops the plain ones. */
  public Notations {
    Map<String, Notation> sorted = new TreeMap<>(byColumn);
    sorted.values().removeIf(Notation.PLAIN::equals);
    byColumn = Collections.unmodifiableMap(sorted);
  }

  public static Notations of(Map<String, Notation> byColumn) {
    return new Notations(true, byColumn);
  }

  public Notation get(String column) {
    return byColumn.getOrDefault(column, Notation.PLAIN);
  }

  /** These notations with the pooled categories of some features, unless they are not known. */
  public Notations withPooled(Map<String, List<String>> pooled) {
    Map<String, Notation> others = new TreeMap<>(byColumn);
    pooled.forEach((name, categories) -> others.put(name, get(name).withPooled(categories)));
    return known ? of(others) : this;
  }

  /** These notations once each of {@code from} is called as in {@code to}. */
  public Notations renamed(List<String> from, List<String> to) {
    Map<String, Notation> others = new TreeMap<>(byColumn);
    from.forEach(others::remove);
    for (int c = 0; c < from.size(); c++) {
      others.put(to.get(c), get(from.get(c)));
    }
    return new Notations(known, others);
  }
}
