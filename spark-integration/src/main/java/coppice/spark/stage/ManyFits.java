package coppice.spark.stage;

import coppice.fit.dataset.KeptBins;
import coppice.fit.execution.Lockstep;
import coppice.fit.parameter.ParameterTable;
import coppice.spark.frame.FrameFit;
import coppice.spark.rdd.CancelWatch;
import coppice.spark.rdd.ScalaBridge;
import coppice.training.RoundListener;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * Lets the fits of a search share their bins, and their jobs too if they come in one call.
 *
 * <p>Spark's validators make one call for each setting, on a copy of the stage or of its pipeline,
 * and never say that they are done. So the bins of a copy's fit are kept for a short while, for any
 * fit whose rows have the same fingerprint.
 */
public final class ManyFits {
  /**
   * Bins are kept as long as their fit took, within these limits, since the model is evaluated
   * before the next fit.
   */
  private static final long LEAST_MILLIS = 2_000;

  private static final long MOST_MILLIS = 60_000;

  private static final Set<Params> COPIES =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
  private static final KeptBins LINGERING = new KeptBins();
  private static final AtomicLong USES = new AtomicLong();

  /** Those of the call that this thread's fit belongs to, all of whose fits have one frame. */
  private static final ThreadLocal<@Nullable KeptBins> OF_CALL = new ThreadLocal<>();

  private ManyFits() {}

  /** Notes that a stage is a copy. */
  public static <S extends Params> S copied(S stage) {
    COPIES.add(stage);
    return stage;
  }

  /** What {@code fit(frame, paramMaps)} gives. */
  public static <M extends org.apache.spark.ml.Model<M>> scala.collection.immutable.Seq<M> fit(
      Estimator<M> stage, Dataset<?> frame, scala.collection.Iterable<ParamMap> maps) {
    List<Supplier<M>> fits = new ArrayList<>();
    ScalaBridge.toJava(maps.iterator())
        .forEachRemaining(map -> fits.add(() -> stage.copy(map).fit(frame)));
    return ScalaBridge.list(run(fits, frame));
  }

  /** Each of the fits is of that very frame. */
  public static <M> List<M> run(List<Supplier<M>> fits, Dataset<?> frame) {
    RoundListener follower = StageLog.follower();
    return CancelWatch.during(
        frame.sparkSession(),
        () -> {
          try (KeptBins bins = new KeptBins()) {
            return Lockstep.run(
                fits.stream()
                    .<Supplier<M>>map(
                        fit ->
                            () -> {
                              OF_CALL.set(bins);
                              try {
                                return StageLog.following(follower, fit);
                              } finally {
                                OF_CALL.remove();
                              }
                            })
                    .toList());
          }
        });
  }

  /** {@code reading} is all that decides which rows the stage takes of its frame. */
  static FrameFit.Keeper keeper(Params stage, SparkContext spark, Object reading) {
    KeptBins ofCall = OF_CALL.get();
    return (learner, fresh, fit) -> {
      Object running =
          List.of(
              spark.applicationId(),
              Stream.of(
                      ParameterTable.THREADS,
                      ParameterTable.EXECUTION,
                      ParameterTable.PARTITIONS,
                      ParameterTable.MERGE,
                      ParameterTable.AGGREGATION_DEPTH)
                  .map(learner.parameters()::find)
                  .toList());
      if (ofCall != null || !COPIES.contains(stage)) {
        return FrameFit.ALONE.run(
            learner, ofCall == null ? fresh : ofCall.lend(fresh, List.of(running, reading)), fit);
      }
      long start = System.nanoTime();
      USES.incrementAndGet();
      try {
        return FrameFit.ALONE.run(
            learner, LINGERING.lend(fresh, learner.request().rules(), running), fit);
      } finally {
        freeLater(Math.min(MOST_MILLIS, LEAST_MILLIS + (System.nanoTime() - start) / 1_000_000));
      }
    };
  }

  private static void freeLater(long millis) {
    long use = USES.incrementAndGet();
    CompletableFuture.delayedExecutor(millis, TimeUnit.MILLISECONDS)
        .execute(
            () -> {
              if (USES.get() == use) {
                LINGERING.close();
              }
            });
  }
}
