package coppice.local.file;

import coppice.execution.Task;
import java.io.Serializable;
import java.util.List;

/** Runs a task with each of some items as a partition, on threads or on Spark. */
public interface Runner {
  <P extends Serializable, R extends Serializable> R run(List<P> items, Task<P, R> task);

  /** The number of chunks to cut a file of this size into. */
  int chunks(long bytes);
}
