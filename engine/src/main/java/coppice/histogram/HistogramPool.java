package coppice.histogram;

import coppice.data.BinScheme;
import java.io.Serializable;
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
  private transient @Nullable Deque<long[]> spare;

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
      used = spare == null ? null : spare.pollLast();
    }
    return used == null ? new long[length] : used;
  }

  /** Takes back a histogram that nobody will read again. */
  public synchronized void giveBack(long[] histogram) {
    if (lent > 0) {
      lent--;
      spare = spare == null ? new ArrayDeque<>() : spare;
      spare.add(histogram);
    }
  }
}
