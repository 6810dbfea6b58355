package coppice.simulation;

import coppice.base.math.Hash;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Decides, from a seed, what goes wrong and when. Each schedule has its own rate for each event,
 * and none at all for about half of them: a fault often needs one event to come and another to stay
 * away.
 */
final class Schedule {
  /** The first few are drawn for each task, and the others between two jobs. */
  enum Event {
    TASK_RUNS_ELSEWHERE,
    TASK_RUNS_TWICE,
    TASK_FAILS,
    TASK_RUNS_LATE,
    STATE_SPILLS,
    EXECUTOR_LOST_IN_A_JOB,
    STATE_DROPPED,
    SHARD_DROPPED,
    MAP_OUTPUT_LOST,
    EXECUTOR_LOST,
    EXECUTOR_JOINS,
    SHARDS_SPLIT,
    PARTS_DEALT_AGAIN,
    PINNED_PART_LOST,
    DRIVER_RESTARTS
  }

  private static final double[] RATES = {0.01, 0.05, 0.25};

  private final Random random;
  private final Map<Event, Double> rates = new EnumMap<>(Event.class);
  private final Map<Event, Integer> counts = new EnumMap<>(Event.class);

  Schedule(long seed) {
    random = new Random(Hash.of(seed, 2));
    for (Event event : Event.values()) {
      rates.put(event, random.nextBoolean() ? 0 : RATES[random.nextInt(RATES.length)]);
    }
  }

  boolean strikes(Event event) {
    boolean strikes = random.nextDouble() < rates.get(event);
    if (strikes) {
      counts.merge(event, 1, Integer::sum);
    }
    return strikes;
  }

  int count(Event event) {
    return counts.getOrDefault(event, 0);
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  <T> T any(List<T> items) {
    return items.get(below(items.size()));
  }

  <T> List<T> shuffled(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.shuffle(copy, random);
    return copy;
  }

  @Override
  public String toString() {
    return counts.toString();
  }
}
