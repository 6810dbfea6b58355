package coppice.fit.protocol;

import static java.util.Objects.requireNonNull;

import coppice.fit.dataset.Shard;
import coppice.fit.execution.Shared;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.shardstate.ActiveShard;
import coppice.fit.shardstate.CacheBudget;
import coppice.fit.shardstate.Change;
import coppice.fit.shardstate.ShardState;
import coppice.fit.shardstate.TaskSetup;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a task carries to bring a shard's state from the stamp {@code from} to the stamp {@code to}.
 *
 * @param from 0 if the changes need no earlier state
 * @param history changes that reach {@code to} from nothing; sent only after a shard was found
 *     stale
 */
record StateUpdate(
    Shared<TaskSetup> setup,
    long from,
    long to,
    Shared<ArrayList<Change>> changes,
    @Nullable Shared<ArrayList<Change>> history)
    implements Serializable {

  /**
   * Updates the state and asks it something, or gives nothing if the state is stale and there is no
   * history. The state is taken out of the environment meanwhile, so a task that fails leaves none
   * behind, and two attempts never share one.
   */
  <R> Optional<R> run(Shard shard, TaskEnvironment environment, Function<ActiveShard, R> read) {
    Optional<ShardState> found = environment.takeState().map(ShardState.class::cast);
    long stamp = found.map(state -> state.stamp).orElse(-1L);
    boolean inStep = from == 0 || stamp == from || stamp == to;
    if (!inStep && history == null) {
      return Optional.empty();
    }
    TaskSetup fit = setup.get();
    ShardState state =
        found
            .filter(kept -> stamp == from || stamp == to)
            .orElseGet(() -> new ShardState(shard, fit, CacheBudget.at(environment, shard, fit)));
    ActiveShard active = new ActiveShard(fit, shard, state, environment.workers());
    if (stamp != to) {
      (inStep ? changes : requireNonNull(history)).get().forEach(change -> change.apply(active));
      state.stamp = to;
    }
    R answer = read.apply(active);
    active.catchUp();
    environment.keepState(state);
    return Optional.of(answer);
  }
}
