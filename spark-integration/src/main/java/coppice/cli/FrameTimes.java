package coppice.cli;

import coppice.local.file.CellHints;
import coppice.local.file.Centuries;
import coppice.message.Names;
import coppice.model.Notation;
import coppice.model.Notation.Trait;
import coppice.notation.WrittenTime;
import coppice.notation.WrittenValues;
import coppice.spark.frame.FrameColumn;
import java.io.Serializable;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/** Finds the string columns of Parquet or ORC that hold times, as the text reader would. */
final class FrameTimes {
  /** Most columns of words show it in their first rows, and then cost no pass. */
  private static final int FIRST_ROWS = 100;

  private FrameTimes() {}

  /** What a column's strings allow. */
  private static final class Facts implements Serializable {
    private static final long serialVersionUID = 1L;

    final BitSet shortYears = new BitSet();
    boolean monthFirst = true;
    boolean dayFirst = true;
    boolean differ;
    boolean any;

    void add(String given) {
      String text = given.strip();
      if (!mayBeTimes() || WrittenValues.isMissing(text, Notation.PLAIN)) {
        return;
      }
      WrittenTime time = WrittenTime.of(text);
      int century = Notation.USUAL_CENTURY_START;
      double usual = time == null ? Double.NaN : time.seconds(false, century);
      double swapped = time == null ? Double.NaN : time.seconds(true, century);
      any = true;
      monthFirst &= !Double.isNaN(usual);
      dayFirst &= !Double.isNaN(swapped);
      differ |= usual != swapped;
      if (time != null && time.shortYear() >= 0) {
        shortYears.set(time.shortYear());
      }
    }

    void add(Facts other) {
      shortYears.or(other.shortYears);
      monthFirst &= other.monthFirst;
      dayFirst &= other.dayFirst;
      differ |= other.differ;
      any |= other.any;
    }

    boolean mayBeTimes() {
      return monthFirst || dayFirst;
    }
  }

  /** The notation of each of the columns whose every string is a time. */
  static Map<String, Notation> find(
      Dataset<Row> frame, List<String> columns, CellHints hints, Consumer<String> notes) {
    List<String> strings =
        columns.stream().filter(name -> FrameColumn.isString(frame.schema().apply(name))).toList();
    Facts[] first = empty(strings.size());
    if (!strings.isEmpty()) {
      select(frame, strings).takeAsList(FIRST_ROWS).forEach(row -> add(first, row));
    }
    List<String> open =
        strings.stream().filter(name -> first[strings.indexOf(name)].mayBeTimes()).toList();
    Map<String, Notation> found = new LinkedHashMap<>();
    if (open.isEmpty()) {
      return found;
    }
    Facts[] all =
        select(frame, open)
            .javaRDD()
            .aggregate(empty(open.size()), FrameTimes::add, FrameTimes::merge);
    for (int c = 0; c < all.length; c++) {
      String name = open.get(c);
      Facts facts = all[c];
      Boolean given = hints.dayFirst();
      boolean dayFirst = given != null ? given : !facts.monthFirst;
      if (!facts.any || !facts.mayBeTimes()) {
        continue;
      } else if (!(dayFirst ? facts.dayFirst : facts.monthFirst)
          || (given == null && facts.differ && facts.dayFirst && facts.monthFirst)) {
        notes.accept(
            Names.quote(name)
                + " looks like dates, but is read as text until --date-order says whether the day or the month comes first");
        continue;
      }
      Notation notation =
          Notation.PLAIN.with(dayFirst ? Trait.DAY_FIRST : Trait.MONTH_FIRST, facts.differ);
      if (!facts.shortYears.isEmpty()) {
        Integer start = hints.centuryStart();
        notation =
            notation.withCenturyStart(start != null ? start : Centuries.start(facts.shortYears));
        notes.accept(Centuries.note(name, notation.century()));
      }
      found.put(name, notation);
    }
    if (!found.isEmpty()) {
      notes.accept(
          "strings that are read as times, unless --categorical names them: "
              + Names.list(found.keySet()));
    }
    return found;
  }

  /** A column that {@link #find} has found, as timestamps. */
  static Column parsed(String name, Notation notation) {
    UDF1<String, Long> micros =
        text -> {
          double seconds = text == null ? Double.NaN : WrittenValues.time(text.strip(), notation);
          return Double.isNaN(seconds) ? null : Math.round(seconds * 1e6);
        };
    return functions.timestamp_micros(
        functions.udf(micros, DataTypes.LongType).apply(FrameColumn.named(name)));
  }

  private static Dataset<Row> select(Dataset<Row> frame, List<String> names) {
    return frame.select(names.stream().map(FrameColumn::named).toArray(Column[]::new));
  }

  private static Facts[] empty(int count) {
    return Stream.generate(Facts::new).limit(count).toArray(Facts[]::new);
  }

  private static Facts[] add(Facts[] facts, Row row) {
    for (int c = 0; c < facts.length; c++) {
      if (!row.isNullAt(c)) {
        facts[c].add(row.getString(c));
      }
    }
    return facts;
  }

  private static Facts[] merge(Facts[] a, Facts[] b) {
    for (int c = 0; c < a.length; c++) {
      a[c].add(b[c]);
    }
    return a;
  }
}
