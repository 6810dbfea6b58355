package coppice.base.storage;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.List;
import java.util.stream.Stream;

/** This machine's files. */
public enum LocalStorage implements Storage {
  INSTANCE;

  @Override
  public String absolute(String path) throws IOException {
    Path file = Path.of(path);
    return (Files.isRegularFile(file) ? file.toRealPath() : file.toAbsolutePath()).toString();
  }

  @Override
  public boolean exists(String path) {
    return Files.exists(Path.of(path));
  }

  @Override
  public boolean isFolder(String path) {
    return Files.isDirectory(Path.of(path));
  }

  @Override
  public boolean isRegularFile(String path) {
    return Files.isRegularFile(Path.of(path));
  }

  @Override
  public long size(String path) throws IOException {
    Path file = Path.of(path);
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new IOException(
          Files.isDirectory(file)
              ? "it is a folder"
              : "it is a pipe or a device, and a table is read more than once; save it to a file");
    }
    return Files.size(file);
  }

  @Override
  public InputStream open(String path, long offset) throws IOException {
    return offset == 0
        ? Files.newInputStream(Path.of(path))
        : Channels.newInputStream(FileChannel.open(Path.of(path)).position(offset));
  }

  @Override
  public InputStream unpack(String path, InputStream packed) throws IOException {
    throw new IOException("it is packed by a codec of Hadoop; give --master 'local[*]'");
  }

  @Override
  public void replace(String path, Content content) throws IOException {
    replace(Path.of(path), content);
  }

  @Override
  public void publish(String path, Content content) throws IOException {
    replace(path, content);
  }

  /**
   * Writes beside the file, with its permissions, and then renames. A device or a pipe is written
   * directly.
   */
  public static void replace(Path path, Content content) throws IOException {
    if (isSpecial(path)) {
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(path))) {
        content.writeTo(out);
      }
      return;
    }
    Path target = Files.exists(path) ? path.toRealPath() : path;
    Path temporary = temporaryBeside(target);
    temporary.toFile().deleteOnExit();
    try {
      try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
        PosixFileAttributeView old =
            Files.getFileAttributeView(target, PosixFileAttributeView.class);
        if (old != null && Files.exists(target)) {
          Files.setPosixFilePermissions(temporary, old.readAttributes().permissions());
        }
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
        content.writeTo(out);
        out.flush();
        channel.force(false);
      }
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  @Override
  public void checkWritable(String path) throws IOException {
    if (!isSpecial(Path.of(path))) {
      Files.delete(temporaryBeside(Path.of(path)));
    }
  }

  private static boolean isSpecial(Path path) {
    return Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path);
  }

  private static Path temporaryBeside(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new IOException("it is a folder");
    }
    try {
      return Files.createFile(path.resolveSibling(Storage.temporaryName()));
    } catch (NoSuchFileException e) {
      throw new IOException("its folder does not exist", e);
    }
  }

  @Override
  public void makeFolder(String path) throws IOException {
    Files.createDirectories(Path.of(path));
  }

  @Override
  public List<String> list(String folder) throws IOException {
    try (Stream<Path> files = Files.list(Path.of(folder))) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }

  @Override
  public void delete(String path) throws IOException {
    Files.deleteIfExists(Path.of(path));
  }

  @Override
  public void deleteAll(String path) throws IOException {
    for (String name :
        Files.isDirectory(Path.of(path), LinkOption.NOFOLLOW_LINKS)
            ? list(path)
            : List.<String>of()) {
      deleteAll(path + "/" + name);
    }
    delete(path);
  }

  @Override
  public void rename(String from, String to) throws IOException {
    Files.move(Path.of(from), Path.of(to));
  }
}
