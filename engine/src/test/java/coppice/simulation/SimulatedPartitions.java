package coppice.simulation;

import coppice.fit.execution.Partitions;
import coppice.fit.execution.Shared;
import coppice.fit.execution.SlicedTask;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.execution.TreeLoad;
import coppice.fit.execution.TreeRoute;
import coppice.fit.execution.Workers;
import coppice.simulation.SimulatedCluster.Address;
import coppice.simulation.SimulatedCluster.Executor;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/** Jobs on a simulated cluster. Tasks run in any order, and results merge in any tree. */
abstract class SimulatedPartitions<P> implements Partitions<P> {
  final SimulatedCluster cluster;
  private final boolean slices;
  private final boolean samples;
  private final int sliceSet;
  private final List<Shared<?>> shared = new ArrayList<>();

  /**
   * The partitions as one job finds them.
   *
   * @param partition gives the partition with an index on an executor
   */
  record Job<P>(int dataSet, int count, BiFunction<Integer, Executor, P> partition) {}

  SimulatedPartitions(SimulatedCluster cluster) {
    this.cluster = cluster;
    this.slices = cluster.schedule.below(3) == 0;
    this.samples = cluster.schedule.below(2) == 0;
    this.sliceSet = cluster.newDataSet();
  }

  abstract Job<P> startJob();

  @Override
  public final <R extends Serializable> R run(Task<P, R> task) {
    Task<P, R> sent = Wire.copy(task);
    return merge(
        runTasks((partition, environment) -> Wire.copy(sent.run(partition, environment))),
        task::merge);
  }

  @Override
  public final <R extends Serializable, A extends Serializable> List<A> runBySlices(
      SlicedTask<P, R, A> task) {
    SlicedTask<P, R, A> sent = Wire.copy(task);
    List<List<R>> results =
        runTasks(
            (partition, environment) ->
                sent.cut(sent.run(partition, environment)).stream().map(Wire::copy).toList());
    List<A> answers = new ArrayList<>();
    for (int s = 0; s < task.slices(); s++) {
      int slice = s;
      List<R> parts = results.stream().map(all -> all.get(slice)).toList();
      answers.add(
          cluster.runTask(
              new Address(sliceSet, slice),
              (executor, environment) ->
                  Wire.copy(
                      sent.finish(
                          slice,
                          merge(parts.stream().map(Wire::copy).toList(), sent::merge),
                          environment))));
    }
    return answers;
  }

  private <R> List<R> runTasks(BiFunction<P, TaskEnvironment, R> work) {
    cluster.betweenJobs();
    Job<P> job = startJob();
    List<R> results = new ArrayList<>();
    for (int index : cluster.schedule.shuffled(IntStream.range(0, job.count()).boxed().toList())) {
      results.add(
          cluster.runTask(
              new Address(job.dataSet(), index),
              (executor, environment) ->
                  work.apply(job.partition().apply(index, executor), environment)));
    }
    return results;
  }

  private <R> R merge(List<R> results, BinaryOperator<R> merge) {
    List<R> left = new ArrayList<>(results);
    while (left.size() > 1) {
      R first = left.remove(cluster.schedule.below(left.size()));
      left.add(merge.apply(first, left.remove(cluster.schedule.below(left.size()))));
    }
    return left.get(0);
  }

  @Override
  public final TreeRoute route(TreeLoad load) {
    Schedule schedule = cluster.schedule;
    boolean sample = samples && load.sampleBytes() > 0 && schedule.below(8) > 0;
    return new TreeRoute(
        sample ? schedule.any(List.of(1L, 1L << 30)) : 0,
        schedule.below(4) == 0,
        slices && schedule.below(8) > 0 ? 1 + schedule.below(4) : 0,
        schedule.below(4) > 0);
  }

  @Override
  public final Memory memory() {
    return cluster.memory;
  }

  @Override
  public final <T extends Serializable> Shared<T> share(T value) {
    Shared<T> handle = Broadcast.of(value);
    shared.add(handle);
    return handle;
  }

  @Override
  public final Workers workers() {
    return Workers.SERIAL;
  }

  @Override
  public final void close() {
    shared.forEach(Shared::close);
  }
}
