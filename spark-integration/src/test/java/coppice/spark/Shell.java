package coppice.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs real processes. */
public final class Shell {
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  public static final String BUNDLE = ROOT + "/spark-integration/target/coppice-spark.jar";

  public record Result(int status, String out, String err) {}

  private Shell() {}

  /** Standard output and error go to the files "out" and "err" in the working folder. */
  public static Process start(Path folder, String... command) {
    try {
      return new ProcessBuilder(command)
          .directory(folder.toFile())
          .redirectOutput(folder.resolve("out").toFile())
          .redirectError(folder.resolve("err").toFile())
          .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Result finish(Path folder, Process process) {
    try {
      int status = process.onExit().orTimeout(10, TimeUnit.MINUTES).join().exitValue();
      return new Result(status, read(folder.resolve("out")), read(folder.resolve("err")));
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  public static Result run(Path folder, String... command) {
    return finish(folder, start(folder, command));
  }

  /** The project's, from the one place that has it. */
  public static String version() {
    return read(ROOT.resolve("pom.xml")).replaceFirst("(?s).*<revision>(.*?)</revision>.*", "$1");
  }

  public static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Those of a file, or of the parts in a folder. */
  public static List<String> lines(Path path) {
    try (Stream<Path> files = Files.walk(path)) {
      return files
          .filter(file -> Files.isRegularFile(file) && !file.endsWith("_SUCCESS"))
          .sorted()
          .flatMap(file -> read(file).lines())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The start of a command that runs Spark's own spark-submit class. */
  public static Stream<String> submit(String master, String... more) {
    return Stream.concat(
        Stream.of(
            JAVA,
            "-XX:TieredStopAtLevel=1",
            "@" + ROOT + "/bin/spark.options",
            "-cp",
            System.getenv("SPARK_HOME") + "/jars/*",
            "org.apache.spark.deploy.SparkSubmit",
            "--master",
            master,
            "--conf",
            "spark.ui.enabled=false",
            "--conf",
            "spark.driver.host=127.0.0.1",
            "--conf",
            "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
            "--conf",
            "spark.shuffle.io.maxRetries=0"),
        Stream.of(more));
  }
}
