package coppice.fit.dataset;

import coppice.error.BadInputException;
import coppice.table.Row;
import coppice.table.RowReader;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.zip.CRC32C;

/**
 * Raw rows as chunks of bytes. A chunk is the place of its first row, as text, and then rows.
 *
 * <p>A row is a byte of flags; the label, its upper bound, the weight, the group, the base margins
 * and several labels, as far as the flags say; and then the number of entries, and for each its
 * feature and its value. The feature is complemented if the value is text. If every feature has a
 * number, the count is complemented and only those follow. Text is a count of chars and those
 * chars. A mistake may stand in place of a row, as its own flag, its place and its message.
 */
public final class RowBytes {
  private static final int MISTAKE = 1;
  private static final int TEXT_LABEL = 2;
  private static final int WEIGHT = 4;
  private static final int GROUP = 8;
  private static final int BASE_MARGIN = 16;
  private static final int VALIDATION = 32;
  private static final int UPPER_BOUND = 64;
  private static final int LABELS = 128;

  private ByteBuffer out = ByteBuffer.allocate(0);

  /** Empties the chunk, and begins it with the place of its first row. */
  public RowBytes start(String place) {
    out.clear();
    putText(place);
    return this;
  }

  public int size() {
    return out.position();
  }

  public byte[] toChunk() {
    return Arrays.copyOf(out.array(), out.position());
  }

  public long checksum() {
    CRC32C sum = new CRC32C();
    sum.update(out.array(), 0, out.position());
    return sum.getValue();
  }

  public void add(Row row) {
    putRoles(row);
    putEntries(row);
  }

  /** Reading throws it when it gets there. */
  public void addMistake(String place, String message) {
    reserve(1);
    out.put((byte) MISTAKE);
    putText(place);
    putText(message);
  }

  /** Reads chunks as one part. */
  public static RowReader read(Iterator<byte[]> chunks) {
    return new Reader(chunks);
  }

  private void putRoles(Row row) {
    String label = row.labelText();
    double[] margins = row.baseMargin();
    reserve(1 + Double.BYTES);
    out.put(
        (byte)
            ((label == null ? 0 : TEXT_LABEL)
                | (row.weight() == 1 ? 0 : WEIGHT)
                | (row.hasGroup() ? GROUP : 0)
                | (margins.length == 0 ? 0 : BASE_MARGIN)
                | (Double.isNaN(row.upperBound()) ? 0 : UPPER_BOUND)
                | (row.labels().length == 0 ? 0 : LABELS)
                | (row.isValidation() ? VALIDATION : 0)));
    if (label == null) {
      out.putDouble(row.label());
    } else {
      putText(label);
    }
    reserve(Double.BYTES * (4 + margins.length));
    if (!Double.isNaN(row.upperBound())) {
      out.putDouble(row.upperBound());
    }
    if (row.weight() != 1) {
      out.putDouble(row.weight());
    }
    if (row.hasGroup()) {
      out.putLong(row.group());
    }
    if (margins.length > 0) {
      out.putInt(margins.length);
      Arrays.stream(margins).forEach(out::putDouble);
    }
    if (row.labels().length > 0) {
      reserve(Double.BYTES * (1 + row.labels().length));
      out.putInt(row.labels().length);
      Arrays.stream(row.labels()).forEach(out::putDouble);
    }
  }

  private void putEntries(Row row) {
    reserve(Integer.BYTES);
    if (row.size() == row.width() && !row.mayHaveTexts()) {
      reserve(Integer.BYTES + Double.BYTES * row.size());
      out.putInt(~row.size());
      for (int entry = 0; entry < row.size(); entry++) {
        out.putDouble(row.number(entry));
      }
      return;
    }
    out.putInt(row.size());
    for (int entry = 0; entry < row.size(); entry++) {
      String text = row.text(entry);
      reserve(Integer.BYTES + Double.BYTES);
      if (text == null) {
        out.putInt(row.feature(entry)).putDouble(row.number(entry));
      } else {
        out.putInt(~row.feature(entry));
        putText(text);
      }
    }
  }

  private void putText(String text) {
    reserve(Integer.BYTES + Character.BYTES * text.length());
    out.putInt(text.length());
    for (int i = 0; i < text.length(); i++) {
      out.putChar(text.charAt(i));
    }
  }

  private void reserve(int bytes) {
    if (out.remaining() < bytes) {
      out = ByteBuffer.allocate(2 * out.capacity() + bytes).put(out.flip());
    }
  }

  private static final class Reader implements RowReader {
    private final Iterator<byte[]> chunks;
    private ByteBuffer in = ByteBuffer.allocate(0);
    private String firstPlace = "the start";
    private int rowsAfterFirst;

    Reader(Iterator<byte[]> chunks) {
      this.chunks = chunks;
    }

    @Override
    public boolean next(Row row) {
      rowsAfterFirst++;
      if (!in.hasRemaining()) {
        if (!chunks.hasNext()) {
          return false;
        }
        in = ByteBuffer.wrap(chunks.next());
        firstPlace = text();
        rowsAfterFirst = 0;
      }
      int flags = in.get();
      if (flags == MISTAKE) {
        firstPlace = text();
        rowsAfterFirst = 0;
        throw new BadInputException(text());
      }
      readRoles(row, flags);
      int entries = in.getInt();
      for (int feature = 0; feature < ~entries; feature++) {
        row.add(feature, in.getDouble());
      }
      for (; entries > 0; entries--) {
        int feature = in.getInt();
        if (feature < 0) {
          row.add(~feature, text());
        } else {
          row.add(feature, in.getDouble());
        }
      }
      return true;
    }

    private void readRoles(Row row, int flags) {
      if ((flags & TEXT_LABEL) != 0) {
        row.label(text());
      } else {
        row.label(in.getDouble());
      }
      if ((flags & UPPER_BOUND) != 0) {
        row.upperBound(in.getDouble());
      }
      if ((flags & WEIGHT) != 0) {
        row.weight(in.getDouble());
      }
      if ((flags & GROUP) != 0) {
        row.group(in.getLong());
      }
      if ((flags & BASE_MARGIN) != 0) {
        double[] margins = new double[in.getInt()];
        Arrays.setAll(margins, output -> in.getDouble());
        row.baseMargin(margins);
      }
      if ((flags & LABELS) != 0) {
        double[] labels = new double[in.getInt()];
        Arrays.setAll(labels, label -> in.getDouble());
        row.labels(labels);
      }
      row.validation((flags & VALIDATION) != 0);
    }

    private String text() {
      char[] chars = new char[in.getInt()];
      for (int i = 0; i < chars.length; i++) {
        chars[i] = in.getChar();
      }
      return new String(chars);
    }

    @Override
    public String place() {
      return rowsAfterFirst == 0 ? firstPlace : "row " + rowsAfterFirst + " after " + firstPlace;
    }
  }
}
