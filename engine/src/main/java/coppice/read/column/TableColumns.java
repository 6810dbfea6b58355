package coppice.read.column;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The names of a table's columns, and the one rule by which inputs find theirs.
 *
 * <p>A name finds the column of that name, or else the only one that differs from it just in letter
 * case, in spaces around it or in spaces for underscores. Position counts only where one side has
 * no names, and no name of the other side speaks against it.
 */
public final class TableColumns {
  /** The place of an input that has no column. */
  public static final int ABSENT = -1;

  private final String table;
  private final List<String> names;
  private final boolean caseSensitive;

  /** {@code table} is what a message calls it. */
  public TableColumns(String table, List<String> names, boolean caseSensitive) {
    this.table = table;
    this.names = List.copyOf(names);
    this.caseSensitive = caseSensitive;
  }

  /** By name, the place of its column, or {@link #ABSENT}. No two names share a column. */
  public int[] find(List<String> wanted) {
    if (wanted.equals(names) && Set.copyOf(names).size() == names.size()) {
      return IntStream.range(0, names.size()).toArray();
    }
    int[] places = new int[wanted.size()];
    Arrays.fill(places, ABSENT);
    fill(places, wanted, UnaryOperator.identity());
    fill(places, wanted, name -> Names.fold(name, caseSensitive));
    return places;
  }

  /** By input, the place of the column that is named for it, or {@link #ABSENT}. */
  public int[] find(Inputs inputs) {
    List<String> wanted = inputs.names();
    int[] places = find(wanted);
    fill(
        places,
        wanted.stream().map(inputs::bare).toList(),
        name -> Names.fold(name, caseSensitive));
    if (inputs.areNumbered() && Arrays.stream(places).allMatch(place -> place == ABSENT)) {
      // pandas numbers columns that have no names, and so does LightGBM. A table with further
      // numbers has other columns than the model's, and may count from anywhere.
      for (String stem : List.of("", "Column_")) {
        int[] numbered = find(counted(stem, 0, places.length));
        if (isComplete(numbered) && withStem(stem).size() == places.length) {
          return numbered;
        }
      }
    }
    Arrays.setAll(places, f -> inputs.optional().contains(wanted.get(f)) ? ABSENT : places[f]);
    return places;
  }

  /** Pairs each name that has no place yet with the only free column that is spelt like it. */
  private void fill(int[] places, List<String> wanted, UnaryOperator<String> spelling) {
    if (isComplete(places)) {
      return;
    }
    boolean[] taken = new boolean[names.size()];
    Arrays.stream(places).filter(place -> place != ABSENT).forEach(place -> taken[place] = true);
    Map<String, List<Integer>> free = new HashMap<>();
    for (int c = 0; c < taken.length; c++) {
      if (!taken[c]) {
        free.computeIfAbsent(spelling.apply(names.get(c)), key -> new ArrayList<>(1)).add(c);
      }
    }
    Map<String, String> claims = new HashMap<>();
    for (int w = 0; w < places.length; w++) {
      String name = wanted.get(w);
      List<Integer> alike = places[w] == ABSENT ? free.get(spelling.apply(name)) : null;
      if (alike == null) {
        continue;
      } else if (alike.size() > 1) {
        List<String> spellings = alike.stream().map(names::get).distinct().toList();
        throw new BadInputException(
            table
                + " has two columns named "
                + Names.quote(name)
                + (spellings.size() > 1 ? ", as " + Names.list(spellings) : ""));
      }
      String rival = claims.putIfAbsent(spelling.apply(name), name);
      if (rival != null && !rival.equals(name)) {
        throw new BadInputException(
            table
                + " has one column, "
                + Names.quote(names.get(alike.get(0)))
                + ", for both "
                + Names.quote(rival)
                + " and "
                + Names.quote(name));
      }
      places[w] = alike.get(0);
    }
  }

  /** Whether each input that is not optional has a column that is named for it. */
  public boolean hasAll(Inputs inputs) {
    int[] places = find(inputs);
    return IntStream.range(0, places.length)
        .allMatch(
            f ->
                places[f] != ABSENT || inputs.optional().contains(inputs.features().get(f).name()));
  }

  /** As {@link #find(List)}, but refuses a name that the table lacks. */
  public int[] require(List<String> wanted) {
    int[] places = find(wanted);
    for (int w = 0; w < places.length; w++) {
      if (places[w] == ABSENT) {
        throw lacking(wanted.get(w), hint(wanted.get(w), wanted));
      }
    }
    return places;
  }

