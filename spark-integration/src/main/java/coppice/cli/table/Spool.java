package coppice.cli.table;

import coppice.base.storage.Storage;
import coppice.local.file.StoredFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Keeps standard input or a pipe in a temporary file, since a table is read more than once. */
public final class Spool implements AutoCloseable {
  private final List<Path> files = new ArrayList<>();

  public static boolean isNeeded(String path) {
    return path.equals("-")
        || (!path.contains("://")
            && Files.exists(Path.of(path))
            && !Files.isRegularFile(Path.of(path))
            && !Files.isDirectory(Path.of(path)));
  }

  public StoredFile.Name copy(String path) {
    String name = path.equals("-") ? "standard input" : path;
    try (InputStream in = path.equals("-") ? System.in : Files.newInputStream(Path.of(path))) {
      Path file = Files.createTempFile("coppice", ".input");
      files.add(file);
      file.toFile().deleteOnExit();
      try (OutputStream out = Files.newOutputStream(file)) {
        in.transferTo(out);
      }
      return new StoredFile.Name(Storage.LOCAL, name, file.toString(), Map.of());
    } catch (IOException e) {
      throw Storage.failure("keep a copy of", name, e);
    }
  }

  @Override
  public void close() {
    files.forEach(file -> file.toFile().delete());
  }
}
