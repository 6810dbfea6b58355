package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.spark.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds each package from a copy of the sources, and trains and scores with it elsewhere. */
@Tag("slow")
class PackagesIT {
  private static final String VERSION = Shell.version();
  private static final String TRAIN =
      " train --data churn.csv --label churned --ignore customer --num-round 5 --model ";

  @TempDir static Path top;
  private static Path folder;
  private static String scores;

  /**
   * Runs a script in a folder with a space in its name. Maven and Ivy see only the repository
   * there.
   */
  private static String sh(String script) {
    Shell.Result result =
        Shell.run(
            folder,
            "bash",
            "-euo",
            "pipefail",
            "-c",
            "unset SPARK_HOME SPARK_SCALA_VERSION; root=$0; mvn() { command mvn -B -q -Dmaven.repo.local=\"$1/repository\" \"${@:2}\" >&2; }\n"
                + script.replace("mvn ", "mvn '" + top + "' "),
            Shell.ROOT.toString());
    assertThat(result.status()).as(script + "\n" + result.out() + result.err()).isZero();
    return result.out();
  }

  @BeforeAll
  static void copyAndInstall() throws IOException {
    folder = Files.createDirectory(top.resolve("a folder"));
    // The repository shares the user's downloads, but takes Coppice's own artifacts for itself.
    Path downloads =
        Path.of(
            System.getProperty(
                "localRepository", System.getProperty("user.home") + "/.m2/repository"));
    sh(
        "mkdir -p ../repository/dev; for group in '"
            + downloads
            + "'/{*,dev/*}; do name=${group#'"
            + downloads
            + "'/}; [[ $name == dev || $name == dev/coppice ]] || ln -s \"$group\" \"../repository/$name\"; done");
    sh(
        """
    mkdir sources; tar -C "$root" --exclude target --exclude .git --exclude '.*_cache' -cf - . | tar -C sources -xf -
    cp sources/examples/churn.csv .; ln -s sources/examples examples
    cd sources; git init -q; git add -A; git -c user.name=test -c user.email=test@localhost commit -qm sources
    """);
    sh("cd sources; " + documented("mvn"));
    scores =
        sh(
            "\"$root/bin/coppice\""
                + TRAIN
                + "churn.json; \"$root/bin/coppice\" predict --model churn.json --data churn.csv");
  }

  private static void assertTrainsAndScores(String command, String more) {
    assertThat(
            sh(
                "rm -f own.json; "
                    + command
                    + TRAIN
                    + "own.json "
                    + more
                    + "; "
                    + command
                    + " predict --model own.json --data churn.csv"))
        .isEqualTo(scores)
        .hasLineCount(2001);
  }

  @Test
  void pipBuildsTheJarFromGit() {
    // A URL has no spaces.
    sh(
        "\"${PYTHON:-python3}\" -m venv ../venv; PATH=$PWD/../venv/bin:$PATH; ln -s \"$PWD/sources\" ../coppice; cd ../coppice; "
            + documented("pip install")
            + "; "
            + documented("pip wheel")
            + "; test -s coppice-"
            + VERSION
            + "-py3-none-any.whl");
    assertTrainsAndScores("../venv/bin/coppice", "");
    String withoutJava = "env -i \"$PWD/../venv/bin/python\" -c";
    String code = "import sys, coppice.sklearn as c; print(*c.load(sys.argv[1]).classes_)";
    assertThat(
            sh(
                "(PATH=$PWD/../venv/bin:$PATH; cd sources; "
                    + documented("python -m pip install")
                    + " -q --no-compile); "
                    + withoutJava
                    + " '"
                    + code
                    + "' own.json"))
        .isEqualTo("no yes\n");
  }

  @Test
  void theArchiveNeedsOnlyJavaAndWorksThroughALink() {
    sh(
        "(cd sources; "
            + documented("tar")
            + "; mv coppice-"
            + VERSION
            + " ..); mkdir links; ln -s ../coppice-"
            + VERSION
            + "/bin/coppice links/; for tool in bash dirname readlink grep; do ln -s \"$(command -v $tool)\" links/; done");
    assertTrainsAndScores(
        "PATH=\"$PWD/links\" JAVA_HOME='" + System.getProperty("java.home") + "' coppice",
        "--master 'local[2]' --execution distributed");
  }

