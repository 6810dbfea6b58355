package coppice.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;

/** What befalls the executors of a local cluster, which are child processes of the driver. */
final class Executors {
  private Executors() {}

  /** Of the processes that are alive, in order. */
  static List<String> ids() {
    return ProcessHandle.current()
        .children()
        .flatMap(
            child -> Pattern.compile("--executor-id\0(\\d+)").matcher(commandLine(child)).results())
        .map(found -> found.group(1))
        .sorted()
        .toList();
  }

  /** The cluster then starts another in its place. */
  static void kill(String id) {
    ProcessHandle executor =
        ProcessHandle.current()
            .children()
            .filter(child -> commandLine(child).contains("\0--executor-id\0" + id + "\0"))
            .findFirst()
            .orElseThrow();
    executor.destroyForcibly();
    executor.onExit().join();
  }

  private static String commandLine(ProcessHandle process) {
    try {
      return Files.readString(Path.of("/proc/" + process.pid() + "/cmdline"));
    } catch (IOException e) {
      return "\0" + String.join("\0", process.info().arguments().orElse(new String[0]));
    }
  }

  /**
   * Starts another job, which holds an executor's slots until it is cancelled or the executor dies.
   */
  static Future<Void> occupy(JavaSparkContext spark, String id) {
    return spark
        .parallelize(Collections.nCopies(8, id), 8)
        .foreachAsync(
            target -> {
              LockSupport.parkNanos(50_000_000); // No other executor takes all the tasks.
              while (SparkEnv.get().executorId().equals(target)
                  && !TaskContext.get().isInterrupted()) {
                LockSupport.parkNanos(20_000_000);
              }
            });
  }
}
