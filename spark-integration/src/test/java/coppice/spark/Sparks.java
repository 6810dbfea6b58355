package coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.model.Model;
import coppice.spark.rdd.Parcel;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.SerializableWritable;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.StageInfo;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.BroadcastBlockId;
import org.apache.spark.storage.DiskBlockManager;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.RDDInfo;

/** Real Spark on the loopback address, for tests. */
public final class Sparks {
  private Sparks() {}

  /** {@code settings} is text such as "spark.speculation=true". */
  public static SparkSession start(String master, String settings) {
    SparkConf conf =
        new SparkConf()
            .setMaster(master)
            .setAppName("test")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1")
            .set("spark.driver.bindAddress", "127.0.0.1")
            .set("spark.sql.shuffle.partitions", "2")
            .set("spark.sql.warehouse.dir", "target/warehouse")
            .set("spark.executor.memory", "600m")
            .set("spark.executor.extraClassPath", classPath())
            .set("spark.executor.extraJavaOptions", "-XX:+UseSerialGC -XX:TieredStopAtLevel=1");
    Synthetic.parameters(settings).forEach(conf::set);
    return SparkSession.builder().config(conf).getOrCreate();
  }

  public static String classPath() {
    return System.getProperty("surefire.test.class.path", System.getProperty("java.class.path"));
  }

  public static JavaSparkContext context(SparkSession spark) {
    return JavaSparkContext.fromSparkContext(spark.sparkContext());
  }

  public static Model train(
      SparkSession spark, List<Synthetic.Sample> rows, int partitions, TrainingOptions options) {
    return CoppiceSpark.train(
        context(spark).parallelize(rows, partitions),
        Synthetic.HEADER,
        Synthetic.Sample::write,
        options);
  }

  /** The file that threads make of the same rows. */
  public static String expected(List<Synthetic.Sample> rows, String parameters) {
    return Synthetic.file(Coppice.train(Synthetic.table(rows), Synthetic.options(parameters)));
  }

  /** A listener that does something once a round is done. */
  public static RoundListener after(int round, Runnable action) {
    return (metrics, last) -> {
      if (metrics.round() == round) {
        action.run();
      }
      return true;
    };
  }

  public static void await(BooleanSupplier condition) {
    assertThat(comesTrue(condition)).isTrue();
  }

  /**
   * Waits until the fits have freed everything. It must not follow a {@code transform}, whose
   * broadcast stays until a garbage collection finds the model.
   */
  public static void awaitNoLeftovers(SparkSession spark) {
    if (!comesTrue(() -> leftovers(spark).isEmpty())) {
      assertThat(leftovers(spark)).isEmpty();
    }
  }

  private static boolean comesTrue(BooleanSupplier condition) {
    for (int i = 0; i < 2400; i++) {
      if (condition.getAsBoolean()) {
        return true;
      }
      LockSupport.parkNanos(50_000_000);
    }
    return false;
  }

  /**
   * Removes one partition from local Spark's store, of each RDD whose name starts so. A shard's
   * working state stays.
   */
  public static void dropBlocks(SparkSession spark, String name, int partition) {
    context(spark).getPersistentRDDs().values().stream()
        .filter(rdd -> rdd.name().startsWith(name))
        .forEach(
            rdd ->
                SparkEnv.get()
                    .blockManager()
                    .removeBlock(new RDDBlockId(rdd.id(), partition), true));
  }

  /** Makes local Spark forget the files of every shuffle. */
  public static void dropMapOutputs() {
    ((MapOutputTrackerMaster) SparkEnv.get().mapOutputTracker()).removeOutputsOnExecutor("driver");
    DiskBlockManager files = SparkEnv.get().blockManager().diskBlockManager();
    for (BlockId block : scala.collection.JavaConverters.seqAsJavaList(files.getAllBlocks())) {
      if (block.name().startsWith("shuffle_")) {
        // Spark's cleaner may be deleting an earlier shuffle's files at the same time.
        assertThat(files.getFile(block).delete() || !files.getFile(block).exists()).isTrue();
      }
    }
  }

