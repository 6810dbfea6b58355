package coppice.local.file;

import coppice.error.BadInputException;
import coppice.execution.Task;
import coppice.execution.TaskEnvironment;
import coppice.message.Names;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Finds the columns of JSON Lines, which takes a pass since any line may bring a new key. */
record JsonKeys(String name) implements Task<ChunkScan.Range, ArrayList<JsonKeys.Found>> {
  /**
   * What one range has.
   *
   * @param keys in the order of their first lines, each with whether it has a value somewhere
   */
  record Found(int index, LinkedHashMap<String, Boolean> keys) implements Serializable {}

  /** In the order of their first lines. */
  static List<String> of(TextTable table, Runner runner) {
    Map<String, Boolean> keys = new LinkedHashMap<>();
    runner.run(ChunkScan.ranges(table, runner), new JsonKeys("keys of " + table.name())).stream()
        .sorted(Comparator.comparingInt(Found::index))
        .forEach(
            found -> found.keys.forEach((key, any) -> keys.merge(key, any, Boolean::logicalOr)));
    if (keys.size() > JsonRecords.MOST_KEYS) {
      throw new BadInputException(table.name() + ": " + JsonRecords.tooManyKeys().getMessage());
    }
    // A null that stands for a whole object or array is no column of its own.
    NavigableSet<String> sorted = new TreeSet<>(keys.keySet());
    keys.entrySet()
        .removeIf(
            key ->
                !key.getValue()
                    && (sorted.contains(key.getKey() + "_0")
                        || !sorted.subSet(key.getKey() + ".", key.getKey() + "/").isEmpty()));
    return List.copyOf(keys.keySet());
  }

  /** A note on the first two columns that look like one key in two shapes or spellings. */
  static Optional<String> rivals(List<String> keys) {
    NavigableMap<String, String> folded = new TreeMap<>();
    keys.forEach(key -> folded.putIfAbsent(key.toLowerCase(Locale.ROOT), key));
    for (String key : keys) {
      String own = key.toLowerCase(Locale.ROOT);
      Optional<String> rival =
          Stream.concat(
                  Stream.of(own, own + "_0").map(folded::get).filter(Objects::nonNull),
                  folded.subMap(own + ".", own + "/").values().stream())
              .filter(other -> !other.equals(key))
              .findFirst();
      if (rival.isPresent()) {
        return Optional.of(
            Names.quote(key)
                + " and "
                + Names.quote(rival.get())
                + " are two columns, and each is missing in the lines that lack it");
      }
    }
    return Optional.empty();
  }

  /**
   * A broken line ends the range here, and is reported with its number by the {@link TableScan}.
   */
  @Override
  public ArrayList<Found> run(ChunkScan.Range range, TaskEnvironment environment) {
    Records.Span span = new Records.Span(range.layout().file(), range.start(), range.to(), 1);
    try (JsonRecords records = new JsonRecords(span, List.of())) {
      try {
        while (records.next()) {}
      } catch (BadInputException broken) {
        records.seen.putIfAbsent("", false);
      }
      return new ArrayList<>(List.of(new Found(range.index(), new LinkedHashMap<>(records.seen))));
    }
  }

  @Override
  public ArrayList<Found> merge(ArrayList<Found> a, ArrayList<Found> b) {
    a.addAll(b);
    return a;
  }

  @Override
  public long resultBytes() {
    return 1 << 16;
  }
}
