package coppice.fit.execution;

import java.io.Serializable;

/** Work on one partition, with results that merge to the same value in any order. */
public interface Task<P, R extends Serializable> extends Serializable {
  /** What a back end may assume of the results. */
  enum Result {
    /** One may be a part of the working state, so a back end that may run again merges a copy. */
    SUM,
    /** Nothing else refers to one, and it is worth merging before it is sent. */
    OWN_SUM,
    /** Nothing else refers to one, and merging makes them no smaller. */
    OWN_ROWS
  }

  /** What a person watching the job sees. */
  String name();

  default Result result() {
    return Result.SUM;
  }

  R run(P partition, TaskEnvironment environment);

  /** May change and return either argument. */
  R merge(R a, R b);

  /** Roughly the most bytes of one result, which decides how results travel. */
  long resultBytes();
}
