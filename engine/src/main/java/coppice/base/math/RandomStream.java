package coppice.base.math;

/** The kinds of random draw, each with a stream of its own under one seed. */
public enum RandomStream {
  ROWS,
  FEATURES,
  DROPPED_TREES,
  PAIRS,
  VALIDATION_ROWS,
  TUNING_ROWS,
  FOLDS,
  PROJECTIONS,
  CONFORMAL_ROWS,
  SPREAD_ROWS,
  SEARCH;

  public long seed(long fitSeed) {
    return Hash.of(fitSeed, Hash.of(name()));
  }
}
