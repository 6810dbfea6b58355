package coppice.local.file;

import coppice.base.math.ArgSort;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Records of a label, perhaps {@code qid:Q}, and {@code INDEX:VALUE} pairs, up to a {@code #}. The
 * label is column 0, the query column 1, and index i column i + 2. Cells are in column order.
 */
final class LibsvmRecords extends Records {
  static final int FIRST_FEATURE = 2;

  private final IntArrayList columns = new IntArrayList();

  LibsvmRecords(Span span) {
    super(span);
  }

  static String name(int column) {
    return column == 0 ? "label" : column == 1 ? "qid" : "f" + (column - FIRST_FEATURE);
  }

  @Override
  int parse(int from) {
    int end = lineEnd(from);
    if (end == limit && !atEnd) {
      return NEEDS_MORE;
    }
    columns.clear();
    boolean ascending = true;
    for (int at = from; at < end && buffer[at] != '#'; ) {
      int start = at;
      int colon = -1;
      for (; at < end && buffer[at] != ' ' && buffer[at] != '\t' && buffer[at] != '#'; at++) {
        colon = colon < 0 && buffer[at] == ':' ? at : colon;
      }
      if (at == start) {
        at++;
        continue;
      }
      int column = size == 0 && colon < 0 ? 0 : columnOf(start, colon, at);
      ascending &= size == 0 || column > columns.getInt(size - 1);
      columns.add(column);
      addCell(colon < 0 ? start : colon + 1, at);
    }
    if (!ascending) {
      sort();
    }
    return end;
  }

  private int columnOf(int start, int colon, int end) {
    if (colon == start + 3
        && buffer[start] == 'q'
        && buffer[start + 1] == 'i'
        && buffer[start + 2] == 'd') {
      return 1;
    }
    double index = colon < 0 ? Double.NaN : Cells.number(buffer, start, colon);
    if (!(index >= 0 && index < WIDEST && index == (int) index)) {
      throw new BadInputException(
          Names.quote(Cells.text(buffer, start, end))
              + " is not INDEX:VALUE with an index from 0 to "
              + (WIDEST - 1));
    }
    return (int) index + FIRST_FEATURE;
  }

  private void sort() {
    int[] keys = columns.elements();
    int[] order = ArgSort.of(0, size, (a, b) -> Integer.compare(keys[a], keys[b]));
    for (int[] array : List.of(keys, starts, ends)) {
      int[] old = Arrays.copyOf(array, size);
      for (int cell = 0; cell < size; cell++) {
        array[cell] = old[order[cell]];
      }
    }
    for (int cell = 1; cell < size; cell++) {
      if (keys[cell] == keys[cell - 1]) {
        throw new BadInputException("the line has two values for " + name(keys[cell]));
      }
    }
  }

  @Override
  boolean isPadding(byte b) {
    return false;
  }

  @Override
  public int column(int cell) {
    return columns.getInt(cell);
  }

  @Override
  public int cell(int column) {
    return Math.max(-1, Arrays.binarySearch(columns.elements(), 0, size, column));
  }
}
