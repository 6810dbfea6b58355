package coppice.fit.execution;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A parallel loop on a fixed set of threads, for one calling thread.
 *
 * <p>A tree needs some twenty loops of a millisecond or less, so waking a thread must cost nothing:
 * the caller works too and never waits for a helper to start, and helpers spin briefly before they
 * sleep. A spinning helper yields its core, so that the JIT's compilers run between its items and
 * not in the middle of one, for which the caller would have to wait. A loop that starts inside
 * another runs on the thread that starts it, as worker 0.
 */
public final class Workers implements AutoCloseable {
  /** Runs every loop on the calling thread. */
  public static final Workers SERIAL = new Workers(1);

  private static final long SPIN_NANOS = 200_000;

  /** The body of a loop. */
  public interface Body {
    /**
     * No two items of a loop run at once with the same {@code worker}, which is less than {@link
     * #count}.
     */
    void run(int item, int worker);
  }

  private final Thread[] helpers;
  private volatile @Nullable Loop current;
  private volatile boolean closed;

  /** With {@code threads} 0, one for each core. */
  public Workers(int threads) {
    helpers = new Thread[(threads == 0 ? Runtime.getRuntime().availableProcessors() : threads) - 1];
    for (int i = 0; i < helpers.length; i++) {
      int worker = i + 1;
      helpers[i] = new Thread(() -> help(worker), "coppice-worker-" + worker);
      helpers[i].setDaemon(true);
      helpers[i].start();
    }
  }

  public int count() {
    return helpers.length + 1;
  }

  /** The threads that a loop would get if it started now: one, if it is inside another loop. */
  public int available() {
    return current == null ? count() : 1;
  }

  /** Runs the items 0 to {@code items - 1}. If some fail, throws what the first of them threw. */
  public void forEach(int items, Body body) {
    if (items <= 1 || available() == 1) {
      for (int item = 0; item < items; item++) {
        body.run(item, 0);
      }
      return;
    }
    Loop loop = new Loop(items, body);
    current = loop;
    for (int i = 0; i < Math.min(helpers.length, items - 1); i++) {
      LockSupport.unpark(helpers[i]);
    }
    loop.work(0);
    for (long start = System.nanoTime(); loop.unfinished.get() > 0; ) {
      pause(start, Thread::onSpinWait);
    }
    current = null;
    loop.rethrow();
  }

  private void help(int worker) {
    long idleSince = System.nanoTime();
    while (!closed) {
      Loop loop = current;
      if (loop != null && loop.next.get() < loop.items) {
        loop.work(worker);
        idleSince = System.nanoTime();
      } else {
        pause(idleSince, Thread::yield);
      }
    }
  }

  private static void pause(long since, Runnable briefly) {
    if (System.nanoTime() - since < SPIN_NANOS) {
      briefly.run();
    } else {
      LockSupport.park();
    }
  }

  /** Ends the threads and waits for them. */
  @Override
  public void close() {
    closed = true;
    boolean interrupted = Thread.interrupted();
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
      while (helper.isAlive()) {
        try {
          helper.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static final class Loop {
    final int items;
    final AtomicInteger next = new AtomicInteger();
    final AtomicInteger unfinished;
    private final Body body;
    private final Thread caller = Thread.currentThread();
    private volatile int firstFailed = Integer.MAX_VALUE;
    private @Nullable Throwable failure;

    Loop(int items, Body body) {
      this.items = items;
      this.body = body;
      this.unfinished = new AtomicInteger(items);
    }

    void work(int worker) {
      for (int item = next.getAndIncrement(); item < items; item = next.getAndIncrement()) {
        try {
          if (item < firstFailed) {
            body.run(item, worker);
          }
        } catch (Throwable t) {
          fail(item, t);
        }
        if (unfinished.decrementAndGet() == 0 && worker != 0) {
          LockSupport.unpark(caller);
        }
      }
    }

    private synchronized void fail(int item, Throwable thrown) {
      if (item < firstFailed) {
        firstFailed = item;
        failure = thrown;
      }
    }

    synchronized void rethrow() {
      if (failure instanceof RuntimeException e) {
        throw e;
      } else if (failure instanceof Error e) {
        throw e;
      } else if (failure != null) {
        throw new IllegalStateException(failure);
      }
    }
  }
}
