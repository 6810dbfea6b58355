package coppice.spark.rdd;

import coppice.fit.execution.Partitions;
import coppice.fit.execution.Workers;
import coppice.fit.parameter.Parameters;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;

/** What one fit knows of its Spark application. */
final class Cluster {
  private static final Pattern LOCAL_CORES = Pattern.compile("local\\[\\s*(\\d+|\\*)");

  /** The most that one task's result should hold; it also fits Kryo's default buffer. */
  static final long WHOLE_BYTES = 32 << 20;

  private final SparkContext spark;
  private final SparkConf conf;
  private final Parameters parameters;
  private final Workers workers;
  private final SparkAccess access;

  /** The executors when there last were any; empty until they are first needed. */
  private List<Executor> lastSeen = List.of();

  /** {@code workers} are the driver's threads. */
  Cluster(SparkContext spark, Parameters parameters, Workers workers) {
    this.spark = spark;
    this.conf = spark.getConf();
    this.parameters = parameters;
    this.workers = workers;
    this.access = SparkAccess.of(spark);
  }

  SparkContext spark() {
    return spark;
  }

  SparkConf conf() {
    return conf;
  }

  Parameters parameters() {
    return parameters;
  }

  Workers workers() {
    return workers;
  }

  SparkAccess access() {
    return access;
  }

  /** As {@link SparkAccess#executors}; local Spark has one. */
  List<Executor> executors(long longTaskMillis) {
    List<Executor> executors;
    if (spark.isLocal()) {
      int slots = Math.max(1, (int) (localCores(spark) / taskCpus(conf)));
      executors = List.of(new Executor("driver", "localhost", slots, slots));
    } else {
      executors = access.executors(longTaskMillis);
    }
    if (!executors.isEmpty()) {
      lastSeen = executors;
    }
    return executors;
  }

  private List<Executor> lastSeen() {
    return lastSeen.isEmpty() ? executors(0) : lastSeen;
  }

  /** The tasks that can run at once. {@code spark.default.parallelism} says nothing of that. */
  int slots() {
    return Math.max(1, lastSeen().stream().mapToInt(Executor::slots).sum());
  }

  /** The threads of a local master. */
  static int localCores(SparkContext spark) {
    Matcher cores = LOCAL_CORES.matcher(spark.master());
    if (!cores.lookingAt()) {
      return 1;
    }
    return cores.group(1).equals("*")
        ? Runtime.getRuntime().availableProcessors()
        : Integer.parseInt(cores.group(1));
  }

  /** May be a fraction. */
  static double taskCpus(SparkConf conf) {
    return conf.getDouble("spark.task.cpus", 1);
  }

  /** The threads of a task. */
  int taskCores() {
    return (int) Math.ceil(taskCpus(conf));
  }

  /** An executor's heap, divided among the tasks that it runs at once. */
  long taskHeap() {
    long heap =
        spark.isLocal()
            ? Runtime.getRuntime().maxMemory()
            : conf.getSizeAsMb("spark.executor.memory", "1g") << 20;
    return heap / lastSeen().stream().mapToInt(Executor::slots).max().orElse(1);
  }

  Partitions.Memory memory() {
    return new Partitions.Memory(taskHeap() / 4, Runtime.getRuntime().maxMemory() / 8);
  }

  /** Stores an RDD on disk so that it outlives an executor, if there is another to hold a copy. */
  RDD<byte[]> persistDurably(RDD<byte[]> rdd, String name) {
    return (executors(0).size() > 1
            ? access.persistTwice(rdd)
            : rdd.persist(StorageLevel.DISK_ONLY()))
        .setName("Coppice " + name);
  }

  /** Spark takes 0 or any negative size for no limit, though its public parser refuses a sign. */
  long maxResultSize() {
    String name = "spark.driver.maxResultSize";
    long limit = conf.get(name, "").strip().startsWith("-") ? 0 : conf.getSizeAsBytes(name, "1g");
    return limit == 0 ? Long.MAX_VALUE : limit;
  }

  boolean allocatesDynamically() {
    return conf.getBoolean("spark.dynamicAllocation.enabled", false);
  }

  /** Whether some executor runs several tasks at once. */
  boolean sharesExecutors() {
    return slots() > lastSeen().size();
  }

  CostModel costModel(int shards) {
    return new CostModel(
        Math.max(1, lastSeen().size()), slots(), taskCores(), shards, workers.count());
  }
}
