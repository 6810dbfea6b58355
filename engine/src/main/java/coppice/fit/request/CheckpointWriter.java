package coppice.fit.request;

import coppice.base.storage.Storage;
import coppice.base.storage.StoreThread;
import coppice.training.RoundListener;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Writes checkpoints while the fit goes on. If the store falls behind, only the newest two wait for
 * it. The listener hears of failures on the fit's own thread.
 */
public final class CheckpointWriter implements AutoCloseable {
  private static final int KEPT = 2;
  private static final Duration SLOW = Duration.ofSeconds(30);
  private static final Duration LAST_WAIT = Duration.ofSeconds(5);

  private final String folder;
  private final RoundListener listener;
  private final Deque<Callable<?>> waiting = new ArrayDeque<>();
  private final Queue<IOException> failures = new ConcurrentLinkedQueue<>();

  /** Null while nothing is being written. */
  private @Nullable StoreThread<Boolean> writing;

  /** When the write that is under way began, by {@link System#nanoTime}. */
  private long since;

  CheckpointWriter(String folder, RoundListener listener) {
    this.folder = folder;
    this.listener = listener;
  }

  public void add(Callable<?> write) {
    synchronized (this) {
      if (waiting.size() == KEPT) {
        waiting.remove();
      }
      waiting.add(write);
      if (writing == null) {
        since = System.nanoTime();
        writing = StoreThread.start(this::drain);
      } else if (System.nanoTime() - since > SLOW.toNanos()) {
        since = System.nanoTime();
        failures.add(new IOException("no answer in " + SLOW.toSeconds() + " seconds"));
      }
    }
    report();
  }

  private boolean drain() throws InterruptedException {
    for (Callable<?> write = next(); write != null; write = next()) {
      try {
        StoreThread.retrying(write);
      } catch (IOException e) {
        failures.add(e);
      }
    }
    return true;
  }

  private synchronized @Nullable Callable<?> next() {
    since = System.nanoTime();
    writing = waiting.isEmpty() ? null : writing;
    return waiting.poll();
  }

  private void report() {
    for (IOException failure = failures.poll(); failure != null; failure = failures.poll()) {
      listener.warn(
          Storage.failure("write a checkpoint to", folder, failure).getMessage()
              + "; the fit goes on");
    }
  }

  /** Gives the last writes a moment, also after a fit that was interrupted, and then drops them. */
  @Override
  public void close() {
    StoreThread<Boolean> last;
    synchronized (this) {
      last = writing;
    }
    boolean interrupted = Thread.interrupted();
    try {
      if (last != null) {
        last.await(LAST_WAIT);
      }
    } catch (IOException e) {
      failures.add(e);
    } finally {
      synchronized (this) {
        waiting.clear();
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    report();
  }
}
