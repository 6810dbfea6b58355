package coppice.local.bridge;

import coppice.model.RoundMetrics;
import coppice.training.RoundListener;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A fit on a thread of its own, so that Python or R can follow it and cancel it without a server
 * for callbacks.
 */
public final class BackgroundFit {
  private final Queue<List<Object>> events = new ConcurrentLinkedQueue<>();

  /** Has a permit once there is a question, or the fit has ended. */
  private final Semaphore attention = new Semaphore(0);

  private final BlockingQueue<Object> answers = new LinkedBlockingQueue<>();
  private final FutureTask<Object> fit;
  private final Thread thread;

  /**
   * Starts the work, which reports to the listener that it is given. The new thread inherits the
   * caller's job group and other local properties of Spark.
   */
  public BackgroundFit(boolean asksEachRound, Function<Relay, Object> work) {
    fit = new FutureTask<>(() -> work.apply(new Relay(asksEachRound)));
    thread =
        new Thread(
            () -> {
              fit.run();
              attention.release();
            },
            "coppice-fit");
    thread.setDaemon(true);
    thread.start();
  }

  /** Whether the fit has ended, after waiting up to so many milliseconds for that or a question. */
  public boolean waitFor(int millis) throws InterruptedException {
    if (attention.tryAcquire(millis, TimeUnit.MILLISECONDS) && fit.isDone()) {
      thread.join();
    }
    return isDone();
  }

  public boolean isDone() {
    return !thread.isAlive();
  }

  /**
   * What happened since the last call: ["note", line], ["warn", line], ["search", line], ["round",
   * metrics, last round], ["tell", topic, ...], or last of all ["ask", topic, ...], for which the
   * fit waits.
   */
  public List<List<Object>> events() {
    return Stream.generate(events::poll).takeWhile(Objects::nonNull).toList();
  }

  /** {@link #events} as JSON, which crosses to Python in one call. */
  public String eventsAsJson() {
    return Json.of(events());
  }

  /** Answers the question that is open. To the topic "round", that is whether to go on. */
  public void answer(Object answer) {
    answers.add(answer);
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

  /** The fit's end of the line. */
  public final class Relay implements RoundListener {
    private final boolean asksEachRound;

    private Relay(boolean asksEachRound) {
      this.asksEachRound = asksEachRound;
    }

    /** As {@link #ask}, where no answer is needed. */
    void tell(Object... news) {
      events.add(Stream.concat(Stream.of("tell"), Stream.of(news)).toList());
    }

    /** Waits for the follower's answer. */
    synchronized Object ask(Object... question) {
      events.add(Stream.concat(Stream.of("ask"), Stream.of(question)).toList());
      attention.release();
      try {
        return answers.take();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException("the fit was interrupted");
      }
    }

    @Override
    public boolean afterRound(RoundMetrics metrics, int lastRound) {
      Map<String, ?> row = ModelFacts.row(metrics);
      events.add(List.of("round", row, lastRound));
      return !asksEachRound || (Boolean) ask("round", row, lastRound);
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
