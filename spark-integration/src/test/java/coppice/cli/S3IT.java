package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.base.storage.Storage;
import coppice.spark.Shell;
import coppice.spark.Sparks;
import coppice.spark.rdd.HadoopFiles;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Hadoop's S3 connector against moto, which counts the requests and fails some. */
@Tag("slow")
class S3IT {
  private static final Path DATA = Shell.ROOT.resolve("examples/churn.csv");
  private static final String FIT = " --label churned --ignore customer --num-round 6";
  private static final ClassLoader USUAL = Thread.currentThread().getContextClassLoader();

  @TempDir static Path folder;
  private static Daemons daemons;
  private static SparkSession spark;
  private static Storage storage;
  private static Cli cli;
  private static String expected;

  @BeforeAll
  static void start() throws IOException, InterruptedException {
    cli = new Cli(folder);
    expected = cli.train("--data " + DATA + FIT);
    daemons = new Daemons(folder);
    Path installed = daemons.install("src/test/stores/install", "s3");
    int port = daemons.freePort();
    String script = Shell.ROOT + "/spark-integration/src/test/stores/s3.py";
    daemons.start("s3", List.of(installed + "/venv/bin/python", script, "" + port));
    daemons.await("s3", "Running on");
    mend();
    HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/bucket"))
                .version(HttpClient.Version.HTTP_1_1)
                .PUT(HttpRequest.BodyPublishers.noBody())
                .build(),
            HttpResponse.BodyHandlers.discarding());
    List<URL> jars = new ArrayList<>();
    for (String jar : installed.resolve("jars").toFile().list()) {
      jars.add(installed.resolve("jars").resolve(jar).toUri().toURL());
    }
    Thread.currentThread()
        .setContextClassLoader(new URLClassLoader(jars.toArray(URL[]::new), USUAL));
    System.setProperty("com.amazonaws.sdk.disableEc2Metadata", "true");
    String settings =
        " endpoint=http://127.0.0.1:"
            + port
            + " endpoint.region=us-east-1 path.style.access=true access.key=test secret.key=test"
            + " aws.credentials.provider=org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider";
    spark = Sparks.start("local[2]", settings.replace(" ", " spark.hadoop.fs.s3a.").strip());
    storage = HadoopFiles.of(spark.sparkContext());
    storage.replace("s3a://bucket/churn.csv", out -> Files.copy(DATA, out));
  }

  @AfterAll
  static void stop() {
    try (Daemons own = daemons) {
      Thread.currentThread().setContextClassLoader(USUAL);
      spark.stop();
    }
  }

  @BeforeEach
  void startAfresh() {
    mend();
  }

  private static void mend() {
    cli.write("s3/fault", "");
    cli.write("s3/requests", "");
  }

  /** Since the last call. */
  private static List<String> requests() {
    List<String> requests = Shell.lines(folder.resolve("s3/requests"));
    cli.write("s3/requests", "");
    return requests;
  }

  private static String read(String key) throws IOException {
    try (InputStream in = storage.open("s3a://bucket/" + key, 0)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private static Shell.Result train(String data, String model) {
    return cli.run("train --data s3a://bucket/" + data + " --model s3a://bucket/" + model + FIT);
  }

  @Test
  void aModelIsReplacedByOnePutOrNotAtAll() throws IOException {
    storage.replace("s3a://bucket/m.json", out -> out.write('1'));
    cli.write("s3/fault", "403 PUT /bucket/m.json");
    assertThat(train("churn.csv", "m.json").err()).containsPattern("cannot write .*permission");
    mend();
    assertThatThrownBy(
            () ->
                storage.replace(
                    "s3a://bucket/m.json",
                    out -> {
                      out.write('2');
                      throw new IOException("halfway");
                    }))
        .hasMessage("halfway");
    assertThat(read("m.json")).isEqualTo("1");
    cli.write("s3/fault", "403 DELETE|delete");
    assertThat(train("ch*.csv", "m.json").status()).isZero();
    assertThat(requests())
        .filteredOn(line -> line.matches("(PUT|DELETE) /bucket/m.json.*"))
        .containsExactly("PUT /bucket/m.json?");
    assertThat(read("m.json")).isEqualTo(expected);
  }

  @Test
  void aFitGoesOnWhileItsCheckpointsAreRefused() throws IOException {
    cli.write("s3/fault", "503 PUT /bucket/saved/checkpoint");
    Shell.Result result =
        train("churn.csv", "o.json --checkpoint-interval 2 --checkpoint-path s3a://bucket/saved");
    assertThat(result.err()).contains("cannot write a checkpoint", "the fit goes on");
    assertThat(read("o.json")).isEqualTo(expected);
  }

  @Test
  void smallPartsCostAFewOfSparksPasses() throws IOException {
    List<String> lines = Shell.lines(DATA);
    int parts = 20;
    for (int p = 0; p <= parts; p++) {
      List<String> part = new ArrayList<>(lines.subList(0, 1));
      for (int row = 1 + p; p < parts && row < lines.size(); row += parts) {
        part.add(lines.get(row));
      }
      byte[] bytes = (String.join("\n", part) + "\n").getBytes(StandardCharsets.UTF_8);
      storage.replace("s3a://bucket/many/part-" + p + ".csv", out -> out.write(bytes));
    }
    requests();
    spark.read().option("header", true).csv("s3a://bucket/many").count();
    int onePass = requests().size();
    assertThat(train("many", "p.json").status()).isZero();
    // One to find the layouts, one for the types, and two for the bins.
    assertThat(requests()).hasSizeLessThan(4 * onePass);
    assertThat(read("p.json")).isEqualTo(expected);
  }
}
