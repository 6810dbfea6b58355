package coppice.spark.rdd;

import coppice.storage.Storage;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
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
    FileSystem system = new Path(path).getFileSystem(configuration.value());
    return system instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : system;
  }

  @Override
  public String absolute(String path) throws IOException {
    return system(path).makeQualified(new Path(path)).toString();
  }

  @Override
  public boolean exists(String path) throws IOException {
    return system(path).exists(new Path(path));
  }

  @Override
  public boolean isFolder(String path) throws IOException {
    return exists(path) && system(path).getFileStatus(new Path(path)).isDirectory();
  }

  @Override
  public boolean isRegularFile(String path) throws IOException {
    return exists(path) && !isFolder(path);
  }

  @Override
  public long size(String path) throws IOException {
    FileStatus status = system(path).getFileStatus(new Path(path));
    if (status.isDirectory()) {
      throw new IOException("it is a folder");
    }
    return status.getLen();
  }

  @Override
  public InputStream open(String path, long offset) throws IOException {
    FSDataInputStream in = system(path).open(new Path(path));
    try {
      in.seek(offset);
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Hadoop's rename does not replace, so an old file steps aside until the new one is in place. */
  @Override
  public void replace(String path, Content content) throws IOException {
    write(path, content, true);
  }

  @Override
  public void publish(String path, Content content) throws IOException {
    write(path, content, false);
  }

  private void write(String path, Content content, boolean replaces) throws IOException {
    FileSystem system = system(path);
    Path target = system.makeQualified(new Path(path));
    if (isLocal(target)) {
      LOCAL.replace(target.toUri().getPath(), content);
      return;
    }
    Path temporary = temporaryBeside(system, target);
    try {
      try (OutputStream out = new BufferedOutputStream(system.create(temporary))) {
        content.writeTo(out);
      }
      if (replaces) {
        Storage.swap(this, temporary.toString(), target.toString());
      } else {
        renameUnlessTaken(temporary.toString(), target.toString());
      }
    } finally {
      system.delete(temporary, false);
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
    FileSystem system = system(path);
    Path target = system.makeQualified(new Path(path));
    if (isLocal(target)) {
      LOCAL.checkWritable(target.toUri().getPath());
    } else {
      Path temporary = temporaryBeside(system, target);
      system.create(temporary).close();
      system.delete(temporary, false);
    }
  }

  private static boolean isLocal(Path qualified) {
    return "file".equals(qualified.toUri().getScheme());
  }

  private static Path temporaryBeside(FileSystem system, Path target) throws IOException {
    if (system.exists(target) && system.getFileStatus(target).isDirectory()) {
      throw new IOException("it is a folder");
    }
    return new Path(target.getParent(), Storage.temporaryName());
  }

  @Override
  public void makeFolder(String path) throws IOException {
    if (!system(path).mkdirs(new Path(path))) {
      throw new IOException("it cannot be made a folder");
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
