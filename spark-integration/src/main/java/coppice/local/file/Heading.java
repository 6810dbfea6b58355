package coppice.local.file;

import java.io.Serializable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The columns of a file.
 *
 * @param names unique; empty for libsvm, whose columns show only as its rows are read
 * @param named the columns up to the last that the first row fills; a row may end after them
 * @param written the names as the file has them, without one for R's row names; empty if it has no
 *     header
 * @param titleLines the lines above the table that are passed over
 */
public record Heading(List<String> names, int named, List<String> written, int titleLines)
    implements Serializable {
  /** That of a format that declares its columns. */
  static Heading of(List<String> written) {
    return new Heading(unique(written), written.size(), List.copyOf(written), 0);
  }

  /** An empty name becomes c0, c1, ... by its place, and a repeated one gets _2, _3, .... */
  static List<String> unique(List<String> written) {
    Set<String> names = new LinkedHashSet<>();
    Map<String, Integer> repeats = new HashMap<>();
    for (String cell : written) {
      String name =
          cell.isEmpty() ? "c" + names.size() : Normalizer.normalize(cell, Normalizer.Form.NFC);
      String unique = name;
      while (!names.add(unique)) {
        unique = name + "_" + (repeats.merge(name, 1, Integer::sum) + 1);
      }
    }
    return List.copyOf(names);
  }

  /** Whether the header has no field above the first column, as R writes its row names. */
  boolean lacksFirstName() {
    return !written.isEmpty() && written.size() < names.size();
  }

  /** The columns that are named as pandas and R name their own numbers of the rows. */
  public List<String> indexNames() {
    return IntStream.range(0, written.isEmpty() ? 0 : names.size())
        .filter(
            c ->
                isIndexName(names.get(c))
                    || (c == 0
                        && names.size() > 1
                        && (lacksFirstName() || written.get(0).isEmpty())))
        .mapToObj(names::get)
        .toList();
  }

  /** Whether this is what pandas or R call an index once it has been saved and read again. */
  public static boolean isIndexName(String name) {
    return name.matches("Unnamed: 0(\\.\\d+)*|__index_level_\\d+__|\\.\\.\\.1");
  }

  /** The names that the header has twice, each with what its repeat is called. */
  List<Map.Entry<String, String>> repeats() {
    List<Map.Entry<String, String>> repeats = new ArrayList<>();
    for (int c = 0; c < written.size(); c++) {
      String name = Normalizer.normalize(written.get(c), Normalizer.Form.NFC);
      String given = names.get(c + names.size() - written.size());
      if (!name.isEmpty() && !name.equals(given)) {
        repeats.add(Map.entry(name, given));
      }
    }
    return repeats;
  }
}
