package coppice.simulation;

/** A safeguard that the simulated back end undoes, to show that the simulation notices. */
enum Sabotage {
  NONE,
  /** Working state is matched to a shard whatever the order of the shard's rows. */
  STATE_MEETS_ANY_ROWS,
  /** Rows that need no keys go to shards by their position in their part. */
  ROUTE_BY_POSITION
}
