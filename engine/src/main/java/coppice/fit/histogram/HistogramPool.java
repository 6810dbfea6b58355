package coppice.fit.histogram;

import coppice.fit.binning.BinScheme;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Spare histograms of one fit in one JVM. New ones would be most of what a fit allocates, and
 * memory that was never touched is far slower to write than memory that was just in use.
 */
public final class HistogramPool implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int cells;

  /**
   * The unpacked and the packed ones. Soft, since no memory manager knows of them while an executor
   * waits for its next task.
   */
  private transient @Nullable SoftReference<List<Deque<long[]>>> spare;

  /** Bounds the spares, since a driver gives back histograms that other JVMs made. */
  private transient long lent;

  public HistogramPool(BinScheme scheme) {
    cells = scheme.cells();
  }

  /** A histogram with any sums in it. */
  long[] take(boolean packed) {
    long[] used;
    synchronized (this) {
      lent++;
      used = spares(packed).pollLast();
    }
    return used == null ? new long[packed ? cells : 2 * cells] : used;
  }

  /**
   * Spends a histogram for its packed form. Its sums may overflow there, since the halves are right
   * again once a child's are taken away and leave a light node's.
   */
  public long[] pack(long[] histogram) {
    if (histogram.length == cells) {
      return histogram;
    }
    long[] packed = take(true);
    for (int cell = 0; cell < packed.length; cell++) {
      packed[cell] = (histogram[2 * cell] << 32) + histogram[2 * cell + 1];
    }
    giveBack(histogram);
    return packed;
  }

  /** Takes back a histogram that nobody will read again. */
  public synchronized void giveBack(long[] histogram) {
    if (lent > 0) {
      lent--;
      spares(histogram.length == cells).add(histogram);
    }
  }

  private Deque<long[]> spares(boolean packed) {
    List<Deque<long[]>> spares = spare == null ? null : spare.get();
    if (spares == null) {
      spares = List.of(new ArrayDeque<>(), new ArrayDeque<>());
      spare = new SoftReference<>(spares);
    }
    return spares.get(packed ? 1 : 0);
  }
}
