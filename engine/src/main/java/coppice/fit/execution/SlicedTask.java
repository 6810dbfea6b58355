package coppice.fit.execution;

import java.io.Serializable;
import java.util.List;

/**
 * A task whose merged result is too large for one place: it is cut into slices, and each slice is
 * merged and reduced to a small answer somewhere else. {@link #merge} takes whole results, or the
 * same slice of two.
 */
public interface SlicedTask<P, R extends Serializable, A extends Serializable> extends Task<P, R> {
  int slices();

  /** Spends a whole result. */
  List<R> cut(R whole);

  /**
   * {@code environment} is the slice's own: it may find what the same slice of an earlier task
   * kept.
   */
  A finish(int slice, R merged, TaskEnvironment environment);
}
