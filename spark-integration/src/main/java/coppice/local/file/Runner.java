package coppice.local.file;

import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Works on files in parallel, on threads or on Spark. */
public interface Runner {
  /** Runs a task with each of some items as a partition. */
  <P extends Serializable, R extends Serializable> R run(List<P> items, Task<P, R> task);

  /** The number of chunks to cut a file of this size into. */
  int chunks(long bytes);

  /** Work on one item, which is sent to where it is done. Both must be serialisable. */
  interface Work<P, R> extends Serializable {
    R on(P item);
  }

  /** The result for each item, in their order. One takes about {@code resultBytes} at most. */
  default <P, R> List<R> map(String name, List<P> items, long resultBytes, Work<P, R> work) {
    record Item<P>(int index, P value) implements Serializable {}
    record Mapping<P, R>(String name, long resultBytes, Work<P, R> work)
        implements Task<Item<P>, TreeMap<Integer, R>> {
      @Override
      public TreeMap<Integer, R> run(Item<P> item, TaskEnvironment environment) {
        return new TreeMap<>(Map.of(item.index, work.on(item.value)));
      }

      @Override
      public TreeMap<Integer, R> merge(TreeMap<Integer, R> a, TreeMap<Integer, R> b) {
        a.putAll(b);
        return a;
      }
    }
    List<Item<P>> numbered =
        IntStream.range(0, items.size()).mapToObj(i -> new Item<>(i, items.get(i))).toList();
    return items.isEmpty()
        ? List.of()
        : List.copyOf(run(numbered, new Mapping<>(name, resultBytes, work)).values());
  }
}
