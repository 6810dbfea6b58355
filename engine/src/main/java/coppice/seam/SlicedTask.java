package coppice.seam;

import java.io.Serializable;
import java.util.function.IntFunction;

/**
 * A task whose merged result is too large for one place: it is cut into slices, and each slice is
 * merged and reduced to a small answer somewhere else.
 */
public interface SlicedTask<P, R extends Serializable, A extends Serializable>
    extends Serializable {
  String name();

  int slices();

  /** The partition's result by slice; each is asked for once, so it can be cut on demand. */
  IntFunction<R> run(P partition, Site site);

  /** May change and return either argument. */
  R merge(R a, R b);

  A finish(int slice, R merged);
}
