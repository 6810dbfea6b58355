package coppice.seam;

import java.io.Serializable;

/** Work on one partition, with results that merge to the same value in any order. */
public interface Task<P, R extends Serializable> extends Serializable {
  /** What a person watching the job sees. */
  String name();

  /**
   * The result may be a part of the working state. A back end that may run the task again must
   * therefore merge a copy.
   */
  R run(P partition, Site site);

  /** May change and return either argument. */
  R merge(R a, R b);

  /** Roughly the most bytes of one result, which decides how results travel. */
  long resultBytes();
}
