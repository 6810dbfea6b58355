package coppice.spark.python;

import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.spark.stage.StageLog;
import coppice.training.RoundListener;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.sql.Dataset;

/**
 * A fit on a thread of its own, so that Python can follow it and cancel it without a server for
 * callbacks.
 */
public final class BackgroundFit {
  private final Queue<List<Object>> events = new ConcurrentLinkedQueue<>();
  private final FutureTask<Object> fit;
  private final Thread thread;

  /** Starts it, with the calling thread's job group and other local properties. */
  public BackgroundFit(Estimator<?> estimator, Dataset<?> frame) {
    fit = new FutureTask<>(() -> StageLog.following(new Relay(), () -> estimator.fit(frame)));
    thread = new Thread(fit, "coppice-fit");
    thread.setDaemon(true);
    thread.start();
  }

  public boolean isDone() {
    return !thread.isAlive();
  }

  /**
   * What happened since the last call: ["note", line], ["warn", line], or ["round", metrics, last
   * round].
   */
  public List<List<Object>> events() {
    return new ArrayList<>(Stream.generate(events::poll).takeWhile(Objects::nonNull).toList());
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

  /** A row for each round, as pandas takes them. */
  public static List<Map<String, Object>> history(Model model) {
    return new ArrayList<>(model.summary().history().stream().map(BackgroundFit::flat).toList());
  }

  private static Map<String, Object> flat(RoundMetrics metrics) {
    Map<String, Object> row = new LinkedHashMap<>(Map.of("round", metrics.round()));
    metrics.training().forEach((name, value) -> row.put("train-" + name, value));
    metrics.validation().forEach((name, value) -> row.put("valid-" + name, value));
    return row;
  }

  private final class Relay implements RoundListener {
    @Override
    public boolean afterRound(RoundMetrics metrics, int lastRound) {
      return events.add(List.of("round", flat(metrics), lastRound));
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
