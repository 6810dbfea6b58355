package coppice.local.file;

import coppice.base.message.Names;
import coppice.error.BadInputException;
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
final class JsonKeys {
  private JsonKeys() {}

  /** In the order of their first lines. */
  static List<String> of(TextTable table, Runner runner) {
    Map<String, Boolean> keys = new LinkedHashMap<>();
    runner
        .map("keys of " + table.name(), ChunkScan.ranges(table, runner), 1 << 16, JsonKeys::in)
        .forEach(found -> found.forEach((key, any) -> keys.merge(key, any, Boolean::logicalOr)));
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
   * The keys of a range, each with whether it has a value somewhere. A broken line ends the range
   * here, and is reported with its number by the {@link TableScan}.
   */
  private static Map<String, Boolean> in(ChunkScan.Range range) {
    Records.Span span = new Records.Span(range.layout().file(), range.start(), range.to(), 1);
    try (JsonRecords records = new JsonRecords(span, List.of())) {
      try {
        while (records.next()) {}
      } catch (BadInputException broken) {
        records.seen.putIfAbsent("", false);
      }
      return records.seen;
    }
  }
}
