package coppice.spark.rdd;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which executor each shard lives on. Shards are shared out in proportion to free slots, and one
 * moves only if that evens the load, since a move costs a rebuild of the shard and its state.
 */
final class ShardHomes {
  /**
   * The second miss in a row keeps an executor out for this long; each further one about doubles
   * it.
   */
  private static final long REST_MILLIS = 4_000;

  private static final int MOST_MISSES = 7;

  /** An executor takes at most this many times its share of the shards, for others being busy. */
  private static final int MOST_CROWDING = 8;

  /** Misses are in a row unless the executor served for this long between them. */
  private static final long FORGIVEN_MILLIS = 60_000;

  /** By shard, an executor's id; null until it has one. */
  private @Nullable String[] homes;

  /** By executor, the shards that have moved away and still take its memory. */
  private final Map<String, BitSet> departed = new HashMap<>();

  private final Map<String, Misses> misses = new HashMap<>();

  /** The executors that shards may live on, by id, with the slots that count. */
  private final Map<String, Executor> usable = new TreeMap<>();

  /**
   * An executor that seems free may still take no task: short tasks of other jobs may keep it busy,
   * or Spark may have excluded it.
   */
  private record Misses(int count, long restsUntil) {}

  /**
   * One task's shards.
   *
   * @param home null if the task may run anywhere
   */
  record Assignment(@Nullable Executor home, List<Integer> shards) {}

  ShardHomes(int shards) {
    homes = new String[shards];
  }

  /** Starts again with other shards, which no executor holds yet. */
  void reset(int shards) {
    homes = new String[shards];
    departed.clear();
  }

  /**
   * Gives every shard a home among the executors, if there are any.
   *
   * @return the shards whose executor is no longer among them
   */
  List<Integer> balance(List<Executor> executors, long nowMillis) {
    List<String> present = executors.stream().map(Executor::id).toList();
    departed.keySet().retainAll(present);
    chooseUsable(executors, nowMillis);
    Map<String, List<Integer>> held = new HashMap<>();
    usable.keySet().forEach(id -> held.put(id, new ArrayList<>()));
    List<Integer> orphans = new ArrayList<>();
    List<Integer> homeless = new ArrayList<>();
    for (int shard = 0; shard < homes.length; shard++) {
      String home = homes[shard];
      if (home != null && !held.containsKey(home) && !present.contains(home)) {
        orphans.add(shard);
        homes[shard] = null;
      }
      held.getOrDefault(home, homeless).add(shard);
    }
    if (!usable.isEmpty()) {
      spread(held, homeless);
    }
    return orphans;
  }

  /**
   * If next to no slot is free, all of them count, and the tasks wait their turn: a corner of the
   * cluster should not take in the whole table.
   */
  private void chooseUsable(List<Executor> executors, long nowMillis) {
    usable.clear();
    for (Executor executor : executors) {
      Misses missed = misses.get(executor.id());
      if (executor.freeSlots() > 0 && (missed == null || missed.restsUntil() <= nowMillis)) {
        usable.put(executor.id(), executor);
      }
    }
    if (freeSlots() * MOST_CROWDING < executors.stream().mapToInt(Executor::slots).sum()) {
      executors.forEach(
          e -> usable.put(e.id(), new Executor(e.id(), e.host(), e.slots(), e.slots())));
    }
  }

  private void spread(Map<String, List<Integer>> held, List<Integer> homeless) {
    Comparator<Executor> byLoadWithOneMore = Comparator.comparingDouble(e -> load(held, e, 1));
    Comparator<Executor> byLoad = Comparator.comparingDouble(e -> load(held, e, 0));
    while (true) {
      Executor lightest = usable.values().stream().min(byLoadWithOneMore).orElseThrow();
      List<Integer> from = homeless;
      if (homeless.isEmpty()) {
        Executor heaviest = usable.values().stream().max(byLoad).orElseThrow();
        if (load(held, lightest, 1) >= load(held, heaviest, 0)) {
          return;
        }
        from = requireNonNull(held.get(heaviest.id()));
      }
      int shard = from.remove(from.size() - 1);
      requireNonNull(held.get(lightest.id())).add(shard);
      move(shard, lightest.id());
    }
  }

