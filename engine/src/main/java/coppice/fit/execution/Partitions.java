package coppice.fit.execution;

import java.io.Serializable;
import java.util.List;

/** Data in immutable partitions of type P, wherever they live. */
public interface Partitions<P> extends AutoCloseable {
  /** Runs the task on every partition, perhaps more than once, and merges one result of each. */
  <R extends Serializable> R run(Task<P, R> task);

  /** Runs the task on every partition, and gives the answer for each slice. */
  <R extends Serializable, A extends Serializable> List<A> runBySlices(SlicedTask<P, R, A> task);

  /** The cheapest way for such trees to grow, as the back end is now. */
  TreeRoute route(TreeLoad load);

  /**
   * Whether there is one partition, in this JVM. A task then costs no more than its work, is never
   * serialized, and sees all the rows.
   */
  default boolean isSingleAndLocal() {
    return false;
  }

  Memory memory();

  /**
   * Drops every partition, with the copies that {@link #map} made, so that the next task finds them
   * all made from one new reading of their source.
   */
  void rebuild();

  /** Changed copies of the partitions, kept until they are closed. */
  Partitions<P> map(String name, Mapper<P> mapper);

  /** The same for a mapper that costs next to nothing, whose result need not be kept. */
  default Partitions<P> view(Mapper<P> mapper) {
    return map("view", mapper);
  }

  /** The most bytes of rows that one job may bring to the driver. */
  default long roomForSample(TreeLoad load) {
    return memory().driver();
  }

  /** The bytes that the working state of all fits may take, on all the partitions together. */
  default long roomForState() {
    return 2 * memory().task();
  }

  /** The most bytes that the slices of one task may have together. */
  default long roomForSlices() {
    return roomForState();
  }

  /** The tasks that can run at once. */
  default int slots() {
    return workers().count();
  }

  <T extends Serializable> Shared<T> share(T value);

  /** The threads for work on merged results. */
  Workers workers();

  /** Frees the partitions, their working state and what was shared. */
  @Override
  void close();

  /**
   * The bytes that results may take.
   *
   * @param task in one task, where it runs
   * @param driver where merged results are kept
   */
  record Memory(long task, long driver) {}

  /** Makes one partition from another. */
  interface Mapper<P> extends Serializable {
    P apply(P partition);
  }
}
