package coppice.spark.rdd;

import coppice.base.storage.Storage;
import java.io.BufferedOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.spark.SparkContext;
import org.apache.spark.util.SerializableConfiguration;

/** Files on any Hadoop file system; a path with no scheme is on the default one. */
public final class HadoopFiles implements Storage {
  private static final long serialVersionUID = 1L;

  private final SerializableConfiguration configuration;

  private HadoopFiles(SerializableConfiguration configuration) {
    this.configuration = configuration;
  }

  public static Storage of(SparkContext spark) {
    return new HadoopFiles(new SerializableConfiguration(spark.hadoopConfiguration()));
  }

  /** The local one is taken raw, so that no checksum files appear beside a user's. */
  private FileSystem system(String path) throws IOException {
    try {
      FileSystem system = new Path(path).getFileSystem(configuration.value());
      return system instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : system;
    } catch (UnsupportedFileSystemException | RuntimeException e) {
      // A name that is no URI, a scheme without a file system, or a connector that is absent.
      throw new FileSystemException(path, null, e.getMessage());
    }
  }

  private Optional<FileStatus> status(String path) throws IOException {
    try {
      return Optional.of(system(path).getFileStatus(new Path(path)));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  @Override
  public String absolute(String path) throws IOException {
    return system(path).makeQualified(new Path(path)).toString();
  }

  @Override
  public boolean exists(String path) throws IOException {
    return status(path).isPresent();
  }

  @Override
  public boolean isFolder(String path) throws IOException {
    return status(path).filter(FileStatus::isDirectory).isPresent();
  }

  @Override
  public boolean isRegularFile(String path) throws IOException {
    return status(path).filter(FileStatus::isFile).isPresent();
  }

  @Override
  public long size(String path) throws IOException {
    FileStatus status = system(path).getFileStatus(new Path(path));
    if (status.isDirectory()) {
      throw new IOException("it is a folder");
    } else if (status.getLen() < 0) {
      throw new IOException("it has no size, and a table is read in parts; download it");
    }
    return status.getLen();
  }

  @Override
  public InputStream open(String path, long offset) throws IOException {
    FSDataInputStream in = system(path).open(new Path(path));
    try {
      if (offset > 0) {
        in.seek(offset);
      }
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  @Override
  public InputStream unpack(String path, InputStream packed) throws IOException {
    CompressionCodec codec =
        new CompressionCodecFactory(configuration.value()).getCodec(new Path(path));
    return codec == null ? packed : codec.createInputStream(packed);
  }

  @Override
  public void replace(String path, Content content) throws IOException {
    write(path, content, true);
  }

  @Override
  public void publish(String path, Content content) throws IOException {
    write(path, content, false);
  }

  private void write(String path, Content content, boolean replaces) throws IOException {
    Path target = target(path);
    FileSystem system = system(target.toString());
    if (isLocal(target)) {
      LOCAL.replace(target.toUri().getPath(), content);
    } else if (system.hasPathCapability(target, CommonPathCapabilities.ABORTABLE_STREAM)) {
      upload(system.create(target), content);
    } else {
      writeAndRename(system, target, content, replaces);
    }
  }

  /** An object appears, in place of the old one, only when its stream is closed. */
  private static void upload(FSDataOutputStream out, Content content) throws IOException {
    try {
      content.writeTo(out);
    } catch (IOException | RuntimeException | Error e) {
      out.abort();
      throw e;
    }
    out.close();
  }

  private void writeAndRename(FileSystem system, Path target, Content content, boolean replaces)
      throws IOException {
    Path temporary = new Path(target.getParent(), Storage.temporaryName());
    try {
      try (OutputStream out = new BufferedOutputStream(system.create(temporary))) {
        system.deleteOnExit(temporary);
        Optional<FileStatus> old = status(target.toString());
        if (old.isPresent() && system instanceof DistributedFileSystem) {
          system.setPermission(temporary, old.get().getPermission());
        }
        content.writeTo(out);
      }
      if (system instanceof DistributedFileSystem hdfs) {
        hdfs.rename(temporary, target, Options.Rename.OVERWRITE);
      } else if (replaces) {
        Storage.swap(this, temporary.toString(), target.toString());
      } else {
        renameUnlessTaken(temporary.toString(), target.toString());
      }
    } finally {
      system.cancelDeleteOnExit(temporary);
      discard(system, temporary);
    }
  }

  private void renameUnlessTaken(String from, String to) throws IOException {
    try {
      rename(from, to);
    } catch (IOException e) {
      if (!exists(to)) {
        throw e;
      }
    }
  }

  @Override
  public void checkWritable(String path) throws IOException {
    Path target = target(path);
    if (isLocal(target)) {
      LOCAL.checkWritable(target.toUri().getPath());
    } else {
      Path probe = new Path(target.getParent(), Storage.temporaryName());
      system(target.toString()).create(probe).close();
      discard(system(target.toString()), probe);
    }
  }

  /** Credentials that may write and not delete are enough for an output. */
  private static void discard(FileSystem system, Path temporary) {
    try {
      system.delete(temporary, false);
    } catch (IOException e) {
      // A hidden file stays.
    }
  }

  /** The file that is to be written, on the store that a mount table leads to. */
  private Path target(String path) throws IOException {
    if (isFolder(path)) {
      throw new FileSystemException(path, null, "it is a folder");
    }
    FileSystem system = system(path);
    Path target = system.makeQualified(new Path(path));
    return system.getChildFileSystems() != null && system.exists(target.getParent())
        ? new Path(system.resolvePath(target.getParent()), new Path(null, null, target.getName()))
        : target;
  }

  private static boolean isLocal(Path qualified) {
    return "file".equals(qualified.toUri().getScheme());
  }

  @Override
  public void makeFolder(String path) throws IOException {
    if (isRegularFile(path) || !system(path).mkdirs(new Path(path))) {
      throw new FileSystemException(path, null, "it cannot be made a folder");
    }
  }

  @Override
  public List<String> list(String folder) throws IOException {
    return Arrays.stream(system(folder).listStatus(new Path(folder)))
        .map(status -> status.getPath().getName())
        .toList();
  }

  @Override
  public void delete(String path) throws IOException {
    system(path).delete(new Path(path), false);
  }

  @Override
  public void deleteAll(String path) throws IOException {
    system(path).delete(new Path(path), true);
  }

  @Override
  public void rename(String from, String to) throws IOException {
    if (!system(from).rename(new Path(from), new Path(to))) {
      throw new IOException("renaming " + from + " failed");
    }
  }
}
