package coppice.cli.table;

import coppice.base.message.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Lists of columns on the command line, in which a name may itself have commas. */
public final class ColumnLists {
  private ColumnLists() {}

  /** The same for one text, which is a single name if the table has that by any spelling. */
  public static List<String> resolve(String list, List<String> columns) {
    return Names.finder(columns).applyAsInt(list) >= 0
        ? List.of(list)
        : resolve(List.of(list.split(",", -1)), columns);
  }

  /** Joins again the pieces between commas that together are a column, the longest run first. */
  public static List<String> resolve(List<String> pieces, List<String> columns) {
    Set<String> known = Set.copyOf(columns);
    int mostPieces =
        1
            + columns.stream()
                .mapToInt(name -> (int) name.chars().filter(c -> c == ',').count())
                .max()
                .orElse(0);
    List<String> names = new ArrayList<>();
    for (int first = 0; first < pieces.size(); ) {
      int end = Math.min(pieces.size(), first + mostPieces);
      while (end > first + 1 && !known.contains(String.join(",", pieces.subList(first, end)))) {
        end--;
      }
      names.add(String.join(",", pieces.subList(first, end)));
      first = end;
    }
    return names;
  }
}
