package coppice.local.file;

import coppice.base.message.Names;
import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.AbstractMap.SimpleEntry;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;

/** An output in Hadoop's form, a folder of part files, which appears whole or not at all. */
public final class PartFolder {
  private PartFolder() {}

  /** Fills a folder that does not exist yet. */
  public interface Filling {
    void into(String folder) throws IOException;
  }

  /** What a part holds. It is made where the chunk is read. */
  public interface Part extends Serializable {
    void write(Chunk chunk, OutputStream out) throws IOException;
  }

  /** Fails now unless the path is free, or holds a file or an earlier output of this form. */
  public static void checkReplaceable(Storage storage, String path) {
    try {
      for (String name : storage.isFolder(path) ? storage.list(path) : List.<String>of()) {
        if (!name.matches("\\.?(part-.*|_SUCCESS(\\.crc)?)") && !Storage.isTemporary(name)) {
          throw new BadInputException(
              "writing "
                  + path
                  + " would delete "
                  + Names.quote(name)
                  + ", which is in that folder; choose another name");
        }
      }
    } catch (IOException e) {
      throw Storage.failure("write", path, e);
    }
  }

  public static void replace(Storage storage, String path, Filling filling) {
    checkReplaceable(storage, path);
    String target = path.replaceFirst("/+$", "");
    String parent = target.substring(0, target.lastIndexOf('/') + 1);
    // Spark would not list a folder whose name begins with a dot.
    String fresh = parent + Storage.temporaryName().substring(1);
    // For Ctrl-C.
    Thread cleanUp =
        new Thread(
            new FutureTask<>(
                () -> {
                  storage.deleteAll(fresh);
                  return true;
                }));
    Runtime.getRuntime().addShutdownHook(cleanUp);
    try {
      try {
        filling.into(fresh);
        Storage.swap(storage, fresh, target);
      } finally {
        storage.deleteAll(fresh);
        Runtime.getRuntime().removeShutdownHook(cleanUp);
      }
    } catch (IOException e) {
      throw Storage.failure("write", path, e);
    }
  }

  /** Writes a folder with one part. */
  public static void write(Storage storage, String path, Storage.Content content) {
    replace(
        storage,
        path,
        folder -> {
          storage.makeFolder(folder);
          storage.replace(folder + "/part-00000", content);
          storage.replace(folder + "/_SUCCESS", out -> {});
        });
  }

  /** Writes a folder with a part for each chunk. */
  public static void write(
      Storage storage, String path, Runner runner, List<Chunk> chunks, Part part) {
    replace(
        storage,
        path,
        folder -> {
          storage.makeFolder(folder);
          String absolute = storage.absolute(folder);
          runner.map(
              "write " + path,
              IntStream.range(0, chunks.size())
                  .mapToObj(c -> new SimpleEntry<>(c, chunks.get(c)))
                  .toList(),
              1,
              item -> {
                String file = String.format(Locale.ROOT, "%s/part-%05d", absolute, item.getKey());
                try {
                  storage.publish(file, out -> part.write(item.getValue(), out));
                  return true;
                } catch (IOException e) {
                  throw Storage.failure("write", file, e);
                }
              });
          // What killed attempts have left.
          for (String name : storage.list(folder)) {
            if (Storage.isTemporary(name)) {
              storage.delete(folder + "/" + name);
            }
          }
          storage.replace(folder + "/_SUCCESS", out -> {});
        });
  }
}
