package coppice.spark.rdd;

import coppice.error.BadInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import scala.reflect.ClassTag;
import scala.runtime.AbstractFunction1;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * Spark jobs at their least fixed cost. The functions are named classes, because Spark's closure
 * cleaner reads the bytecode around a lambda on every call, which more than doubles a short job.
 */
final class Jobs {
  static final ClassTag<Parcel> PARCELS = scala.reflect.ClassTag$.MODULE$.apply(Parcel.class);

  private static final String CALL_SITE = "callSite.short";

  /** Makes one parcel from another, on an executor. */
  interface Work extends Serializable {
    Parcel on(Parcel partition);
  }

  private Jobs() {}

  /**
   * Runs {@code jobs} under a name in the Spark UI. A mistake that an executor threw comes out as
   * itself.
   */
  static <T> T named(SparkContext spark, String name, Supplier<T> jobs) {
    String before = spark.getLocalProperty(CALL_SITE);
    spark.setLocalProperty(CALL_SITE, "Coppice " + name);
    try {
      return jobs.get();
    } catch (Exception failure) { // Scala throws checked exceptions undeclared.
      for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
        if (cause instanceof BadInputException mistake) {
          throw mistake;
        }
      }
      if (failure instanceof InterruptedException) {
        Thread.currentThread().interrupt();
        throw cancelled("the fit was interrupted", failure);
      }
      if (failure instanceof SparkException
          && String.valueOf(failure.getMessage()).matches("(?s)(\\[\\w+] )?Job \\d+ cancelled.*")) {
        throw cancelled("the fit was cancelled: " + failure.getMessage(), failure);
      }
      throw failure;
    } finally {
      spark.setLocalProperty(CALL_SITE, before);
    }
  }

  static CancellationException cancelled(String message, Throwable cause) {
    CancellationException cancelled = new CancellationException(message);
    cancelled.initCause(cause);
    return cancelled;
  }

  /** Applies the work to the one parcel of each partition. */
  static RDD<Parcel> map(RDD<Parcel> partitions, Work work) {
    return partitions.mapPartitions(new MapOne(work), false, PARCELS);
  }

  /** The one parcel of each partition, in order. */
  static List<Parcel> collect(RDD<Parcel> partitions) {
    Parcel[] results = new Parcel[partitions.getNumPartitions()];
    partitions.context().runJob(partitions, new TakeOne(), new Store(results), PARCELS);
    return Arrays.asList(results);
  }

  private static final class MapOne
      extends AbstractFunction1<
          scala.collection.Iterator<Parcel>, scala.collection.Iterator<Parcel>>
      implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Work work;

    MapOne(Work work) {
      this.work = work;
    }

    @Override
    public scala.collection.Iterator<Parcel> apply(scala.collection.Iterator<Parcel> partition) {
      // The iterator is left unfinished, so the task holds its block's read lock until it ends.
      return scala.collection.Iterator$.MODULE$.single(work.on(partition.next()));
    }
  }

  private static final class TakeOne
      extends AbstractFunction2<TaskContext, scala.collection.Iterator<Parcel>, Parcel>
      implements Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public Parcel apply(TaskContext task, scala.collection.Iterator<Parcel> partition) {
      return partition.next();
    }
  }

  private static final class Store extends AbstractFunction2<Object, Parcel, BoxedUnit> {
    private final Parcel[] results;

    Store(Parcel[] results) {
      this.results = results;
    }

    @Override
    public BoxedUnit apply(Object partition, Parcel result) {
      results[(Integer) partition] = result;
      return BoxedUnit.UNIT;
    }
  }
}
