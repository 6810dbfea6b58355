package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.spark.Shell;
import coppice.spark.Sparks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Servers that a test starts on the loopback address, each in a folder of its name. */
final class Daemons implements AutoCloseable {
  private final Path folder;
  private final List<Process> processes = new ArrayList<>();
  private final Set<Integer> ports = new HashSet<>();

  Daemons(Path folder) {
    this.folder = folder;
  }

  /** Runs one of the project's scripts that install something, and returns where that is. */
  Path install(String... command) {
    command[0] = Shell.ROOT + "/spark-integration/" + command[0];
    Shell.Result result = Shell.run(folder, command);
    assertThat(result.status()).as(result.err()).isZero();
    return Path.of(result.out().strip());
  }

  int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return ports.add(socket.getLocalPort()) ? socket.getLocalPort() : freePort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Process start(String name, List<String> command) throws IOException {
    Path own = Files.createDirectories(folder.resolve(name));
    processes.add(Shell.start(own, command.toArray(String[]::new)));
    return processes.get(processes.size() - 1);
  }

  /** Waits for words in a server's standard error. */
  void await(String name, String words) {
    Path log = folder.resolve(name).resolve("err");
    Sparks.await(
        () -> Shell.read(log).contains(words) || !processes.stream().allMatch(Process::isAlive));
    assertThat(Shell.read(log)).contains(words);
  }

  Stream<ProcessHandle> descendants() {
    return processes.stream().flatMap(Process::descendants);
  }

  @Override
  public void close() {
    descendants().forEach(ProcessHandle::destroyForcibly);
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }
}
