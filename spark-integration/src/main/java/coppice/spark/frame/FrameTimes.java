package coppice.spark.frame;

import coppice.column.TimeTexts;
import coppice.spark.rdd.Jobs;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;

/** Finds the string columns of a training frame that hold times or durations. */
final class FrameTimes {
  /** Most columns of words show it in their first rows, and then cost no pass. */
  private static final int FIRST_ROWS = 100;

  private FrameTimes() {}

  /** By the name of each such column, what it is read as. */
  static Map<String, TimeTexts.Found> find(
      JavaRDD<InternalRow> rows,
      List<FrameColumn> strings,
      TimeTexts.Hints hints,
      Consumer<String> notes) {
    FrameColumn[] all = strings.toArray(FrameColumn[]::new);
    List<TimeTexts[]> first =
        Jobs.named(
            rows.context(), "read the first strings", () -> looked(rows, all, FIRST_ROWS).take(1));
    FrameColumn[] open =
        IntStream.range(0, all.length)
            .filter(c -> !first.isEmpty() && !first.get(0)[c].areWords())
            .mapToObj(strings::get)
            .toArray(FrameColumn[]::new);
    Map<String, TimeTexts.Found> found = new HashMap<>();
    if (open.length > 0) {
      TimeTexts[] texts =
          Jobs.named(
              rows.context(),
              "look for times",
              () -> looked(rows, open, Long.MAX_VALUE).fold(empty(open.length), FrameTimes::merge));
      for (int c = 0; c < open.length; c++) {
        String name = open[c].name();
        texts[c].settle(name, hints, notes).ifPresent(own -> found.put(name, own));
      }
    }
    return found;
  }

  /** What the first rows of each partition show, if it has any. */
  private static JavaRDD<TimeTexts[]> looked(
      JavaRDD<InternalRow> rows, FrameColumn[] columns, long most) {
    return rows.mapPartitions(
        own ->
            (own.hasNext()
                    ? List.<TimeTexts[]>of(look(own, columns, most))
                    : List.<TimeTexts[]>of())
                .iterator());
  }

  private static TimeTexts[] look(Iterator<InternalRow> rows, FrameColumn[] columns, long most) {
    TimeTexts[] texts = empty(columns.length);
    boolean anyOpen = true;
    for (long count = 0; count < most && anyOpen && rows.hasNext(); count++) {
      InternalRow row = rows.next();
      anyOpen = false;
      for (int c = 0; c < columns.length; c++) {
        String text = texts[c].isOpen() ? columns[c].text(row) : null;
        if (text != null) {
          texts[c].add(text);
        }
        anyOpen |= texts[c].isOpen();
      }
    }
    return texts;
  }

  private static TimeTexts[] empty(int count) {
    return Stream.generate(TimeTexts::new).limit(count).toArray(TimeTexts[]::new);
  }

  private static TimeTexts[] merge(TimeTexts[] a, TimeTexts[] b) {
    for (int c = 0; c < a.length; c++) {
      a[c].add(b[c]);
    }
    return a;
  }
}
