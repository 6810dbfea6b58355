package coppice.simulation;

import coppice.fit.dataset.Piece;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.execution.Workers;
import coppice.fit.execution.WorkingState;
import coppice.simulation.Schedule.Event;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/** Executors on one thread, which run tasks and lose what they hold as a schedule says. */
final class SimulatedCluster {
  /** A partition of a data set. */
  record Address(int dataSet, int index) {}

  /** What one executor holds. */
  static final class Executor {
    final Map<Address, Shard> shards = new LinkedHashMap<>();
    final Map<Address, WorkingState> states = new LinkedHashMap<>();
    final Map<Address, List<Piece>> mapOutputs = new LinkedHashMap<>();
  }

  /** The end of the driver's process. */
  static final class DriverDied extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  final Schedule schedule;
  final List<Executor> executors = new ArrayList<>();

  /** Small enough at times for a level to take several jobs. */
  final Partitions.Memory memory;

  private final Map<Integer, Executor> homes = new HashMap<>();

  /** Attempts that go on after their job has ended. */
  private final List<Runnable> stragglers = new ArrayList<>();

  private final boolean mayRestart;
  private int dataSets;

  SimulatedCluster(Schedule schedule, boolean mayRestart) {
    this.schedule = schedule;
    this.mayRestart = mayRestart;
    List<Long> sizes = List.of(1L << 15, 1L << 18, 1L << 30, 1L << 30);
    memory = new Partitions.Memory(schedule.any(sizes), schedule.any(sizes));
    for (int count = 1 + schedule.below(4); count > 0; count--) {
      executors.add(new Executor());
    }
  }

  int newDataSet() {
    return dataSets++;
  }

  void betweenJobs() {
    if (mayRestart && schedule.strikes(Event.DRIVER_RESTARTS)) {
      throw new DriverDied();
    }
    dropOne(Event.STATE_DROPPED, schedule.any(executors).states);
    dropOne(Event.SHARD_DROPPED, schedule.any(executors).shards);
    dropOne(Event.MAP_OUTPUT_LOST, schedule.any(executors).mapOutputs);
    if (schedule.strikes(Event.EXECUTOR_LOST)) {
      loseAnExecutor();
    }
    if (schedule.strikes(Event.EXECUTOR_JOINS)) {
      executors.add(new Executor());
      homes.clear();
    }
  }

  private void dropOne(Event event, Map<Address, ?> held) {
    if (!held.isEmpty() && schedule.strikes(event)) {
      held.remove(schedule.any(List.copyOf(held.keySet())));
    }
  }

  private void loseAnExecutor() {
    Executor lost = executors.remove(schedule.below(executors.size()));
    homes.values().removeIf(lost::equals);
    if (executors.isEmpty()) {
      executors.add(new Executor());
    }
  }

  /** The result of one of a task's attempts. */
  <R> R runTask(Address key, BiFunction<Executor, TaskEnvironment, R> attempt) {
    if (!stragglers.isEmpty() && schedule.below(4) == 0) {
      stragglers.remove(schedule.below(stragglers.size())).run();
    }
    if (schedule.strikes(Event.EXECUTOR_LOST_IN_A_JOB)) {
      loseAnExecutor();
    }
    if (schedule.strikes(Event.TASK_RUNS_LATE)) {
      Executor executor = place(key);
      stragglers.add(() -> runLate(key, executor, attempt));
    }
    if (schedule.strikes(Event.TASK_FAILS)) {
      R unused = runOn(place(key), key, false, attempt);
    }
    R result = runOn(place(key), key, true, attempt);
    if (schedule.strikes(Event.TASK_RUNS_TWICE)) {
      R second = runOn(place(key), key, true, attempt);
      return schedule.any(List.of(result, second));
    }
    return result;
  }

  private <R> void runLate(
      Address key, Executor executor, BiFunction<Executor, TaskEnvironment, R> attempt) {
    try {
      R unused = runOn(executor, key, true, attempt);
    } catch (Broadcast.Destroyed gone) {
      // Spark ignores the failure of a task whose job has ended.
    }
  }

  private Executor place(Address key) {
    return schedule.strikes(Event.TASK_RUNS_ELSEWHERE)
        ? schedule.any(executors)
        : homes.computeIfAbsent(key.index(), index -> schedule.any(executors));
  }

  /** An attempt that fails has taken its state, and does not give it back. */
  private <R> R runOn(
      Executor executor,
      Address key,
      boolean succeeds,
      BiFunction<Executor, TaskEnvironment, R> attempt) {
    boolean roomy = schedule.below(4) > 0;
    return attempt.apply(
        executor,
        new TaskEnvironment() {
          @Override
          public Workers workers() {
            return Workers.SERIAL;
          }

          @Override
          public Optional<WorkingState> takeState() {
            return Optional.ofNullable(executor.states.remove(key));
          }

          @Override
          public boolean hasRoomFor(long bytes) {
            return roomy;
          }

          @Override
          public void keepState(WorkingState state) {
            if (succeeds) {
              executor.states.put(
                  key, schedule.strikes(Event.STATE_SPILLS) ? Wire.copy(state) : state);
            }
          }
        });
  }
}
