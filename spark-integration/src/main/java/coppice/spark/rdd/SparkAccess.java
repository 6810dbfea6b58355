package coppice.spark.rdd;

import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;

/**
 * What a fit needs of Spark beyond running jobs. {@link SparkInternals} does it with Spark's
 * private API, which vendors' builds change; {@link PublicApi} does it without, and more slowly.
 */
interface SparkAccess {
  /** The setting that turns the private API off. */
  String PRIVATE_API = "spark.coppice.privateApi";

  /** A store for so many shards, under a name in the Spark UI. */
  ShardStore newStore(String name, int shards);

  /**
   * The executors that take tasks now, on a cluster. A slot counts as busy if its task has run for
   * over {@code longTaskMillis}.
   */
  List<Executor> executors(long longTaskMillis);

  /** The same elements, stored on the disks of two executors. */
  RDD<byte[]> persistTwice(RDD<byte[]> rdd);

  /** Says that a task could not run where {@link #executors} had room for it. */
  void doubtExecutors();

  /** Ends the endless job on {@code idle} as a success, if that can be done. */
  boolean finishJob(RDD<?> idle);

  /** Whether Spark has the private API, and it may be used. */
  boolean isPrivate();

  static SparkAccess of(SparkContext spark) {
    return spark.getConf().getBoolean(PRIVATE_API, true) && Trials.passes(spark)
        ? new SparkInternals(spark)
        : new PublicApi(spark);
  }

  /** Tries the private API once for each application. */
  final class Trials {
    private static final Map<SparkContext, Boolean> RESULTS = new WeakHashMap<>();

    private Trials() {}

    private static synchronized boolean passes(SparkContext spark) {
      Boolean known = RESULTS.get(spark);
      if (known != null) {
        return known;
      }
      // An interrupt would fail the trial for the wrong reason.
      boolean interrupted = Thread.interrupted();
      try {
        new SparkInternals(spark).tryOut();
        RESULTS.put(spark, true);
        return true;
      } catch (LinkageError | ClassCastException lacking) {
        RESULTS.put(spark, false);
        return false;
      } finally {
        if (interrupted) {
          Thread.currentThread().interrupt();
        }
      }
    }
  }
}
