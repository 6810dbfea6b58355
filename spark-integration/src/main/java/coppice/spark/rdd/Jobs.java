package coppice.spark.rdd;

import coppice.error.BadInputException;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.ShuffledRDD;
import scala.Tuple2;
import scala.reflect.ClassTag;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * Spark jobs on bytes, at their least fixed cost. The functions are named classes, because Spark's
 * closure cleaner reads the bytecode around a lambda on every call, which more than doubles a short
 * job.
 */
public final class Jobs {
  /** Bytes with the number of the partition that a shuffle takes them to. */
  static final ClassTag<Tuple2<Integer, byte[]>> ADDRESSED = ScalaBridge.tag(Tuple2.class);

  private static final String CALL_SITE = "callSite.short";
  private static final Pattern CANCELLED = Pattern.compile("(\\[\\w+] )?Job \\d+ cancelled");

  /**
   * Spark gives a job up when it loses shuffle files several times over, or once if they came from
   * an order that it cannot repeat. Here a new job is safe, as fingerprints check the rows.
   */
  private static final Pattern LOST_SHUFFLE =
      Pattern.compile("indeterminate|has failed the maximum allowable number of times");

  private static final int MOST_ATTEMPTS = 3;

  private Jobs() {}

  /**
   * Runs {@code jobs}, perhaps more than once, under a name in the Spark UI. A mistake that an
   * executor threw comes out as itself, and an interrupt cancels them.
   */
  public static <T> T named(SparkContext spark, String name, Supplier<T> jobs) {
    String tag = CancelWatch.tag();
    for (int attempt = 1; ; attempt++) {
      CancelWatch.check();
      try {
        return labelled(spark, name, tag, jobs);
      } catch (Exception failure) { // Scala throws checked exceptions undeclared.
        throwIfKnown(spark, tag, failure);
        if (attempt == MOST_ATTEMPTS || !says(failure, LOST_SHUFFLE)) {
          throw failure;
        }
      }
    }
  }

  /** Gives the jobs that this thread submits meanwhile a name and a tag. */
  static <T> T labelled(SparkContext spark, String name, String tag, Supplier<T> jobs) {
    String before = spark.getLocalProperty(CALL_SITE);
    boolean tags = !spark.getJobTags().contains(tag);
    spark.setLocalProperty(CALL_SITE, "Coppice " + name);
    spark.addJobTag(tag);
    try {
      return jobs.get();
    } finally {
      spark.setLocalProperty(CALL_SITE, before);
      if (tags) {
        spark.removeJobTag(tag);
      }
    }
  }

  private static void throwIfKnown(SparkContext spark, String tag, Exception failure) {
    if (Thread.interrupted() || failure instanceof InterruptedException) {
      CancelWatch.cancel(spark, tag);
      Thread.currentThread().interrupt();
      throw cancelled("the fit was interrupted", failure);
    }
    throwIfMistake(failure);
    if (isCancel(failure)) {
      throw cancelled("the fit was cancelled: " + failure.getMessage(), failure);
    }
  }

  /** Throws the user's mistake that lies behind a failure, if one does. */
  static void throwIfMistake(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException mistake) {
        throw mistake;
      }
    }
  }

  static boolean isCancel(Throwable failure) {
    return failure instanceof SparkException
        && CANCELLED.matcher(String.valueOf(failure.getMessage())).lookingAt();
  }

  private static boolean says(Exception failure, Pattern pattern) {
    return failure instanceof SparkException
        && pattern.matcher(String.valueOf(failure.getMessage())).find();
  }

  static CancellationException cancelled(String message, Throwable cause) {
    CancellationException cancelled = new CancellationException(message);
    cancelled.initCause(cause);
    return cancelled;
  }

  /** Ends a task that Spark has killed. Spark's own iterators check that only between elements. */
  static void stopIfKilled(TaskContext task) {
    if (task.isInterrupted()) {
      throw new TaskKilledException();
    }
  }

  /** An executor that does not answer has lost its blocks anyway, and must not cost the model. */
  static void unpersist(RDD<?> rdd) {
    if (rdd.context().isStopped()) {
      return;
    }
    try {
      rdd.unpersist(true);
    } catch (Exception lost) {
      rdd.unpersist(false);
      if (lost instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Runs clean-up that waits for executors, even on a thread that was interrupted. */
  static void uninterrupted(Runnable cleanUp) {
    boolean interrupted = Thread.interrupted();
    try {
      cleanUp.run();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /**
   * With these class tags Spark writes the shuffle with Kryo, which unlike Java's object stream
   * keeps no reference to the arrays that it has written or read.
   */
  static RDD<byte[]> shuffle(RDD<Tuple2<Integer, byte[]>> addressed, int partitions) {
    RDD<Tuple2<Integer, byte[]>> shuffled =
        new ShuffledRDD<>(
            addressed,
            new HashPartitioner(partitions),
            ScalaBridge.<Integer>tag(int.class),
            ScalaBridge.BYTES,
            ScalaBridge.BYTES);
    return ScalaBridge.mapPartitions(shuffled, Jobs::values, ScalaBridge.BYTES);
  }

  private static Iterator<byte[]> values(Iterator<Tuple2<Integer, byte[]>> pairs) {
    return Iterators.map(pairs, Tuple2::_2);
  }

  /** The elements of all partitions, in order. The iterator lets go of those it has given. */
  static Iterator<byte[]> collect(RDD<byte[]> rdd) {
    byte[][][] results = new byte[rdd.getNumPartitions()][][];
    rdd.context().runJob(rdd, new TakeAll(), new Store(results), ScalaBridge.tag(byte[][].class));
    Deque<byte[]> all = new ArrayDeque<>();
    for (int p = 0; p < results.length; p++) {
      all.addAll(Arrays.asList(results[p]));
      results[p] = new byte[0][];
    }
    return Iterators.untilNull(all::poll);
  }

  private static final class TakeAll
      extends AbstractFunction2<TaskContext, scala.collection.Iterator<byte[]>, byte[][]>
      implements Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public byte[][] apply(TaskContext task, scala.collection.Iterator<byte[]> partition) {
      List<byte[]> all = new ArrayList<>();
      ScalaBridge.toJava(partition).forEachRemaining(all::add);
      return all.toArray(byte[][]::new);
    }
  }

  private static final class Store extends AbstractFunction2<Object, byte[][], BoxedUnit> {
    private final byte[][][] results;

    Store(byte[][][] results) {
      this.results = results;
    }

    @Override
    public BoxedUnit apply(Object partition, byte[][] result) {
      results[(Integer) partition] = result;
      return BoxedUnit.UNIT;
    }
  }
}
