package coppice.fit.execution;

import java.io.Serializable;

/** A task that runs another, and whose results travel as that one's do. */
public interface Wrapper<P, R extends Serializable> extends Task<P, R> {
  Task<P, ?> task();

  @Override
  default String name() {
    return task().name();
  }

  @Override
  default Result result() {
    return task().result();
  }

  @Override
  default long resultBytes() {
    return task().resultBytes();
  }
}
