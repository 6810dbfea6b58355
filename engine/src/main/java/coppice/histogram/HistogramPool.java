package coppice.histogram;

import coppice.binning.BinScheme;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Spare histograms of one fit in one JVM. New ones would be most of what a fit allocates, and
 * memory that was never touched is far slower to write than memory that was just in use.
 */
public final class HistogramPool implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int length;

  /** Soft, since no memory manager knows of them while an executor waits for its next task. */
  private transient @Nullable SoftReference<Deque<long[]>> spare;

  /** Bounds the spares, since a driver gives back histograms that other JVMs made. */
  private transient long lent;

  public HistogramPool(BinScheme scheme) {
    length = 2 * scheme.cells();
  }

  /** A histogram with any sums in it. */
  long[] take() {
    long[] used;
    synchronized (this) {
      lent++;
      used = spares().pollLast();
    }
    return used == null ? new long[length] : used;
  }

  /** Takes back a histogram that nobody will read again. */
  public synchronized void giveBack(long[] histogram) {
    if (lent > 0) {
      lent--;
      spares().add(histogram);
    }
  }

  private Deque<long[]> spares() {
    Deque<long[]> spares = spare == null ? null : spare.get();
    if (spares == null) {
      spares = new ArrayDeque<>();
      spare = new SoftReference<>(spares);
    }
    return spares;
  }
}
