package coppice.fit.histogram;

import static java.util.Objects.requireNonNull;

import coppice.fit.execution.ByteRange;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The histograms of some nodes, or one slice of their cells, on their way to being merged. They are
 * arrays until they are sent, and arrive as a {@link CellCode}, which is added without being made
 * into arrays. An array has the total and then the cells from {@code firstCell} on.
 */
public final class HistogramBatch implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int firstCell;
  private final int endCell;

  /** By node; exactly one of these two is null. */
  private transient long @Nullable [][] sums;

  private ByteRange @Nullable [] code;

  /** By node, a bit for each cell that counts; null if all do. Others may hold anything. */
  private transient long @Nullable [][] counted;

  /** Where the arrays go once they are spent, if they came from a pool. */
  private transient @Nullable HistogramPool pool;

  private HistogramBatch(int firstCell, int endCell) {
    this.firstCell = firstCell;
    this.endCell = endCell;
  }

  /** Takes over what {@link Histograms#build} made of one or more requests. */
  public static HistogramBatch of(
      long[][] sums, List<Histograms.Request> requests, HistogramPool pool) {
    HistogramBatch batch = new HistogramBatch(1, sums[0].length / 2);
    batch.sums = sums;
    batch.counted = new long[sums.length][];
    for (int n = 0; n < sums.length; n++) {
      batch.counted[n] = requests.get(n).tree().columns().drawnCells();
    }
    batch.pool = pool;
    return batch;
  }

  /** The arrays, by node, which are then the caller's. */
  public long[][] sums() {
    if (sums == null) {
      ByteRange[] own = requireNonNull(code);
      sums = new long[own.length][2 * (1 + endCell - firstCell)];
      code = null;
      for (int n = 0; n < own.length; n++) {
        add(own[n], sums[n]);
      }
    }
    return sums;
  }

  /** The sum of two batches of the same nodes and cells, which are both spent. */
  public HistogramBatch plus(HistogramBatch other) {
    if (sums == null && other.sums != null) {
      return other.plus(this);
    }
    long[][] own = sums();
    for (int n = 0; n < own.length; n++) {
      if (other.sums == null) {
        add(requireNonNull(other.code)[n], own[n]);
      } else {
        Histograms.add(own[n], other.sums[n]);
      }
    }
    if (counted == null) {
      counted = other.counted;
    }
    other.spend();
    return this;
  }

  /** Cuts this batch, which is then spent, at ascending cells from its first to its end. */
  public List<HistogramBatch> cut(int[] bounds) {
    List<HistogramBatch> slices = new ArrayList<>();
    for (int s = 0; s + 1 < bounds.length; s++) {
      HistogramBatch slice = new HistogramBatch(bounds[s], bounds[s + 1]);
      slice.code = encode(bounds[s], bounds[s + 1]);
      slices.add(slice);
    }
    spend();
    return slices;
  }

  private void add(ByteRange bytes, long[] target) {
    CellCode.add(bytes.array(), bytes.offset(), firstCell, endCell, target);
  }

  private ByteRange[] encode(int from, int to) {
    long[][] own = sums();
    byte[] buffer = new byte[CellCode.mostBytes(from, to)];
    ByteRange[] encoded = new ByteRange[own.length];
    for (int n = 0; n < own.length; n++) {
      int size =
          CellCode.write(own[n], firstCell, counted == null ? null : counted[n], from, to, buffer);
      encoded[n] = new ByteRange(Arrays.copyOf(buffer, size), 0, size);
    }
    return encoded;
  }

  private void spend() {
    if (pool != null && sums != null) {
      Arrays.stream(sums).forEach(pool::giveBack);
    }
    sums = null;
    pool = null;
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    if (code == null) {
      ByteRange[] encoded = encode(firstCell, endCell);
      spend();
      code = encoded;
    }
    out.defaultWriteObject();
  }
}
