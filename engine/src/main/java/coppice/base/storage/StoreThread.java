package coppice.base.storage;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * An operation on a store, on a thread of its own. A store's client may try again for many minutes
 * before it fails, which its caller need not wait for.
 */
public final class StoreThread<T> {
  private final Future<T> result;

  private StoreThread(Future<T> result) {
    this.result = result;
  }

  /** Repeats an operation through a passing error, for two seconds in all. */
  public static <T> T retrying(Callable<T> operation) throws IOException, InterruptedException {
    for (long pause = 100; ; pause *= 4) {
      try {
        return operation.call();
      } catch (Exception e) { // Some stores' clients throw unchecked exceptions.
        if (pause > 1600 || Storage.isLasting(e)) {
          throw e instanceof IOException failure ? failure : new IOException(e.getMessage(), e);
        }
      }
      Thread.sleep(pause);
    }
  }

  public static <T> StoreThread<T> start(Callable<T> operation) {
    FutureTask<T> task = new FutureTask<>(operation);
    Thread thread = new Thread(task, "coppice-store");
    thread.setDaemon(true);
    thread.start();
    return new StoreThread<>(task);
  }

  /** The operation's result. One that has none in time is interrupted, and counts as failed. */
  public T await(Duration patience) throws IOException {
    try {
      return result.get(patience.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      throw new IOException("no answer in " + patience.toSeconds() + " seconds", e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof IOException own ? own : new IOException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the fit was interrupted");
    } finally {
      result.cancel(true);
    }
  }
}
