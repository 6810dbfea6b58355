package coppice.fit.linear;

import coppice.fit.dataset.Shard;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import java.io.Serializable;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;

/** One job over the blocks of a linear fit. Each thread adds to a result of its own. */
interface Pass<R extends Serializable> extends Task<Shard, R> {
  R empty();

  /** Runs {@code work} on each of some blocks, by its index. */
  default R overBlocks(int blocks, TaskEnvironment environment, ObjIntConsumer<R> work) {
    List<R> byWorker = Stream.generate(this::empty).limit(environment.workers().count()).toList();
    environment.workers().forEach(blocks, (b, worker) -> work.accept(byWorker.get(worker), b));
    return byWorker.stream().reduce(this::merge).orElseThrow();
  }
}
