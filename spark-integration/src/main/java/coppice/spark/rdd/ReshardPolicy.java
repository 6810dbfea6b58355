package coppice.spark.rdd;

/**
 * Decides when the shards no longer suit the cluster, and into how many to split each bucket of the
 * shuffle. Splitting rebuilds every shard and its state, so it waits for a lasting reason, and is
 * never undone.
 */
final class ReshardPolicy {
  /** Each split reads its whole bucket. */
  private static final int MOST_SPLITS = 16;

  /** About half a tree. */
  private static final int IDLE_JOBS = 4;

  /** A job may take this many times as long as with perfectly even tasks. */
  private static final double FAIR_STRETCH = 1.2;

  /** A rebuild costs about this share of the work so far, most of it to apply the trees again. */
  private static final double REBUILD_SHARE = 0.1;

  /** A smaller shard's task is mostly fixed cost, so evening such tasks out gains nothing. */
  private static final long LEAST_SHARD_BYTES = 4 << 20;

  private final int buckets;
  private final long bucketBytes;
  private int splits = 1;
  private int idleJobs;
  private double totalMillis;
  private double lostMillis;

  ReshardPolicy(int buckets, long bucketBytes) {
    this.buckets = buckets;
    this.bucketBytes = bucketBytes;
  }

  /** The splits for the next job, given how the last one went. */
  int afterJob(long millis, int freeSlots, boolean anExecutorWasIdle) {
    int slots = Math.max(1, freeSlots);
    double stretch = stretch(splits, slots);
    totalMillis += (double) millis;
    lostMillis = stretch > FAIR_STRETCH ? lostMillis + (double) millis * (1 - 1 / stretch) : 0;
    idleJobs = anExecutorWasIdle ? idleJobs + 1 : 0;
    int before = splits;
    if (lostMillis > REBUILD_SHARE * totalMillis) {
      splits = evenSplits(slots);
    }
    if (idleJobs >= IDLE_JOBS) {
      splits = Math.max(splits, Math.min(MOST_SPLITS, (slots + buckets - 1) / buckets));
    }
    if (splits != before) {
      lostMillis = 0;
      idleJobs = 0;
    }
    return splits;
  }

  /**
   * The fewest splits that are fair, or else the best, among those that leave shards large enough.
   */
  private int evenSplits(int slots) {
    int best = splits;
    for (int k = splits + 1;
        k <= MOST_SPLITS
            && bucketBytes / k >= LEAST_SHARD_BYTES
            && stretch(best, slots) > FAIR_STRETCH;
        k++) {
      if (stretch(k, slots) < stretch(best, slots)) {
        best = k;
      }
    }
    return best;
  }

  /** How much longer a job takes for its last wave of tasks leaving slots empty. */
  private double stretch(int k, int slots) {
    double shards = (double) buckets * k;
    return Math.ceil(shards / slots) * slots / shards;
  }
}
