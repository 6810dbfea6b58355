package coppice.fit.dataset;

import coppice.fit.execution.TaskEnvironment;
import coppice.fit.execution.Workers;
import coppice.fit.execution.WorkingState;
import java.util.Optional;

/**
 * An environment that hands a task only the state that was built on the very rows that the task
 * has.
 *
 * <p>Working state goes by a row's position. A shard that is made again holds the same rows, but in
 * the order in which its pieces happened to arrive, and the old state may have outlived it.
 *
 * @param layout that of the task's shard; see {@link Shard}
 */
record ShardEnvironment(TaskEnvironment environment, long layout) implements TaskEnvironment {
  private record Tied(WorkingState state, long layout) implements WorkingState {
    @Override
    public long bytes() {
      return state.bytes();
    }
  }

  @Override
  public Workers workers() {
    return environment.workers();
  }

  @Override
  public Optional<WorkingState> takeState() {
    return environment
        .takeState()
        .map(Tied.class::cast)
        .filter(kept -> kept.layout() == layout)
        .map(Tied::state);
  }

  @Override
  public boolean hasRoomFor(long bytes) {
    return environment.hasRoomFor(bytes);
  }

  @Override
  public void keepState(WorkingState state) {
    environment.keepState(new Tied(state, layout));
  }
}
