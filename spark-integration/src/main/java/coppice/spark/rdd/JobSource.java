package coppice.spark.rdd;

import coppice.seam.Partitions;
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

  <T> T run(Function<RDD<Visit<P>>, T> job);

  /** As {@link Partitions#rebuild}. */
  void rebuild();

  /** As {@link Partitions#map}. */
  JobSource<P> map(String name, Partitions.Mapper<P> mapper);

  void close();
}
