package coppice.spark.rdd;

import coppice.fit.dataset.Shard;
import coppice.fit.execution.WorkingState;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.SerializableWritable;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.memory.MemoryManager;
import org.apache.spark.rdd.RDD;
import org.apache.spark.resource.ResourceProfile;
import org.apache.spark.scheduler.ActiveJob;
import org.apache.spark.scheduler.DAGScheduler;
import org.apache.spark.scheduler.JobSucceeded$;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.Stage;
import org.apache.spark.scheduler.TaskInfo;
import org.apache.spark.scheduler.TaskScheduler;
import org.apache.spark.scheduler.TaskSetManager;
import org.apache.spark.scheduler.cluster.CoarseGrainedSchedulerBackend;
import org.apache.spark.scheduler.cluster.ExecutorData;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.BlockResult;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.KnownSizeEstimation;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Every use of Spark's private API. {@link #tryOut} reaches each call that a fit depends on, so a
 * build that lacks one is found before the fit starts.
 */
final class SparkInternals implements SparkAccess {
  private static final String EXECUTOR_DATA =
      "org$apache$spark$scheduler$cluster$CoarseGrainedSchedulerBackend$$executorDataMap";

  private final SparkContext spark;

  SparkInternals(SparkContext spark) {
    this.spark = spark;
  }

  /** Throws {@link LinkageError} or {@link ClassCastException} if this Spark is not as expected. */
  void tryOut() {
    Blocks store = new Blocks(new ListRdd<>(spark, List.of()), 1);
    BlockId block = store.shardBlock(0);
    Blocks.write(block, "a value", 1, false);
    Optional<Object> unusedValue = Blocks.read(block);
    boolean unusedRoom = store.hasRoomFor(0);
    store.remove(0);
    store.forget(0);
    refreshPeers();
    if (!spark.isLocal()) {
      List<Executor> unusedExecutors = executors(0);
    }
  }

  @Override
  public boolean isPrivate() {
    return true;
  }

  @Override
  public ShardStore newStore(String name, int shards) {
    RDD<?> lender = new ListRdd<>(spark, Collections.nCopies(shards, 0));
    return new Blocks(
        lender.setName("Coppice " + name).persist(StorageLevel.MEMORY_AND_DISK()), shards);
  }

  @Override
  public List<Executor> executors(long longTaskMillis) {
    CoarseGrainedSchedulerBackend backend =
        (CoarseGrainedSchedulerBackend) spark.schedulerBackend();
    Map<String, Integer> busy = longTasks(longTaskMillis);
    double taskCpus = Cluster.taskCpus(spark.getConf());
    List<Executor> executors = new ArrayList<>();
    synchronized (backend) {
      for (Tuple2<String, ExecutorData> entry :
          SparkInternals.<Tuple2<String, ExecutorData>>elements(backend, EXECUTOR_DATA)) {
        String id = entry._1();
        ExecutorData data = entry._2();
        // One that is being decommissioned is not active.
        if (backend.isExecutorActive(id)
            && data.resourceProfileId() == ResourceProfile.DEFAULT_RESOURCE_PROFILE_ID()) {
          int slots = Math.max(1, (int) (data.totalCores() / taskCpus));
          executors.add(
              new Executor(
                  id, data.executorHost(), slots, Math.max(0, slots - busy.getOrDefault(id, 0))));
        }
      }
    }
    return executors;
  }

  /** By executor, the number of tasks that have run for over this long. */
  private Map<String, Integer> longTasks(long millis) {
    Map<String, Integer> counts = new HashMap<>();
    long before = System.currentTimeMillis() - millis;
    TaskScheduler scheduler = spark.taskScheduler();
    synchronized (scheduler) {
      for (TaskSetManager stage :
          SparkInternals.<TaskSetManager>elements(scheduler.rootPool(), "getSortedTaskSetQueue")) {
        for (Object id : elements(stage, "runningTasksSet")) {
          TaskInfo task = stage.taskInfos().apply(id);
          if (task.launchTime() < before) {
            counts.merge(task.executorId(), 1, Integer::sum);
          }
        }
      }
    }
    return counts;
  }