  private static String consume(String artifact, String example, String others) throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve(example)).resolve("pom.xml"),
        """
  <project><modelVersion>4.0.0</modelVersion><groupId>example</groupId><artifactId>consumer</artifactId><version>1</version>
  <properties><maven.compiler.release>17</maven.compiler.release></properties>
  <dependencies>%s%s</dependencies>
  <build><plugins><plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin><plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
  <plugin><artifactId>maven-dependency-plugin</artifactId><version>3.8.1</version></plugin></plugins></build></project>
  """
            .formatted(documentedDependency().replace("coppice-engine", artifact), others));
    for (String kind : List.of("sources", "javadoc")) {
      assertThat(
              top.resolve(
                  String.join(
                      "/",
                      "repository/dev/coppice",
                      artifact,
                      VERSION,
                      artifact + "-" + VERSION + "-" + kind + ".jar")))
          .isNotEmptyFile();
    }
    return sh(
        "cd "
            + example
            + "; mkdir -p src/main/java; cp ../examples/"
            + example
            + ".java src/main/java; mvn compile dependency:build-classpath -DincludeScope=runtime -Dmdep.outputFile=path; cat path");
  }

  private static Stream<String> artifacts(String classPath) {
    return Pattern.compile(":")
        .splitAsStream(classPath)
        .map(jar -> jar.replaceAll(".*/|-\\d.*", ""));
  }

  @Test
  void aProjectEmbedsTheEngine() throws IOException {
    String path = consume("coppice-engine", "Embedding", "");
    assertThat(artifacts(path))
        .containsExactlyInAnyOrder(
            "coppice-engine", "fastutil-core", "RoaringBitmap", "jackson-core");
    assertThat(sh("java -cp 'Embedding/target/classes:" + path + "' Embedding"))
        .contains("risk of churn: 0.", "prediction: 3.");
  }

  @Test
  void aProjectCompilesAgainstTheStagesAndRunsWithPackages() throws IOException {
    String spark =
        "<dependency><groupId>org.apache.spark</groupId><artifactId>spark-mllib_2.12</artifactId><version>"
            + org.apache.spark.package$.MODULE$.SPARK_VERSION()
            + "</version><scope>provided</scope></dependency>";
    assertThat(artifacts(consume("coppice-spark", "SparkTraining", spark)))
        .containsExactlyInAnyOrder(
            "coppice-spark",
            "picocli",
            "coppice-engine",
            "fastutil-core",
            "RoaringBitmap",
            "jackson-core");
    Files.writeString(
        top.resolve("ivy.xml"),
        "<ivysettings><settings defaultResolver='own'/><resolvers><ibiblio name='own' m2compatible='true' root='"
            + top.resolve("repository").toUri()
            + "'/></resolvers></ivysettings>");
    String submit =
        Shell.submit(
                "local[2]",
                "--conf",
                "spark.jars.ivy=" + top + "/ivy",
                "--conf",
                "spark.jars.ivySettings=" + top + "/ivy.xml",
                "--packages",
                "dev.coppice:coppice-spark:" + VERSION)
            .map(word -> "'" + word + "'")
            .collect(Collectors.joining(" "));
    assertThat(
            sh(
                "jar -cf ../job.jar -C SparkTraining/target/classes .; "
                    + submit
                    + " --class SparkTraining ../job.jar"))
        .contains("predictedLabel");
    // Spark's own, older Jackson and RoaringBitmap come first here.
    sh(submit + " --class coppice.cli.Main ../job.jar" + TRAIN + "packages.json");
    assertThat(folder.resolve("packages.json"))
        .hasSameBinaryContentAs(folder.resolve("churn.json"));
  }

  private static String documentedDependency() {
    return Shell.read(Shell.ROOT.resolve("docs/install.md"))
        .replaceFirst("(?s).*(<dependency>.*</dependency>).*", "$1");
  }

  /** The one command of the page on installing that begins so. */
  private static String documented(String start) {
    return Shell.read(Shell.ROOT.resolve("docs/install.md"))
        .lines()
        .filter(line -> line.startsWith(start + " "))
        .findFirst()
        .orElseThrow();
  }

  /** JUnit would warn of each link. */
  @AfterAll
  static void unlinkDownloads() {
    sh("find ../repository ../venv links -type l -delete || true");
  }
}
