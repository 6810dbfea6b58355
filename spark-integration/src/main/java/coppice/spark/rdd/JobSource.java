package coppice.spark.rdd;

import coppice.fit.execution.Partitions;
import coppice.fit.execution.Task;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;

/**
 * Gives each job an RDD over some partitions. A task may get several of them, one after another.
 */
interface JobSource<P> {
  /**
   * A task's turn with one partition.
   *
   * @param partition may throw a user's mistake
   * @param store where the partition's working state is kept, if it is
   * @param index the partition's number in the store
   */
  record Visit<P>(Supplier<P> partition, @Nullable ShardStore store, int index) {}

  /** The number of partitions, which may differ from one job to the next. */
  int count();

  /** Where the partitions' state is kept now, if it is. Indices from the count on are free. */
  @Nullable ShardStore store();

  /** For each free slot its executor, in an order that lasts while they do; or none. */
  List<Executor> slots();

  /** {@code results} are those of the job's tasks. */
  <T> T run(Task.Result results, Function<RDD<Visit<P>>, T> job);

  /** As {@link Partitions#rebuild}. */
  void rebuild();

  /** As {@link Partitions#map}. */
  JobSource<P> map(String name, Partitions.Mapper<P> mapper);

  void close();
}
