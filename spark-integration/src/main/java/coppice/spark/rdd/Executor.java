package coppice.spark.rdd;

/**
 * An executor that takes tasks.
 *
 * @param slots the tasks that it can run at once
 * @param freeSlots those of them that no long task of another job holds
 */
record Executor(String id, String host, int slots, int freeSlots) {
  /** The name that Spark takes as a task's preferred location. */
  String location() {
    return "executor_" + host + "_" + id;
  }
}
