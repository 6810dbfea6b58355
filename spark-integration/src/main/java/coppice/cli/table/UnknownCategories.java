package coppice.cli.table;

import coppice.base.message.Names;
import coppice.fit.binning.ReadCounts;
import coppice.model.Feature;
import coppice.model.Schema;
import coppice.read.decode.RowDecoder;
import coppice.read.value.Numbers;
import coppice.table.Row;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Counts the rows with a category that the model lacks, since a misspelt one is scored without
 * complaint. For any number of threads.
 */
public final class UnknownCategories {
  private final List<Feature> inputs;
  private final RowDecoder decoder;
  private Tally tally = Tally.NONE;

  /**
   * What some rows had.
   *
   * @param firstRow the number of the row that {@code example} is from
   */
  public record Tally(long rows, long firstRow, String example) implements Serializable {
    public static final Tally NONE = new Tally(0, Long.MAX_VALUE, "");

    public Tally plus(Tally other) {
      Tally first = other.firstRow < firstRow ? other : this;
      return new Tally(rows + other.rows, first.firstRow, first.example);
    }

    public void report(Consumer<String> notes) {
      if (rows > 0) {
        notes.accept(ReadCounts.unknownCategories(rows) + example);
      }
    }
  }

  public UnknownCategories(Schema schema) {
    inputs = List.copyOf(schema.inputs());
    decoder = new RowDecoder(schema);
  }

  /** {@code number} counts from 0 over the table. */
  public void look(Row row, long number, Supplier<String> place) {
    int entry = decoder.firstUnknown(row);
    if (entry >= 0) {
      add(row, entry, number, place);
    }
  }

  private synchronized void add(Row row, int entry, long number, Supplier<String> place) {
    Feature feature = inputs.get(row.feature(entry));
    String example =
        number >= tally.firstRow
            ? ""
            : (feature.other() < 0 ? ", which counts as missing" : "")
                + "; first "
                + Names.quote(
                    Objects.requireNonNullElseGet(
                        row.text(entry), () -> Numbers.text(row.number(entry))))
                + " in "
                + Names.quote(feature.name())
                + place.get();
    tally = tally.plus(new Tally(1, number, example));
  }

  public synchronized Tally tally() {
    return tally;
  }
}