  /** As {@link #find(Inputs)}, but refuses a table that lacks an input which is not optional. */
  public int[] require(Inputs inputs) {
    int[] places = find(inputs);
    for (int f = 0; f < places.length; f++) {
      String name = inputs.features().get(f).name();
      if (places[f] == ABSENT && !inputs.optional().contains(name)) {
        throw lacking(name, inputs);
      }
    }
    return places;
  }

  /** The error for a table that lacks this one of the inputs. */
  public BadInputException lacking(String name, Inputs inputs) {
    return lacking(
        name,
        inputs.areNumbered() && !goesByPosition(inputs)
            ? "; there are "
                + Names.list(names)
                + ", which do not go by position, since some are numbered as the model's features are"
            : hint(name, inputs.names()));
  }

  private BadInputException lacking(String name, String hint) {
    return new BadInputException(table + " has no column " + Names.quote(name) + hint);
  }

  /** A column that another wanted name has is no slip for this one. */
  private String hint(String name, List<String> wanted) {
    List<String> spare = new ArrayList<>(names);
    spare.removeAll(Set.copyOf(wanted));
    return Names.nearest(name, spare).isPresent()
        ? Names.hint(name, spare)
        : "; there are " + Names.list(names);
  }

  /**
   * Whether the inputs are to take the columns in order: one side has only numbers for names, and
   * none is a name of the other side. So id, f0, f1 are never taken for f0, f1, f2.
   */
  public boolean goesByPosition(Inputs inputs) {
    return goesByPosition(inputs, find(inputs));
  }

  private boolean goesByPosition(Inputs inputs, int[] places) {
    int count = places.length;
    boolean sharesNames = Arrays.stream(places).anyMatch(place -> place != ABSENT);
    if (isComplete(places)) {
      return false;
    } else if (!inputs.areNumbered()) {
      return !sharesNames && names.equals(counted("", 0, names.size()));
    } else if (sharesNames) {
      // A model that never had names may have been trained on a table that counts from 1.
      return !inputs.named() && withStem("f").equals(counted("f", 1, count));
    }
    List<String> numerals = withStem("");
    return numerals.stream().noneMatch(Set.copyOf(counted("", 0, count))::contains)
        || numerals.equals(counted("", 0, numerals.size()))
        || numerals.equals(counted("", 1, numerals.size()));
  }

  /**
   * By input, the place of its column: by name, or else in order.
   *
   * @param others the columns that are known to be no features
   * @param mayHaveMore whether columns may be left over after those that are taken in order
   */
  public int[] match(Inputs inputs, Collection<String> others, boolean mayHaveMore) {
    int[] named = find(inputs);
    if (!goesByPosition(inputs, named)) {
      return isComplete(named) ? named : require(inputs);
    }
    int count = inputs.features().size();
    int[] places =
        IntStream.range(0, names.size()).filter(c -> !others.contains(names.get(c))).toArray();
    if (mayHaveMore && places.length < count) {
      throw new BadInputException(
          "the model has "
              + Numbers.count(count, "feature")
              + " without names, but "
              + table
              + " has only "
              + Numbers.count(places.length, "column")
              + " for them");
    } else if (!mayHaveMore) {
      checkWidth(table, places.length, inputs);
    }
    return Arrays.copyOf(places, count);
  }

  /** Refuses a table whose columns go by position, unless it has one for each input. */
  public static void checkWidth(String table, int width, Inputs inputs) {
    if (width != inputs.features().size()) {
      // scikit-learn's checks ask for these words.
      throw new BadInputException(
          table
              + " has "
              + width
              + " features, but Coppice is expecting "
              + inputs.features().size()
              + " features as input");
    }
  }

  private static boolean isComplete(int[] places) {
    return Arrays.stream(places).noneMatch(place -> place == ABSENT);
  }

  private static List<String> counted(String stem, int first, int count) {
    return IntStream.range(first, first + count).mapToObj(number -> stem + number).toList();
  }

  /** The names that are this stem and a number. */
  private List<String> withStem(String stem) {
    return names.stream()
        .filter(name -> name.length() > stem.length() && name.startsWith(stem))
        .filter(name -> name.chars().skip(stem.length()).allMatch(Character::isDigit))
        .toList();
  }
}
