package coppice.data;

import coppice.seam.Site;
import coppice.seam.Workers;
import coppice.seam.WorkingState;
import java.util.Optional;

/**
 * A site that hands a task only the state that was built on the very rows that the task has.
 *
 * <p>Working state goes by a row's position. A shard that is made again holds the same rows, but in
 * the order in which its pieces happened to arrive, and the old state may have outlived it.
 *
 * @param layout that of the task's shard; see {@link Shard}
 */
record ShardSite(Site site, long layout) implements Site {
  private record Tied(WorkingState state, long layout) implements WorkingState {
    @Override
    public long bytes() {
      return state.bytes();
    }
  }

  @Override
  public Workers workers() {
    return site.workers();
  }

  @Override
  public Optional<WorkingState> takeState() {
    return site.takeState()
        .map(Tied.class::cast)
        .filter(kept -> kept.layout() == layout)
        .map(Tied::state);
  }

  @Override
  public boolean hasRoomFor(long bytes) {
    return site.hasRoomFor(bytes);
  }

  @Override
  public void keepState(WorkingState state) {
    site.keepState(new Tied(state, layout));
  }
}
