package coppice.spark.rdd;

import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;

/**
 * The way for a Spark that lacks the private API. No public call names the executors or counts
 * their cores, so a short job finds them: its tasks say where they ran, and how many ran there at
 * once.
 */
final class PublicApi implements SparkAccess {
  /** Long enough for the tasks that start together to overlap. */
  private static final long PROBE_TASK_NANOS = 50_000_000;

  /** Probes this far apart cost a fit a few percent. */
  private static final long PROBE_PERIOD_NANOS = 4_000_000_000L;

  /** The probe's tasks that are running in this JVM. */
  private static final AtomicInteger PROBING = new AtomicInteger();

  private final SparkContext spark;
  private List<Executor> known = List.of();
  private long probedAt;
  private boolean inDoubt = true;

  /** What one task of the probe saw. */
  private record Sighting(String executor, int tasksAtOnce) implements Serializable {}

  PublicApi(SparkContext spark) {
    this.spark = spark;
  }

  @Override
  public boolean isPrivate() {
    return false;
  }

  @Override
  public ShardStore newStore(String name, int shards) {
    return new BroadcastStore(spark);
  }

  /** Busy slots go unseen, and so does an executor that has no others. */
  @Override
  public List<Executor> executors(long longTaskMillis) {
    if (inDoubt || System.nanoTime() - probedAt > PROBE_PERIOD_NANOS) {
      int tasks = 2 * Math.max(slots(), spark.statusTracker().getExecutorInfos().length);
      known = probe(tasks);
      while (2 * slots() > tasks) { // The tasks may have been too few to fill the cluster.
        tasks *= 4;
        known = probe(tasks);
      }
      probedAt = System.nanoTime();
      inDoubt = false;
    }
    return known;
  }

  private int slots() {
    return known.stream().mapToInt(Executor::slots).sum();
  }

  private List<Executor> probe(int tasks) {
    RDD<byte[]> sightings =
        ScalaBridge.mapPartitions(
            new ListRdd<Integer>(spark, Collections.nCopies(tasks, 0)),
            PublicApi::look,
            ScalaBridge.BYTES);
    Map<String, Integer> slots = new TreeMap<>();
    Jobs.named(spark, "find the executors", () -> Jobs.collect(sightings))
        .forEachRemaining(
            bytes -> {
              Sighting sighting = Outcome.<Sighting>decode(bytes).open();
              slots.merge(sighting.executor(), sighting.tasksAtOnce(), Math::max);
            });
    // Spark matches a task to an executor by the id; the host is only its second choice.
    return slots.entrySet().stream()
        .map(found -> new Executor(found.getKey(), "localhost", found.getValue(), found.getValue()))
        .toList();
  }

  private static Iterator<byte[]> look(Iterator<Integer> unused) {
    int atOnce = PROBING.incrementAndGet();
    LockSupport.parkNanos(PROBE_TASK_NANOS);
    PROBING.decrementAndGet();
    return List.of(Outcome.of(new Sighting(SparkEnv.get().executorId(), atOnce)).encode())
        .iterator();
  }

  @Override
  public RDD<byte[]> persistTwice(RDD<byte[]> rdd) {
    return rdd.persist(StorageLevel.DISK_ONLY_2());
  }

  @Override
  public void doubtExecutors() {
    inDoubt = true;
  }

  @Override
  public boolean finishJob(RDD<?> idle) {
    return false;
  }
}
