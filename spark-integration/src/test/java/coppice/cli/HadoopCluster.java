package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.spark.Shell;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** Hadoop's own four daemons, from Maven's jars, with all their ports on the loopback address. */
final class HadoopCluster implements AutoCloseable {
  private static final List<String> ADDRESSES =
      List.of(
          "dfs.namenode.http-address",
          "dfs.datanode.address",
          "dfs.datanode.http.address",
          "dfs.datanode.ipc.address",
          "yarn.resourcemanager.address",
          "yarn.resourcemanager.admin.address",
          "yarn.resourcemanager.resource-tracker.address",
          "yarn.resourcemanager.scheduler.address",
          "yarn.resourcemanager.webapp.address",
          "yarn.nodemanager.address",
          "yarn.nodemanager.localizer.address",
          "yarn.nodemanager.webapp.address");

  private static final List<String> SETTINGS =
      List.of(
          "dfs.replication=1",
          "dfs.datanode.hostname=127.0.0.1",
          "dfs.namenode.safemode.extension=0",
          "yarn.nodemanager.hostname=127.0.0.1",
          "yarn.nodemanager.disk-health-checker.enable=false",
          "yarn.nodemanager.pmem-check-enabled=false",
          "yarn.nodemanager.vmem-check-enabled=false",
          "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms=200",
          "yarn.scheduler.capacity.maximum-am-resource-percent=1",
          "yarn.scheduler.capacity.root.queues=default",
          "yarn.scheduler.capacity.root.default.capacity=100");

  final String fileSystem;
  private final Path folder;
  private final Daemons daemons;
  private final Path jars;

  HadoopCluster(Path folder) {
    this.folder = folder;
    daemons = new Daemons(folder);
    jars = daemons.install("src/test/stores/install", "hadoop").resolve("jars");
    fileSystem = "hdfs://127.0.0.1:" + daemons.freePort();
  }

  void start() throws IOException {
    Configuration settings = new Configuration(false);
    settings.set("fs.defaultFS", fileSystem);
    settings.set("hadoop.tmp.dir", folder + "/state");
    settings.set("yarn.nodemanager.log-dirs", folder + "/containers");
    ADDRESSES.forEach(key -> settings.set(key, "127.0.0.1:" + daemons.freePort()));
    SETTINGS.forEach(pair -> settings.set(pair.split("=", 2)[0], pair.split("=", 2)[1]));
    Files.createDirectories(folder.resolve("conf"));
    for (String name : List.of("core-site", "hdfs-site", "yarn-site", "capacity-scheduler")) {
      try (OutputStream out = Files.newOutputStream(folder.resolve("conf/" + name + ".xml"))) {
        settings.writeXml(out);
      }
    }
    // The jars lack the web pages that the daemons look for.
    for (String pages : List.of("hdfs", "datanode", "static")) {
      Files.createDirectories(folder.resolve("web/webapps/" + pages));
    }
    Files.writeString(
        folder.resolve("web/log4j.properties"),
        """
        log4j.rootLogger=INFO,err
        log4j.appender.err=org.apache.log4j.ConsoleAppender
        log4j.appender.err.target=System.err
        log4j.appender.err.layout=org.apache.log4j.SimpleLayout
        """);
    Shell.Result formatted =
        Shell.run(folder, java("hdfs.server.namenode.NameNode", "-format").toArray(String[]::new));
    assertThat(formatted.status()).as(formatted.err()).isZero();
    daemons.start("namenode", java("hdfs.server.namenode.NameNode"));
    daemons.start("datanode", java("hdfs.server.datanode.DataNode"));
    daemons.start("resourcemanager", java("yarn.server.resourcemanager.ResourceManager"));
    daemons.await("resourcemanager", "Transitioned to active state");
    daemons.start("nodemanager", java("yarn.server.nodemanager.NodeManager"));
    daemons.await("datanode", "Successfully sent block report");
    daemons.await("nodemanager", "Registered with ResourceManager");
  }

  private List<String> java(String main, String... arguments) {
    return Stream.concat(
            Stream.of(
                Shell.JAVA,
                "-Xmx400m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "-cp",
                folder + "/conf:" + folder + "/web:" + jars + "/*",
                "org.apache.hadoop." + main),
            Stream.of(arguments))
        .toList();
  }

  /** Starts PySpark's spark-submit, which has the jars for YARN and Hive, on Coppice's bundle. */
  Process submit(Path where, String options, String command) throws IOException {
    Path environment = daemons.install("python/environment", "3", "bare");
    Path home;
    try (Stream<Path> versions = Files.list(environment.resolve("lib"))) {
      home = versions.findFirst().orElseThrow().resolve("site-packages/pyspark");
    }
    List<String> words =
        new ArrayList<>(
            List.of(
                "env",
                "HADOOP_CONF_DIR=" + folder + "/conf",
                "SPARK_HOME=" + home,
                home + "/bin/spark-submit"));
    List<String> settings =
        new ArrayList<>(
            List.of(
                "spark.yarn.jars=local:" + home + "/jars/*",
                "spark.yarn.populateHadoopClasspath=false",
                "spark.yarn.report.interval=200ms",
                "spark.ui.enabled=false",
                "spark.executor.instances=1",
                "spark.driver.extraJavaOptions=-XX:TieredStopAtLevel=1",
                "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1"));
    for (String container : List.of("spark.yarn.appMasterEnv.", "spark.executorEnv.")) {
      settings.add(container + "JAVA_HOME=" + System.getProperty("java.home"));
      settings.add(container + "SPARK_LOCAL_IP=127.0.0.1");
      settings.add(container + "SPARK_LOCAL_HOSTNAME=127.0.0.1");
    }
    settings.forEach(setting -> words.addAll(List.of("--conf", setting)));
    words.addAll(List.of((options + " " + Shell.BUNDLE + " " + command).split(" ")));
    return Shell.start(where, words.toArray(String[]::new));
  }

  void killApplicationMaster() {
    List<ProcessHandle> masters =
        daemons
            .descendants()
            .filter(
                process ->
                    Shell.read(Path.of("/proc/" + process.pid() + "/cmdline"))
                        .contains("\0org.apache.spark.deploy.yarn.ApplicationMaster\0"))
            .toList();
    assertThat(masters).hasSize(1);
    masters.get(0).destroyForcibly();
  }

  /** The standard error of each attempt's master, for the latest application. */
  List<String> attempts() throws IOException {
    try (Stream<Path> applications = Files.list(folder.resolve("containers"));
        Stream<Path> containers = Files.list(applications.max(Path::compareTo).orElseThrow())) {
      return containers
          .filter(container -> container.toString().endsWith("_000001"))
          .sorted()
          .map(container -> Shell.read(container.resolve("stderr")))
          .toList();
    }
  }

  @Override
  public void close() {
    daemons.close();
  }
}