  private static double load(Map<String, List<Integer>> held, Executor executor, int more) {
    return (double) (requireNonNull(held.get(executor.id())).size() + more) / executor.freeSlots();
  }

  private void move(int shard, String executor) {
    String from = homes[shard];
    if (from != null) {
      departed.computeIfAbsent(from, id -> new BitSet()).set(shard);
    }
    homes[shard] = executor;
    departed.getOrDefault(executor, new BitSet()).clear(shard);
  }

  /**
   * The tasks of a job: one for each shard, or if {@code grouped} at most one for each free slot.
   */
  List<Assignment> assignments(boolean grouped) {
    List<Assignment> tasks = new ArrayList<>();
    Map<String, List<Assignment>> byHome = new HashMap<>();
    Map<String, Integer> counts = new HashMap<>();
    for (int shard = 0; shard < homes.length; shard++) {
      Executor home = homes[shard] == null ? null : usable.get(homes[shard]);
      if (home == null || !grouped) {
        tasks.add(new Assignment(home, List.of(shard)));
        continue;
      }
      List<Assignment> slots = byHome.computeIfAbsent(home.id(), id -> new ArrayList<>());
      int slot = (counts.merge(home.id(), 1, Integer::sum) - 1) % home.freeSlots();
      if (slot == slots.size()) {
        slots.add(new Assignment(home, new ArrayList<>()));
        tasks.add(slots.get(slot));
      }
      slots.get(slot).shards().add(shard);
    }
    return tasks;
  }

  /** By executor, the shards that its next task should remove. */
  Map<String, BitSet> departed() {
    Map<String, BitSet> copy = new HashMap<>();
    departed.forEach((id, shards) -> copy.put(id, (BitSet) shards.clone()));
    return copy;
  }

  /**
   * Learns from a job. A shard stays where it ran, as it is now stored there.
   *
   * @param strays by shard, the executor that ran it, if that was not its home
   * @return whether some executor missed the job, by running none of its shards; one that is merely
   *     slower than the others loses only its last task to them
   */
  boolean afterJob(Map<Integer, String> strays, long nowMillis) {
    Set<String> missed = new HashSet<>();
    Set<String> served = new HashSet<>();
    for (int shard = 0; shard < homes.length; shard++) {
      String home = homes[shard];
      if (home != null) {
        (strays.containsKey(shard) ? missed : served).add(home);
      }
    }
    departed.keySet().removeAll(served);
    departed.keySet().removeAll(strays.values());
    missed.removeAll(served);
    missed.forEach(executor -> miss(executor, nowMillis));
    strays.forEach(this::move);
    return !missed.isEmpty();
  }

  private void miss(String executor, long nowMillis) {
    Misses before = misses.get(executor);
    int count =
        before == null || nowMillis > before.restsUntil() + FORGIVEN_MILLIS
            ? 1
            : Math.min(MOST_MISSES, before.count() + 1);
    misses.put(executor, new Misses(count, nowMillis + ((1L << (count - 1)) - 1) * REST_MILLIS));
  }

  /** The slots that the shards were last shared out between. */
  int freeSlots() {
    return usable.values().stream().mapToInt(Executor::freeSlots).sum();
  }

  /** For each of those slots its executor: every executor's first, then their second, and so on. */
  List<Executor> slots() {
    int most = usable.values().stream().mapToInt(Executor::freeSlots).max().orElse(0);
    return IntStream.range(0, most)
        .boxed()
        .flatMap(slot -> usable.values().stream().filter(executor -> executor.freeSlots() > slot))
        .toList();
  }

  /** Whether some executor has free slots and no shard. */
  boolean leavesAnExecutorIdle() {
    return IntStream.range(0, homes.length).mapToObj(shard -> homes[shard]).distinct().count()
        < usable.size();
  }
}
