package coppice.read.column;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds inputs among the keys of a map. A map may leave a missing value out, so a key that is
 * nearly an absent input's name is refused, where a table would be refused for the absence itself.
 * For any number of threads.
 */
public final class RowKeys {
  /** A power of two. */
  private static final int REMEMBERED = 1 << 10;

  private final Inputs inputs;
  private final String[] names;
  private final String[] bareNames;
  private final boolean[] spaced;

  /** The keys that are no slips, whatever they resemble. */
  private final Set<String> known = new HashSet<>();

  /** By a key's hash. Threads that race store equal values, whose fields are final. */
  private final @Nullable Stranger[] strangers = new Stranger[REMEMBERED];

  /** A key that is not known, and the inputs whose names are near it. */
  private record Stranger(String key, int[] near) {}

  /** {@code others} are the model's further columns, such as its label. */
  public RowKeys(Inputs inputs, Collection<String> others) {
    this.inputs = inputs;
    names = inputs.names().toArray(String[]::new);
    bareNames = inputs.names().stream().map(inputs::bare).toArray(String[]::new);
    spaced = new boolean[names.length];
    for (int f = 0; f < names.length; f++) {
      String withSpaces = names[f].replace('_', ' ');
      spaced[f] = !withSpaces.equals(names[f]) && inputs.stored(withSpaces).equals(names[f]);
    }
    known.addAll(List.of(names));
    known.addAll(List.of(bareNames));
    known.addAll(others);
  }

  /** The key under which the row has an input, perhaps as null; null if it has no such key. */
  public @Nullable String find(Map<String, ?> row, int input) {
    if (row.containsKey(names[input])) {
      return names[input];
    } else if (bareNames[input].length() < names[input].length()) {
      return row.containsKey(bareNames[input]) ? bareNames[input] : null;
    } else if (spaced[input]) {
      for (String key : row.keySet()) {
        if (key != null && inputs.stored(key).equals(names[input])) {
          return key;
        }
      }
    }
    return null;
  }

  /**
   * Refuses a row with a key that is no column's name, but near that of an input which it lacks.
   */
  public void checkSpelling(Map<String, ?> row) {
    for (Object given : row.keySet()) {
      if (given instanceof String key && !known.contains(key)) {
        for (int input : stranger(key).near) {
          if (find(row, input) == null) {
            throw new BadInputException(
                "the row has the key "
                    + Names.quote(key)
                    + " but lacks the feature "
                    + Names.quote(names[input])
                    + "; correct the key, or give that feature as null if it is missing");
          }
        }
      }
    }
  }

  private Stranger stranger(String key) {
    int place = key.hashCode() & (REMEMBERED - 1);
    Stranger own = strangers[place];
    if (own == null || !own.key.equals(key)) {
      IntStream candidates =
          IntStream.range(0, known.contains(inputs.stored(key)) ? 0 : names.length);
      own = new Stranger(key, candidates.filter(f -> Names.isSlip(key, bareNames[f])).toArray());
      strangers[place] = own;
    }
    return own;
  }

  /** Refuses a row that lacks an input. */
  public void checkComplete(Map<String, ?> row) {
    List<String> lacking =
        IntStream.range(0, names.length)
            .filter(f -> find(row, f) == null && !inputs.optional().contains(names[f]))
            .mapToObj(f -> names[f])
            .toList();
    if (!lacking.isEmpty()) {
      checkSpelling(row);
      throw new BadInputException(
          "the row lacks "
              + Names.list(lacking)
              + "; a strict scorer needs null for a missing value");
    }
  }
}
