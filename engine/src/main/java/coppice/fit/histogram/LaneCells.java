package coppice.fit.histogram;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;

/**
 * The cells in which a thread sums one lane: a slot of 8 columns by 256 codes, which stays in the
 * L1 cache.
 *
 * <p>All slots lie in one constant array, since only then does the JIT know its length and drop the
 * bounds check from every addition. A thread holds a slot while it adds one stripe. There are twice
 * as many slots as cores, so few ever wait.
 */
final class LaneCells {
  static final int SIZE = 8 * 256;

  private static final int SLOTS =
      Integer.highestOneBit(4 * Runtime.getRuntime().availableProcessors() - 1);

  private static final long WAIT_NANOS = 50_000;

  static final long[] ALL = new long[SLOTS * SIZE];

  private static final AtomicIntegerArray TAKEN = new AtomicIntegerArray(SLOTS);

  private LaneCells() {}

  /** Takes a free slot; the wanted one if it can, since that may still be in this core's cache. */
  static int take(int wanted) {
    for (int tries = 1; ; tries++) {
      int slot = (wanted + tries - 1) & (SLOTS - 1);
      if (TAKEN.compareAndSet(slot, 0, 1)) {
        return slot;
      } else if (tries % SLOTS == 0) {
        LockSupport.parkNanos(WAIT_NANOS);
      }
    }
  }

  static void giveBack(int slot) {
    TAKEN.set(slot, 0);
  }

  /** Where a slot starts in {@link #ALL}. The mask changes nothing, but shows the JIT the range. */
  static int start(int slot) {
    return (slot & (SLOTS - 1)) * SIZE;
  }
}
