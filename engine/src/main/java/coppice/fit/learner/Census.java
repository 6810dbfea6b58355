package coppice.fit.learner;

import coppice.base.math.Hash;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.binning.GroupColumn;
import coppice.fit.dataset.RowBytes;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.read.value.Numbers;
import coppice.table.Row;
import coppice.table.RowReader;
import coppice.table.RowSource;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;

/** The groups of a table, as one pass finds them. */
final class Census implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int MOST_VALUES = 1_000_000;

  /** One group, with its validation rows in all but {@code rows}. */
  static final class Group implements Serializable {
    private static final long serialVersionUID = 1L;

    final long key;
    final String name;

    /** Those that have a label and weight. */
    long rows;

    /** As {@link RowBytes}. */
    long bytes;

    /** The same for the same rows in any order. */
    long fingerprint;

    Group(long key, String name) {
      this.key = key;
      this.name = name;
    }
  }

  private final Map<Long, Group> byKey = new HashMap<>();

  /** The bytes of the table's largest part. */
  long largestPart;

  static Census of(Partitions<RowSource> sources, GroupColumn column, int width) {
    return sources.run(new Count(column, width));
  }

  /** In an order that has nothing to do with their names or places. */
  List<Group> groups() {
    return byKey.values().stream()
        .sorted(Comparator.comparingLong(group -> Hash.mix(group.key)))
        .toList();
  }

  /** Hands over each raw row that has a group, with its key. */
  static void forEach(
      RowSource source,
      GroupColumn column,
      int width,
      TaskEnvironment environment,
      ObjLongConsumer<Row> action) {
    Row row = new Row(width);
    try (RowReader reader = source.open()) {
      for (; reader.next(row); row.clear()) {
        environment.checkCancelled();
        long key = column.keyOf(row);
        if (key != GroupColumn.NONE) {
          action.accept(row, key);
        }
      }
    }
  }

  /** What a row adds to a fingerprint. It is left in {@code scratch}. */
  static long hash(Row row, RowBytes scratch) {
    scratch.start("").add(row);
    return Hash.mix(scratch.checksum());
  }

  private record Count(GroupColumn column, int width) implements Task<RowSource, Census> {
    @Override
    public String name() {
      return "count groups";
    }

    @Override
    public Census run(RowSource source, TaskEnvironment environment) {
      Census census = new Census();
      RowBytes scratch = new RowBytes();
      forEach(
          source,
          column,
          width,
          environment,
          (row, key) -> {
            Group group = census.byKey.get(key);
            if (group == null) {
              group = new Group(key, column.nameOf(row));
              put(census, group);
            }
            boolean isLabelled = row.labelText() != null || Double.isFinite(row.label());
            group.rows += isLabelled && row.weight() > 0 && !row.isValidation() ? 1 : 0;
            group.fingerprint += hash(row, scratch);
            group.bytes += scratch.size();
            census.largestPart += scratch.size();
          });
      return census;
    }

    private void put(Census census, Group group) {
      census.byKey.put(group.key, group);
      if (census.byKey.size() > MOST_VALUES) {
        throw new BadInputException(
            "model_per takes a column of up to "
                + Numbers.count(MOST_VALUES, "value")
                + ", and "
                + Names.quote(column.column().name())
                + " has more");
      }
    }

    @Override
    public Census merge(Census a, Census b) {
      a.largestPart = Math.max(a.largestPart, b.largestPart);
      for (Group theirs : b.byKey.values()) {
        Group mine = a.byKey.get(theirs.key);
        if (mine == null) {
          put(a, theirs);
        } else {
          mine.rows += theirs.rows;
          mine.bytes += theirs.bytes;
          mine.fingerprint += theirs.fingerprint;
        }
      }
      return a;
    }

    @Override
    public long resultBytes() {
      return 1 << 18;
    }
  }
}
