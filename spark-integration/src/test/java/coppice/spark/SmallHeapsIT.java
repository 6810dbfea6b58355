package coppice.spark;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;

import coppice.base.math.Hash;
import coppice.table.Header;
import coppice.table.Row;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Five million rows of a hundred features, which take 660 MB with their state. */
@Tag("slow")
class SmallHeapsIT {
  @TempDir Path folder;

  /** Storage memory is 434 MB in the first case and 180 MB in the second. */
  @Test
  void rowsOfSeveralTimesTheStorageMemoryTrainWithNoFailedTask() {
    assertThat(fit("1g", "local[1]", "1g"))
        .startsWith("{")
        .isEqualTo(fit("600m", "local-cluster[1,2,600]", "600m"));
  }

  private String fit(String heap, String master, String executorHeap) {
    Shell.Result result =
        Shell.run(
            folder,
            Shell.JAVA,
            "-Xmx" + heap,
            "@" + Shell.ROOT.resolve("bin/spark.options"),
            "-Dlog4j2.configurationFile=" + Shell.ROOT.resolve("bin/log4j2.properties"),
            "-cp",
            Sparks.classPath(),
            Driver.class.getName(),
            master,
            executorHeap,
            "5");
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }

  /** Takes the master, the executors' heap and the millions of rows. */
  static final class Driver {
    private Driver() {}

    static void write(Integer index, Row row) {
      double sum = 0;
      for (int f = 0; f < 100; f++) {
        int value = Hash.below(Hash.mix(100L * index + f), 200);
        row.add(f, value);
        sum += f < 5 ? value : 0;
      }
      row.label(sum);
    }

    public static void main(String[] args) {
      SparkSession spark =
          Sparks.start(
              args[0],
              "spark.task.maxFailures=1 spark.executor.extraJavaOptions=-XX:+UseG1GC spark.executor.memory="
                  + args[1]);
      int parts = Integer.parseInt(args[2]);
      try {
        System.out.print(
            file(
                CoppiceSpark.train(
                    Sparks.context(spark)
                        .parallelize(IntStream.range(0, parts).boxed().toList(), parts)
                        .flatMap(
                            p -> IntStream.range(1_000_000 * p, 1_000_000 * (p + 1)).iterator()),
                    Header.ofNumbers(100),
                    Driver::write,
                    options("num_round=2 max_depth=2"))));
      } finally {
        spark.stop();
      }
    }
  }
}
