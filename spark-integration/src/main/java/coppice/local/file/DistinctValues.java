package coppice.local.file;

import coppice.base.math.Hash;
import coppice.read.value.Numbers;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The distinct values of a column while they are few, and whether any occurs twice among the first
 * of a chunk.
 */
final class DistinctValues implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Up to this many distinct values are counted exactly, in any chunks. */
  static final int FEW = 32;

  private final Set<Object> values = new HashSet<>();

  /** The hashes of the values after those; dropped once it has told all that it can. */
  private transient @Nullable LongSet watched;

  private int watching;
  private boolean repeats;

  /** Looks for a repeat among the first {@code watch} values. */
  DistinctValues(int watch) {
    watching = watch;
  }

  /** Whether {@link #add} can still learn anything. */
  boolean isOpen() {
    return values.size() <= FEW || (watching > 0 && !repeats);
  }

  void add(Object value) {
    watching--;
    if (values.size() <= FEW) {
      repeats |= !values.add(value);
      return;
    }
    LongSet seen = watched == null ? new LongOpenHashSet() : watched;
    long key = value instanceof Double number ? Numbers.key(number) : Hash.of(value.toString());
    repeats |= !seen.add(key) || values.contains(value);
    watched = isOpen() ? seen : null;
  }

  void add(DistinctValues other) {
    repeats |= other.repeats;
    for (Object value : other.values) {
      repeats |= values.contains(value);
      if (values.size() <= FEW) {
        values.add(value);
      }
    }
  }

  /** At most one more than {@link #FEW}. */
  int count() {
    return values.size();
  }

  boolean repeats() {
    return repeats;
  }

  List<String> texts() {
    return values.stream().map(Object::toString).sorted().toList();
  }
}
