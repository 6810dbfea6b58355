package coppice.local.file;

import coppice.error.BadInputException;
import coppice.message.Names;
import coppice.storage.Storage;
import coppice.value.Numbers;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * A file beside a table, with its name and ".query", that gives the size of each group of
 * consecutive rows.
 */
public final class QueryFile {
  private QueryFile() {}

  /** The row after each group's last; empty if there is no such file. */
  public static long[] groupEnds(TableScan table, Consumer<String> notes) {
    TextFile data = table.table().first().file();
    if (table.table().layouts().size() > 1) {
      return ofSeveral(table, notes);
    }
    String name = data.name() + ".query";
    try {
      if (!data.storage().exists(name)) {
        return new long[0];
      }
    } catch (IOException e) {
      throw Storage.failure("read", name, e);
    }
    LongStream.Builder ends = LongStream.builder();
    long rows = 0;
    try (Records sizes =
        new Syntax.Delimited('\0', Quoting.DOUBLED)
            .open(
                new Records.Span(TextFile.of(data.storage(), name), 0, Long.MAX_VALUE, 1),
                List.of())) {
      while (sizes.next()) {
        double size = sizes.number(0);
        if (!Numbers.isWhole(size) || size < 0) {
          throw new BadInputException(
              sizes.place() + ": " + Names.quote(sizes.text(0)) + " is not the size of a group");
        }
        rows += (long) size;
        if (size > 0) {
          ends.add(rows);
        }
      }
    }
    if (rows != table.rows()) {
      throw new BadInputException(
          name
              + " has groups of "
              + Numbers.count(rows, "row")
              + " in all, but "
              + data.name()
              + " has "
              + Numbers.count(table.rows(), "row"));
    }
    notes.accept(name + " gives the query groups");
    return ends.build().toArray();
  }

  private static long[] ofSeveral(TableScan table, Consumer<String> notes) {
    TextFile first = table.table().first().file();
    try {
      if (first.storage().exists(first.name() + ".query")) {
        notes.accept(
            first.name()
                + ".query is not read, since the table has several files; give qid fields or --group");
      }
    } catch (IOException e) {
      throw first.failure(e);
    }
    return new long[0];
  }
}
