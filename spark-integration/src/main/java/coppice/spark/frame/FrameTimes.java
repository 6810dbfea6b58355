package coppice.spark.frame;

import coppice.read.column.TimeTexts;
import coppice.spark.rdd.Codec;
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
    List<byte[]> first =
        Jobs.named(
            rows.context(), "read the first strings", () -> looked(rows, all, FIRST_ROWS).take(1));
    TimeTexts[] early = first.isEmpty() ? new TimeTexts[0] : decoded(first.get(0));
    FrameColumn[] open =
        IntStream.range(0, early.length)
            .filter(c -> !early[c].areWords())
            .mapToObj(strings::get)
            .toArray(FrameColumn[]::new);
    Map<String, TimeTexts.Found> found = new HashMap<>();
    if (open.length > 0) {
      TimeTexts[] texts =
          decoded(
              Jobs.named(
                  rows.context(),
                  "look for times",
                  () -> looked(rows, open, Long.MAX_VALUE).reduce(FrameTimes::merge)));
      for (int c = 0; c < open.length; c++) {
        String name = open[c].name();
        texts[c].settle(name, hints, notes).ifPresent(own -> found.put(name, own));
      }
    }
    return found;
  }

  /**
   * What the first rows of each partition show, if it has any, in a form that strict Kryo takes.
   */
  private static JavaRDD<byte[]> looked(
      JavaRDD<InternalRow> rows, FrameColumn[] columns, long most) {
    return rows.mapPartitions(
        own ->
            (own.hasNext() ? List.of(Codec.encode(look(own, columns, most))) : List.<byte[]>of())
                .iterator());
  }

  private static TimeTexts[] look(Iterator<InternalRow> rows, FrameColumn[] columns, long most) {
    TimeTexts[] texts =
        Stream.generate(TimeTexts::new).limit(columns.length).toArray(TimeTexts[]::new);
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

  private static TimeTexts[] decoded(byte[] bytes) {
    return (TimeTexts[]) Codec.decode(bytes);
  }

  private static byte[] merge(byte[] first, byte[] second) {
    TimeTexts[] a = decoded(first);
    TimeTexts[] b = decoded(second);
    for (int c = 0; c < a.length; c++) {
      a[c].add(b[c]);
    }
    return Codec.encode(a);
  }
}
