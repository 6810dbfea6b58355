package coppice.storage;

import coppice.error.BadInputException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.CancellationException;

/** Repeats an operation on a file system through a passing error, such as an object store's 503. */
public final class Retries {
  /** Two seconds in all. Hadoop's clients have already waited in their own ways. */
  private static final long[] PAUSE_MILLIS = {100, 400, 1500};

  private Retries() {}

  /** Something that is safe to do twice. */
  public interface Operation<T> {
    T run() throws IOException;
  }

  /**
   * The operation's result, or its last failure. Some stores' clients throw unchecked exceptions,
   * which come out as an {@link IOException} too.
   */
  public static <T> T of(Operation<T> operation) throws IOException {
    for (int attempt = 0; ; attempt++) {
      try {
        return operation.run();
      } catch (BadInputException | CancellationException e) {
        throw e;
      } catch (IOException | RuntimeException e) {
        if (Thread.currentThread().isInterrupted() || comesFromAnInterrupt(e)) {
          throw interrupted();
        }
        if (attempt == PAUSE_MILLIS.length || Storage.isLasting(e)) {
          throw e instanceof IOException failure ? failure : new IOException(e.getMessage(), e);
        }
        pause(PAUSE_MILLIS[attempt]);
      }
    }
  }

  /** A client that wraps an interrupt may have cleared the thread's flag. */
  private static boolean comesFromAnInterrupt(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      // The subclasses of InterruptedIOException are timeouts.
      if (cause instanceof InterruptedException
          || cause.getClass() == InterruptedIOException.class) {
        return true;
      }
    }
    return false;
  }

  private static void pause(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  private static CancellationException interrupted() {
    Thread.currentThread().interrupt();
    return new CancellationException("the fit was interrupted");
  }
}
