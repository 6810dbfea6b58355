package coppice.fit.shardstate;

import coppice.fit.execution.Workers;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A parallel loop in which each thread adds to a list of totals of its own. */
public final class ThreadTotals {
  /** The body of such a loop. */
  public interface Body<T> {
    void run(int item, int worker, List<T> totals);
  }

  private ThreadTotals() {}

  /** The threads' lists, merged element by element. */
  public static <T> List<T> over(
      int items, Workers workers, Supplier<List<T>> empty, BiConsumer<T, T> merge, Body<T> body) {
    List<List<T>> byWorker = Stream.generate(empty).limit(workers.available()).toList();
    workers.forEach(items, (item, worker) -> body.run(item, worker, byWorker.get(worker)));
    for (List<T> totals : byWorker.subList(1, byWorker.size())) {
      RoundStatistics.mergeEach(byWorker.get(0), totals, merge);
    }
    return byWorker.get(0);
  }
}
