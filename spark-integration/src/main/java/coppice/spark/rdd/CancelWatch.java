package coppice.spark.rdd;

import coppice.fit.execution.Lockstep;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.SparkSession;

/**
 * Lets one cancel end a fit, whenever it comes: by job group, by tag, for all jobs, or from the
 * Spark UI.
 *
 * <p>Spark cancels only the jobs that are active at that moment, and a fit has none between two
 * levels, or at all if it runs on the driver. So the watch keeps one job active for the whole fit,
 * with the calling thread's group and tags. That job takes no slot; see {@link AsyncJobs#idle}.
 *
 * <p>A watch belongs to the thread that opened it, and to the fits of its {@link Lockstep}. Opening
 * another on that thread joins the first.
 */
public final class CancelWatch implements AutoCloseable {
  private static final Map<Thread, CancelWatch> OPEN = new ConcurrentHashMap<>();

  private final SparkContext spark;

  /** On the idle job, and on all those that {@link Jobs#named} runs meanwhile. */
  private final String tag = newTag();

  private final RDD<?> idle;

  /** Why the idle job failed, once it has. */
  private final CompletableFuture<Throwable> failure;

  private int users;

  private CancelWatch(SparkContext spark) {
    this.spark = spark;
    idle = AsyncJobs.idle(spark);
    failure =
        Jobs.labelled(
            spark, "fit (cancel this job to stop it)", tag, () -> AsyncJobs.submitIdle(idle));
    // A job that the fit was just submitting when the cancel came has escaped it.
    CompletableFuture<Void> unused =
        failure.thenRunAsync(
            () -> cancelJobs(spark, tag),
            CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS));
  }

  /** Runs a fit on a frame under a watch, which its session's interrupts reach too. */
  public static <T> T during(SparkSession session, Supplier<T> fit) {
    SparkContext spark = session.sparkContext();
    List<String> added =
        sessionTags(session).stream().filter(own -> !spark.getJobTags().contains(own)).toList();
    added.forEach(spark::addJobTag);
    try {
      return during(spark, fit);
    } finally {
      added.forEach(spark::removeJobTag);
    }
  }

  /**
   * The job tags that Spark 4's {@code interruptAll} and {@code interruptTag} cancel. Spark gives
   * them only to the jobs of a query, and has no public way to them.
   */
  private static List<String> sessionTags(SparkSession session) {
    try {
      Class<?> type = session.getClass();
      List<String> tags = new ArrayList<>();
      tags.add((String) type.getMethod("sessionJobTag").invoke(session));
      Object byName = ((ThreadLocal<?>) type.getMethod("managedJobTags").invoke(session)).get();
      ScalaBridge.toJava(((scala.collection.Map<?, ?>) byName).valuesIterator())
          .forEachRemaining(own -> tags.add((String) own));
      return tags;
    } catch (ReflectiveOperationException | ClassCastException otherSpark) {
      return List.of();
    }
  }

  /** Runs a fit under a watch. */
  public static <T> T during(SparkContext spark, Supplier<T> fit) {
    CancelWatch watch = open(spark);
    try (watch) {
      return fit.get();
    } catch (Exception failure) { // Any of Spark's calls may throw this undeclared.
      if (failure instanceof InterruptedException) {
        Thread.currentThread().interrupt();
        throw Jobs.cancelled("the fit was interrupted", failure);
      }
      throw failure;
    }
  }

  static boolean isOpen() {
    return OPEN.get(Lockstep.caller()) != null;
  }

  static CancelWatch open(SparkContext spark) {
    CancelWatch watch = OPEN.get(Lockstep.caller());
    if (watch == null) {
      watch = new CancelWatch(spark);
      OPEN.put(Lockstep.caller(), watch);
    }
    watch.users++;
    return watch;
  }

  /** The tag for the jobs that this thread runs now. */
  static String tag() {
    CancelWatch watch = OPEN.get(Lockstep.caller());
    return watch == null ? newTag() : watch.tag;
  }

  private static String newTag() {
    return "coppice-" + UUID.randomUUID();
  }

  /** Throws if this thread's fit was cancelled. */
  static void check() {
    CancelWatch watch = OPEN.get(Lockstep.caller());
    if (watch != null && watch.failure.isDone()) {
      Throwable cause = watch.failure.join();
      throw Jobs.cancelled("the fit was cancelled: " + cause.getMessage(), cause);
    }
  }

  /** Cancels the jobs that have the tag, and waits until Spark has told their tasks. */
  static void cancel(SparkContext spark, String tag) {
    cancelJobs(spark, tag);
    CancelWatch watch = OPEN.get(Lockstep.caller());
    if (watch != null) {
      Optional<Throwable> unused = AsyncJobs.await(watch.failure);
    }
  }

  private static void cancelJobs(SparkContext spark, String tag) {
    if (!spark.isStopped()) {
      spark.cancelJobsWithTag(tag);
    }
  }

  @Override
  public void close() {
    if (--users > 0) {
      return;
    }
    try {
      if (!failure.isDone() && !spark.isStopped() && !endsAsSuccess()) {
        cancel(spark, tag);
      }
    } finally {
      OPEN.values().remove(this);
    }
  }

  /** Spares the Spark UI a cancelled job for every fit. */
  private boolean endsAsSuccess() {
    return Jobs.labelled(spark, "end of the fit", tag, () -> SparkAccess.of(spark).finishJob(idle));
  }
}
