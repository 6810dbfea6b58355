package coppice.fit.execution;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The tasks of several {@link Views}, one after another on each partition.
 *
 * @param open the slots whose state is still wanted
 */
record SharedJob<P>(List<Item<P, Serializable>> items, Set<Long> open)
    implements Task<P, Serializable[]> {
  record Item<P, R extends Serializable>(Task<P, R> task, long slot, Partitions.Mapper<P> view)
      implements Serializable {}

  @Override
  public String name() {
    return items.get(0).task.name()
        + (items.size() == 1 ? "" : ", and " + (items.size() - 1) + " more");
  }

  @Override
  public Result result() {
    return items.stream()
        .map(own -> own.task.result())
        .max(Comparator.naturalOrder())
        .orElseThrow();
  }

  @Override
  public Serializable[] run(P partition, TaskEnvironment environment) {
    Slots slots = new Slots(environment, open, items.size());
    Serializable[] results = new Serializable[items.size()];
    for (int i = 0; i < results.length; i++) {
      Item<P, Serializable> item = items.get(i);
      Serializable own = item.task.run(item.view.apply(partition), slots.of(item.slot));
      // A sum may be a part of the state, which the back end would then change.
      results[i] =
          item.task.result() == result() ? own : Serial.<Serializable>read(Serial.bytes(own));
    }
    slots.keep();
    return results;
  }

  @Override
  public Serializable[] merge(Serializable[] a, Serializable[] b) {
    Serializable[] merged = new Serializable[a.length];
    Arrays.setAll(merged, i -> items.get(i).task.merge(a[i], b[i]));
    return merged;
  }

  @Override
  public long resultBytes() {
    return items.stream().mapToLong(own -> own.task.resultBytes()).sum();
  }

  /** One view's task by slices, which is large enough for a job of its own. */
  record Sliced<P, R extends Serializable, A extends Serializable>(
      SlicedTask<P, R, A> task, long slot, Partitions.Mapper<P> view, Set<Long> open)
      implements SlicedTask<P, R, A>, Wrapper<P, R> {

    @Override
    public int slices() {
      return task.slices();
    }

    @Override
    public List<R> cut(R whole) {
      return task.cut(whole);
    }

    @Override
    public R merge(R a, R b) {
      return task.merge(a, b);
    }

    @Override
    public R run(P partition, TaskEnvironment environment) {
      return inSlot(environment, own -> task.run(view.apply(partition), own));
    }

    @Override
    public A finish(int slice, R merged, TaskEnvironment environment) {
      return inSlot(environment, own -> task.finish(slice, merged, own));
    }

    private <T> T inSlot(TaskEnvironment environment, Function<TaskEnvironment, T> work) {
      Slots slots = new Slots(environment, open, 1);
      T result = work.apply(slots.of(slot));
      slots.keep();
      return result;
    }
  }

  private record States(Map<Long, WorkingState> bySlot) implements WorkingState {
    @Override
    public long bytes() {
      return bySlot.values().stream().mapToLong(WorkingState::bytes).sum();
    }
  }

  /** Takes the partition's state when a task first wants its slot. */
  private static final class Slots {
    private final TaskEnvironment environment;
    private final Set<Long> open;
    private final int tasks;
    private @Nullable Map<Long, WorkingState> states;

    Slots(TaskEnvironment environment, Set<Long> open, int tasks) {
      this.environment = environment;
      this.open = open;
      this.tasks = tasks;
    }

    private Map<Long, WorkingState> states() {
      if (states == null) {
        states =
            environment.takeState().map(found -> ((States) found).bySlot).orElseGet(HashMap::new);
        states.keySet().retainAll(open);
      }
      return states;
    }

    void keep() {
      if (states != null && !states.isEmpty()) {
        environment.keepState(new States(states));
      }
    }

    TaskEnvironment of(long slot) {
      return new TaskEnvironment() {
        @Override
        public Workers workers() {
          return environment.workers();
        }

        @Override
        public Optional<WorkingState> takeState() {
          return Optional.ofNullable(states().remove(slot));
        }

        @Override
        public boolean hasRoomFor(long bytes) {
          return environment.hasRoomFor(tasks * bytes);
        }

        @Override
        public void keepState(WorkingState state) {
          states().put(slot, state);
        }
      };
    }
  }
}