  /** The elements of a Scala collection that a method gives, whatever its exact type. */
  @SuppressWarnings("unchecked")
  private static <T> List<T> elements(Object owner, String method) {
    try {
      Object collection = owner.getClass().getMethod(method).invoke(owner);
      List<T> elements = new ArrayList<>();
      ScalaBridge.toJava(((scala.collection.Iterable<T>) collection).iterator())
          .forEachRemaining(elements::add);
      return elements;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Spark has no " + method, e);
    }
  }

  @Override
  public RDD<byte[]> persistTwice(RDD<byte[]> rdd) {
    return ScalaBridge.mapPartitions(
            rdd,
            elements -> {
              refreshPeers();
              return elements;
            },
            ScalaBridge.BYTES)
        .persist(StorageLevel.DISK_ONLY_2());
  }

  /** An executor remembers its peers for a minute, and makes no copy if it remembers none. */
  private static void refreshPeers() {
    try {
      BlockManager.class
          .getMethod("getPeers", boolean.class)
          .invoke(SparkEnv.get().blockManager(), true);
    } catch (InvocationTargetException e) {
      throw new IllegalStateException("cannot list the other executors", e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Spark has no getPeers", e);
    }
  }

  @Override
  public void doubtExecutors() {
    // The scheduler's own tables are never out of date.
  }

  /** The scheduler's tables belong to its thread, which is where a job's result is handled. */
  @Override
  public boolean finishJob(RDD<?> idle) {
    return AsyncJobs.onSchedulerThread(spark, () -> removeJob(idle));
  }

  private boolean removeJob(RDD<?> idle) {
    try {
      DAGScheduler scheduler = spark.dagScheduler();
      Method cleanUp =
          DAGScheduler.class.getDeclaredMethod(
              "cleanupStateForJobAndIndependentStages", ActiveJob.class);
      Method finish =
          DAGScheduler.class.getDeclaredMethod(
              "markStageAsFinished", Stage.class, scala.Option.class, boolean.class);
      AccessibleObject.setAccessible(new Method[] {cleanUp, finish}, true);
      for (ActiveJob job : SparkInternals.<ActiveJob>elements(scheduler, "activeJobs")) {
        if (job.finalStage().rdd().id() == idle.id()) {
          SparkListenerJobEnd end =
              new SparkListenerJobEnd(
                  job.jobId(), System.currentTimeMillis(), JobSucceeded$.MODULE$);
          for (Stage running : SparkInternals.<Stage>elements(job.finalStage(), "parents")) {
            finish.invoke(scheduler, running, scala.Option.empty(), false);
          }
          cleanUp.invoke(scheduler, job);
          spark.listenerBus().post(end);
          return true;
        }
      }
      return false;
    } catch (ReflectiveOperationException | LinkageError lacking) {
      return false;
    }
  }

  /**
   * Shards and state as blocks in Spark's store, so that they count against storage memory and
   * spill to disk. They borrow the id of an RDD that is never computed, and go when it is
   * unpersisted.
   *
   * <p>Shard i is block i, and its state is block {@code shards + i}. The master hears of shards,
   * which keeps dynamic allocation from releasing their executors, but not of state, which changes
   * in every task.
   */
  private static final class Blocks implements ShardStore {
    private static final long serialVersionUID = 1L;

    private final transient RDD<?> lender;
    private final int id;
    private final int shards;

    Blocks(RDD<?> lender, int shards) {
      this.lender = lender;
      this.id = lender.id();
      this.shards = shards;
    }

    private BlockId shardBlock(int shard) {
      return new RDDBlockId(id, shard);
    }

    private BlockId stateBlock(int shard) {
      return new RDDBlockId(id, shards + shard);
    }

    @Override
    public Optional<Shard> get(int shard) {
      return read(shardBlock(shard)).map(Shard.class::cast);
    }

    @Override
    public void put(int shard, Shard rows) {
      write(shardBlock(shard), rows, rows.bytes(), true);
    }

    @Override
    public Optional<WorkingState> takeState(int shard) {
      Optional<Object> found = read(stateBlock(shard));
      delete(stateBlock(shard), false);
      return found.map(holder -> ((Holder) holder).claim());
    }

    @Override
    public void keepState(int shard, WorkingState state) {
      write(stateBlock(shard), new Holder(state), state.bytes(), false);
    }

    @Override
    public boolean hasRoomFor(long bytes) {
      MemoryManager memory = SparkEnv.get().memoryManager();
      return bytes < (memory.maxOnHeapStorageMemory() - memory.onHeapStorageMemoryUsed()) / 8;
    }

    @Override
    public void remove(int shard) {
      delete(shardBlock(shard), true);
      delete(stateBlock(shard), false);
    }

    @Override
    public List<RDD<?>> shownAs() {
      return List.of(lender);
    }

    @Override
    public void forget(int shard) {
      SparkEnv.get().blockManager().master().removeBlock(shardBlock(shard));
    }

    @Override
    public void close() {
      Jobs.unpersist(lender);
    }

    private static Optional<Object> read(BlockId block) {
      scala.Option<BlockResult> found = SparkEnv.get().blockManager().getLocalValues(block);
      if (found.isEmpty()) {
        return Optional.empty();
      }
      scala.collection.Iterator<Object> values = found.get().data();
      Parcel parcel = (Parcel) ((SerializableWritable<?>) values.next()).value();
      while (values.hasNext()) { // Reaching the end releases the read lock.
        values.next();
      }
      return Optional.of(parcel.open());
    }

    private static void write(BlockId block, Object value, long bytes, boolean tellMaster) {
      try {
        SparkEnv.get()
            .blockManager()
            .putSingle(
                block,
                new SerializableWritable<>(new SizedParcel(value, bytes)),
                StorageLevel.MEMORY_AND_DISK(),
                tellMaster,
                ScalaBridge.tag(SerializableWritable.class));
      } catch (Exception refused) { // Scala throws checked exceptions undeclared.
        // A decommissioning executor stores nothing, but the task's result is still good.
        if (!refused.getClass().getName().contains("Decommissioned")) {
          throw refused;
        }
      }
      TaskContext task = TaskContext.get();
      if (task != null && task.isInterrupted()) {
        // The fit may have ended, and freed its blocks, while this task ran on.
        delete(block, tellMaster);
      }
    }

    private static void delete(BlockId block, boolean tellMaster) {
      BlockManager store = SparkEnv.get().blockManager();
      if (store.getStatus(block).isDefined()) { // Spark warns of removing what is not there.
        store.removeBlock(block, tellMaster);
      }
    }
  }

  /** Spares Spark a walk over the value's objects each time that it is stored. */
  static final class SizedParcel extends Parcel implements KnownSizeEstimation {
    private long bytes;

    /** For Hadoop. */
    SizedParcel() {}

    SizedParcel(Object value, long bytes) {
      super(value);
      this.bytes = bytes;
    }

    @Override
    public long estimatedSize() {
      return bytes;
    }

    @Override
    public void write(DataOutput out) throws IOException {
      out.writeLong(bytes);
      super.write(out);
    }

    @Override
    public void readFields(DataInput in) throws IOException {
      bytes = in.readLong();
      super.readFields(in);
    }
  }

  /** Two attempts of a task may read the block at once; only one gets the state. */
  private static final class Holder implements Serializable {
    private static final long serialVersionUID = 1L;

    private @Nullable WorkingState state;

    Holder(WorkingState state) {
      this.state = state;
    }

    synchronized @Nullable WorkingState claim() {
      WorkingState claimed = state;
      state = null;
      return claimed;
    }

    private synchronized void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
    }
  }
}
