package coppice.spark.rdd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ShardHomesTest {
  private static Executor free(String id, int slots) {
    return new Executor(id, "host", slots, slots);
  }

  /** By shard. */
  private static List<String> homes(ShardHomes homes) {
    return homes.assignments(false).stream().map(task -> task.home().id()).toList();
  }

  private static Map<String, Long> counts(ShardHomes homes) {
    return homes(homes).stream().collect(Collectors.groupingBy(id -> id, Collectors.counting()));
  }

  @Test
  void aNewExecutorTakesItsShareAndNoOtherShardMoves() {
    ShardHomes homes = new ShardHomes(12);
    homes.balance(List.of(free("a", 2), free("b", 1)), 0);
    assertThat(counts(homes)).isEqualTo(Map.of("a", 8L, "b", 4L));
    List<String> before = homes(homes);
    homes.balance(List.of(free("a", 2), free("b", 1), free("c", 3)), 0);
    assertThat(counts(homes)).isEqualTo(Map.of("a", 4L, "b", 2L, "c", 6L));
    for (int shard = 0; shard < 12; shard++) {
      assertThat(homes(homes).get(shard)).isIn(before.get(shard), "c");
    }
    assertThat(homes.departed().get("a").cardinality()).isEqualTo(4);
    homes.afterJob(Map.of(), 0);
    assertThat(homes.departed()).isEmpty();
  }

  @Test
  void shardsLeaveALostExecutorAndABusyOneAndReturn() {
    ShardHomes homes = new ShardHomes(3);
    homes.balance(List.of(free("a", 1), free("b", 1), free("c", 1)), 0);
    int onC = homes(homes).indexOf("c");
    assertThat(homes.balance(List.of(free("a", 1), new Executor("b", "host", 1, 0)), 0))
        .containsExactly(onC);
    assertThat(counts(homes)).isEqualTo(Map.of("a", 3L));
    homes.balance(List.of(free("a", 1), free("b", 1)), 0);
    assertThat(counts(homes)).isEqualTo(Map.of("a", 2L, "b", 1L));
  }

  @Test
  void anExecutorThatKeepsMissingItsTasksRestsLongerEachTime() {
    ShardHomes homes = new ShardHomes(2);
    List<Executor> both = List.of(free("a", 1), free("b", 1));
    long now = 0;
    homes.balance(both, now);
    for (long rest : new long[] {0, 4_000, 12_000}) {
      homes.afterJob(Map.of(homes(homes).indexOf("b"), "a"), now);
      if (rest > 0) {
        homes.balance(both, now + rest - 1);
        assertThat(homes(homes)).containsOnly("a");
      }
      now += rest;
      homes.balance(both, now);
      assertThat(homes(homes)).containsExactlyInAnyOrder("a", "b");
    }
  }

  @Test
  void withNoExecutorTasksRunAnywhereAndWithNoFreeSlotTheyStay() {
    ShardHomes homes = new ShardHomes(2);
    homes.balance(List.of(), 0);
    assertThat(homes.assignments(true)).hasSize(2).allMatch(task -> task.home() == null);
    homes.afterJob(Map.of(0, "b", 1, "a"), 0);
    homes.balance(List.of(new Executor("a", "host", 1, 0), new Executor("b", "host", 1, 0)), 0);
    assertThat(homes(homes)).containsExactly("b", "a");
  }

  @Test
  void anExecutorThatLosesOnlyItsLastTaskKeepsItsShards() {
    ShardHomes homes = new ShardHomes(4);
    List<Executor> both = List.of(free("a", 1), free("b", 1));
    for (int job = 0; job < 5; job++) {
      homes.balance(both, job);
      assertThat(counts(homes)).isEqualTo(Map.of("a", 2L, "b", 2L));
      assertThat(homes.afterJob(Map.of(homes(homes).indexOf("b"), "a"), job)).isFalse();
    }
  }

  @Test
  void oneFreeSlotDoesNotDrawTheWholeTable() {
    ShardHomes homes = new ShardHomes(20);
    homes.balance(List.of(free("a", 10), free("b", 10)), 0);
    homes.balance(List.of(new Executor("a", "host", 10, 1), new Executor("b", "host", 10, 0)), 0);
    assertThat(counts(homes)).isEqualTo(Map.of("a", 10L, "b", 10L));
  }

  @Test
  void groupedShardsAreOneTaskForEachSlot() {
    ShardHomes homes = new ShardHomes(9);
    homes.balance(List.of(free("a", 2), free("b", 1)), 0);
    assertThat(homes.assignments(true)).hasSize(3).allMatch(task -> task.shards().size() == 3);
    assertThat(homes.assignments(true).stream().flatMap(task -> task.shards().stream()))
        .containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5, 6, 7, 8);
  }
}