  /** Makes local Spark forget what the first task of each shuffle wrote. */
  public static void dropFirstMapOutput() {
    MapOutputTrackerMaster tracker = (MapOutputTrackerMaster) SparkEnv.get().mapOutputTracker();
    scala.collection.JavaConverters.mapAsJavaMap(tracker.shuffleStatuses())
        .keySet()
        .forEach(
            shuffle ->
                tracker.unregisterMapOutput(
                    (Integer) shuffle, 0, SparkEnv.get().blockManager().blockManagerId()));
  }

  /** The sizes of the stages' serialised tasks, which the driver keeps as broadcast arrays. */
  public static List<Integer> taskBinarySizes(long afterBroadcast) {
    BlockManager store = SparkEnv.get().blockManager();
    List<Integer> sizes = new ArrayList<>();
    for (BlockId block :
        scala.collection.JavaConverters.seqAsJavaList(
            store.getMatchingBlockIds(
                id ->
                    id instanceof BroadcastBlockId sent
                        && sent.field().isEmpty()
                        && sent.broadcastId() > afterBroadcast))) {
      scala.Option<scala.collection.Iterator<?>> values =
          store.memoryStore().getValues(block).map(found -> found);
      if (values.isDefined() && values.get().next() instanceof byte[] binary) {
        sizes.add(binary.length);
      }
    }
    return sizes;
  }

  public static Stream<RDDInfo> rddsOf(StageInfo stage) {
    return scala.collection.JavaConverters.seqAsJavaList(stage.rddInfos()).stream();
  }

  /** The blocks of rows, working state and parcels that any JVM of the application holds. */
  public static List<String> leftovers(SparkSession spark) {
    int slots = Math.max(2, spark.sparkContext().defaultParallelism());
    List<String> found =
        new ArrayList<>(
            context(spark)
                .parallelize(Collections.nCopies(slots, 0), slots)
                .flatMap(task -> localLeftovers().iterator())
                .collect());
    found.addAll(localLeftovers());
    return found;
  }

  private static List<String> localLeftovers() {
    BlockManager store = SparkEnv.get().blockManager();
    List<String> found = new ArrayList<>();
    scala.collection.JavaConverters.seqAsJavaList(
            store.getMatchingBlockIds(
                block -> block.isRDD() || (block.isBroadcast() && !block.name().contains("piece"))))
        .forEach(
            block -> {
              if (block.isRDD()
                  || (store.memoryStore().contains(block)
                      && store
                          .memoryStore()
                          .getValues(block)
                          .exists(
                              values ->
                                  values.next() instanceof SerializableWritable<?> sent
                                      && sent.value() instanceof Parcel))) {
                found.add(block.name());
              }
            });
    Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.startsWith("coppice"))
        .forEach(found::add);
    return found;
  }

  /** A listener that keeps the stages that were submitted. */
  public static final class Stages extends SparkListener implements AutoCloseable {
    private final SparkSession spark;
    private final List<StageInfo> stages = new CopyOnWriteArrayList<>();
    private final Consumer<List<String>> onSubmit;

    /** {@code onSubmit} gets the names so far. */
    public Stages(SparkSession spark, Consumer<List<String>> onSubmit) {
      this.spark = spark;
      this.onSubmit = onSubmit;
      drain(spark);
      spark.sparkContext().addSparkListener(this);
    }

    @Override
    public void onStageSubmitted(SparkListenerStageSubmitted event) {
      stages.add(event.stageInfo());
      onSubmit.accept(stages.stream().map(stage -> stage.name()).toList());
    }

    public List<StageInfo> all() {
      drain(spark);
      return stages;
    }

    @Override
    public void close() {
      spark.sparkContext().removeSparkListener(this);
    }
  }

  /** Waits until listeners have seen all events so far. */
  public static void drain(SparkSession spark) {
    try {
      spark.sparkContext().listenerBus().waitUntilEmpty();
    } catch (TimeoutException e) {
      throw new IllegalStateException(e);
    }
  }
}
