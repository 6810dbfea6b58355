package coppice.spark.rdd;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReshardPolicyTest {
  /** A hundred even jobs, and then some on other slots. */
  @ParameterizedTest
  @CsvSource({
    "the same cluster,        8, 256, 8, false, 100, 1",
    "a neighbour for a while, 8, 256, 7, false,   5, 1",
    "a neighbour for good,    8, 256, 7, false, 100, 3",
    "but shards are small,    8,   1, 7, false, 100, 1",
    "a new executor at first, 2,   1, 3, true,    3, 1",
    "a new executor later,    2,   1, 3, true,    4, 2",
    "a far larger cluster,    2, 256, 99, true,   4, 16"
  })
  void shardsSplitForALastingReason(
      String unusedName,
      int buckets,
      long megabytes,
      int slots,
      boolean idle,
      int jobs,
      int expected) {
    ReshardPolicy policy = new ReshardPolicy(buckets, megabytes << 20);
    int splits = 0;
    for (int job = 0; job < 100 + jobs; job++) {
      splits = job < 100 ? policy.afterJob(100, buckets, false) : policy.afterJob(100, slots, idle);
    }
    assertThat(splits).isEqualTo(expected);
  }
}
