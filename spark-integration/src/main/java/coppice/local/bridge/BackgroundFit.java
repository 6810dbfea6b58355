package coppice.local.bridge;

import coppice.model.RoundMetrics;
import coppice.training.RoundListener;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A fit on a thread of its own, so that Python or R can follow it and cancel it without a server
 * for callbacks.
 */
public final class BackgroundFit {
  private final Queue<List<Object>> events = new ConcurrentLinkedQueue<>();
  private final FutureTask<Object> fit;
  private final Thread thread;

  /**
   * Starts the work, which reports to the listener that it is given. The new thread inherits the
   * caller's job group and other local properties of Spark.
   */
  public BackgroundFit(Function<RoundListener, Object> work) {
    fit = new FutureTask<>(() -> work.apply(new Relay()));
    thread = new Thread(fit, "coppice-fit");
    thread.setDaemon(true);
    thread.start();
  }

  /** Whether the fit has ended, after waiting up to so many milliseconds for that. */
  public boolean waitFor(int millis) throws InterruptedException {
    thread.join(millis);
    return isDone();
  }

  public boolean isDone() {
    return !thread.isAlive();
  }

  /**
   * What happened since the last call: ["note", line], ["warn", line], ["search", line], or
   * ["round", metrics, last round].
   */
  public List<List<Object>> events() {
    return Stream.generate(events::poll).takeWhile(Objects::nonNull).toList();
  }

  /** {@link #events} as JSON, which crosses to Python in one call. */
  public String eventsAsJson() {
    return Json.of(events());
  }

  /** The model, or throws what the fit threw. */
  public Object result() throws Throwable {
    try {
      return fit.get();
    } catch (ExecutionException e) {
      throw Objects.requireNonNullElse(e.getCause(), e);
    }
  }

  /** Returns once the fit has ended and released what it held. */
  public void cancel() throws InterruptedException {
    thread.interrupt();
    thread.join();
  }

  private final class Relay implements RoundListener {
    @Override
    public boolean afterRound(RoundMetrics metrics, int lastRound) {
      return events.add(List.of("round", ModelFacts.row(metrics), lastRound));
    }

    @Override
    public void searching(String line) {
      events.add(List.of("search", line));
    }

    @Override
    public void note(String line) {
      events.add(List.of("note", line));
    }

    @Override
    public void warn(String line) {
      events.add(List.of("warn", line));
    }
  }
}
