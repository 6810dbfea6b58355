package coppice.spark.rdd;

import java.io.Serializable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.spark.FutureAction;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import scala.Tuple2;
import scala.concurrent.ExecutionContext$;
import scala.runtime.AbstractFunction0;
import scala.runtime.AbstractFunction1;
import scala.runtime.AbstractFunction2;
import scala.util.Try;

/** The two jobs that {@link CancelWatch} submits without waiting for them. */
final class AsyncJobs {
  /** Spark's scheduler answers in milliseconds; nothing but tidiness depends on the answer. */
  static final long PATIENCE_MILLIS = 500;

  /** Its partitions are a {@code Seq}; see {@link ScalaBridge}. */
  private static final Method SUBMIT_JOB =
      Arrays.stream(SparkContext.class.getMethods())
          .filter(method -> method.getName().equals("submitJob") && method.getParameterCount() == 5)
          .findFirst()
          .orElseThrow();

  private AsyncJobs() {}

  /**
   * An RDD whose job never ends, though it runs nothing after its first moment. Its map stage has
   * two partitions, and the tasks of both report as the first, so Spark waits for the second for
   * ever.
   *
   * <p>A job with no tasks at all would stay active too, but {@code cancelAllJobs} finds only those
   * that have a running stage.
   */
  static RDD<?> idle(SparkContext spark) {
    RDD<Tuple2<Integer, byte[]>> nothing =
        ScalaBridge.mapPartitions(
            new ListRdd<>(spark, List.of(0, 0)),
            items -> Collections.emptyIterator(),
            Jobs.ADDRESSED);
    Partition[] partitions = nothing.partitions();
    partitions[1] = partitions[0];
    return Jobs.shuffle(nothing, 1);
  }

  /** Submits the job of an {@link #idle} RDD. The future gets the reason when it is cancelled. */
  static CompletableFuture<Throwable> submitIdle(RDD<?> rdd) {
    CompletableFuture<Throwable> failure = new CompletableFuture<>();
    submit(rdd, () -> {})
        .onComplete(
            new AbstractFunction1<Try<Object>, Boolean>() {
              @Override
              public Boolean apply(Try<Object> end) {
                return end.isFailure()
                    && Jobs.isCancel(end.failed().get())
                    && failure.complete(end.failed().get());
              }
            },
            ExecutionContext$.MODULE$.global());
    return failure;
  }

  /**
   * What the action answers on the scheduler's thread; false if no slot is free for a task soon.
   */
  static boolean onSchedulerThread(SparkContext spark, BooleanSupplier action) {
    CompletableFuture<Boolean> answer = new CompletableFuture<>();
    FutureAction<Object> unused =
        submit(new ListRdd<>(spark, List.of(0)), () -> answer.complete(action.getAsBoolean()));
    return await(answer).orElse(false);
  }

  /** The future's value, if it comes soon. */
  static <T> Optional<T> await(CompletableFuture<T> future) {
    return future
        .thenApply(Optional::of)
        .completeOnTimeout(Optional.empty(), PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
        .join();
  }

  @SuppressWarnings("unchecked")
  private static FutureAction<Object> submit(RDD<?> rdd, Runnable onResult) {
    Object partitions = ScalaBridge.list(List.of(0));
    AbstractFunction2<Object, Object, Object> handler =
        new AbstractFunction2<>() {
          @Override
          public Object apply(Object partition, Object result) {
            onResult.run();
            return result;
          }
        };
    AbstractFunction0<Object> value =
        new AbstractFunction0<>() {
          @Override
          public Object apply() {
            return 0;
          }
        };
    try {
      return (FutureAction<Object>)
          SUBMIT_JOB.invoke(rdd.context(), rdd, new DoNothing(), partitions, handler, value);
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (IllegalAccessException e) {
      throw new LinkageError("cannot submit a job", e);
    }
  }

  private static final class DoNothing extends AbstractFunction1<Object, Object>
      implements Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public Object apply(Object partition) {
      return 0;
    }
  }
}
