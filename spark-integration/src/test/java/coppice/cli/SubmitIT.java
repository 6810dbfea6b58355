package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import coppice.spark.EverydayEvents;
import coppice.spark.Shell;
import coppice.spark.Sparks;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bundle under Spark's own spark-submit class, on executor processes that this test starts. */
@Tag("slow")
@Tag("cluster")
class SubmitIT {
  private static final List<String> TRAIN =
      List.of(
          "train",
          "--data",
          Shell.ROOT + "/examples/churn.csv",
          "--label",
          "churned",
          "--num-round",
          "50",
          "--max-depth",
          "2",
          "--subsample",
          "0.8",
          "--model");

  @TempDir Path folder;

  private Process submit(String master, String... more) {
    Stream<String> submit = Shell.submit(master, Shell.BUNDLE);

    return Shell.start(
        folder,
        Stream.of(
                submit,
                TRAIN.stream(),
                Stream.of("spark.json", "--execution", "distributed"),
                Stream.of(more))
            .flatMap(words -> words)
            .toArray(String[]::new));
  }

  private void awaitRound(Process driver, int round) {
    Sparks.await(
        () ->
            !driver.isAlive()
                || Shell.read(folder.resolve("err")).contains("round " + round + " of"));
  }

  private void assertSameAsThreads(Shell.Result result) {
    assertThat(result.status()).as(result.err()).isZero();
    Shell.run(
        folder,
        Stream.of(Stream.of(Shell.ROOT + "/bin/coppice"), TRAIN.stream(), Stream.of("threads.json"))
            .flatMap(words -> words)
            .toArray(String[]::new));
    assertThat(folder.resolve("spark.json")).hasSameBinaryContentAs(folder.resolve("threads.json"));
  }

  @Test
  void anExecutorKilledAtTreeTwentyChangesNothing() {
    Process driver = submit("local-cluster[3,1,1024]", "--partitions", "6");
    awaitRound(driver, 20);
    driver.children().findFirst().ifPresent(ProcessHandle::destroyForcibly);
    Shell.Result result = Shell.finish(folder, driver);
    assertThat(result.err()).contains("Lost executor");
    assertSameAsThreads(result);
  }

  @Test
  @Tag("long")
  void aRealTableGivesTheSameBytesThroughANeighbourALostExecutorAndANewOne() {
    Path flights =
        Shell.ROOT.resolveSibling("shared/data/airline_delay_100k/flight_delays_train.csv");
    assumeTrue(Files.exists(flights), "needs the public tables in ../shared/data");
    String train =
        "train --data "
            + flights
            + " --label target --num-round 70 --max-depth 4 --subsample 0.99 --model ";
    // With a job for each level, the fit outlasts the start of the new executor.
    String slowly = "--execution distributed --merge direct";
    String testClasses = Shell.ROOT + "/spark-integration/target/test-classes";
    Stream<String> submit =
        Shell.submit(
            "local-cluster[2,1,1024]",
            "--conf",
            "spark.executor.extraClassPath=" + testClasses,
            "--conf",
            "spark.extraListeners=" + EverydayEvents.class.getName(),
            Shell.BUNDLE);
    Shell.Result result =
        Shell.run(
            folder,
            Stream.concat(
                    submit.map(word -> word.endsWith("/jars/*") ? word + ":" + testClasses : word),
                    Stream.of((train + "spark.json " + slowly).split(" ")))
                .toArray(String[]::new));
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(result.err()).contains("Lost executor 0", EverydayEvents.NEW_EXECUTOR_WORKS);
    Shell.run(folder, (Shell.ROOT + "/bin/coppice " + train + "threads.json").split(" "));
    assertThat(folder.resolve("spark.json")).hasSameBinaryContentAs(folder.resolve("threads.json"));
  }

  @Test
  void aKilledDriverResumesFromItsCheckpoint() {
    String[] checkpoints = {
      "--checkpoint-path",
      folder.resolve("checkpoints").toUri().toString(),
      "--checkpoint-interval",
      "5"
    };
    Process driver = submit("local[2]", checkpoints);
    awaitRound(driver, 10);
    assertThat(Shell.finish(folder, driver.destroyForcibly()).status()).isNotZero();
    assertThat(folder.resolve("spark.json")).doesNotExist();
    Shell.Result result = Shell.finish(folder, submit("local[2]", checkpoints));
    assertThat(result.err()).contains("resuming after round");
    assertSameAsThreads(result);
  }
}
