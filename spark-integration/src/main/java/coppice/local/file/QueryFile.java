package coppice.local.file;

import coppice.base.message.Names;
import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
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
    Storage storage = data.stored().name.storage();
    String name = data.name() + ".query";
    try {
      if (!storage.exists(name)) {
        return new long[0];
      }
    } catch (IOException e) {
      throw Storage.failure("read", name, e);
    }
    if (table.table().layouts().size() > 1) {
      notes.accept(
          name + " is not read, since the table has several files; give qid fields or --group");
      return new long[0];
    }
    TextFile file = TextFile.of(new StoredFile.Name(storage, name).look());
    LongStream.Builder ends = LongStream.builder();
    long rows = 0;
    try (Records sizes =
        new Syntax.Delimited('\0', Quoting.DOUBLED)
            .open(new Records.Span(file, 0, Long.MAX_VALUE, 1), List.of())) {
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
}
