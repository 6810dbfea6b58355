package coppice.spark.rdd;

import coppice.fit.execution.Partitions;
import coppice.fit.execution.Task;
import coppice.spark.rdd.JobSource.Visit;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;

/**
 * The elements of an RDD, one in each of its partitions, which every job computes afresh.
 *
 * @param rdd gives the RDD as it is at the time of a job
 */
record UnstoredSource<P>(Supplier<RDD<P>> rdd) implements JobSource<P> {
  @Override
  public int count() {
    return rdd.get().getNumPartitions();
  }

  @Override
  public @Nullable ShardStore store() {
    return null;
  }

  @Override
  public List<Executor> slots() {
    return List.of();
  }

  @Override
  public <T> T run(Task.Result results, Function<RDD<Visit<P>>, T> job) {
    return job.apply(
        ScalaBridge.mapPartitions(rdd.get(), UnstoredSource::visits, ScalaBridge.tag(Visit.class)));
  }

  private static <P> Iterator<Visit<P>> visits(Iterator<P> partitions) {
    return Iterators.map(partitions, partition -> new Visit<>(() -> partition, null, 0));
  }

  @Override
  public void rebuild() {
    // Nothing is kept.
  }

  @Override
  public JobSource<P> map(String name, Partitions.Mapper<P> mapper) {
    return new UnstoredSource<>(
        () ->
            ScalaBridge.<P, P>mapPartitions(
                rdd.get(),
                partitions -> Iterators.map(partitions, mapper::apply),
                ScalaBridge.tag(Object.class)));
  }

  @Override
  public void close() {
    // Nothing is kept.
  }
}
