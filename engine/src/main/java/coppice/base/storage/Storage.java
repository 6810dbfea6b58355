package coppice.base.storage;

import coppice.error.BadInputException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.UUID;

/** A file system, with paths as users type them. */
public interface Storage extends Serializable {
  Storage LOCAL = LocalStorage.INSTANCE;

  /** Writes a file's bytes. */
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** The path in a form that means the same file in any working folder. */
  String absolute(String path) throws IOException;

  boolean exists(String path) throws IOException;

  boolean isFolder(String path) throws IOException;

  /** Whether this is a file with a size, and no folder, pipe or device. */
  boolean isRegularFile(String path) throws IOException;

  /** The size of a file that can be read more than once. */
  long size(String path) throws IOException;

  InputStream open(String path, long offset) throws IOException;

  /** Unpacks a file by the store's own codec for the ending of its name. */
  InputStream unpack(String path, InputStream packed) throws IOException;

  /** Writes a file that appears whole or not at all, and has the old one's permissions. */
  void replace(String path, Content content) throws IOException;

  /**
   * As {@link #replace}, for attempts of a task that race with the same bytes: none takes away
   * another's file.
   */
  void publish(String path, Content content) throws IOException;

  /** Fails now if {@link #replace} would fail for the path. */
  void checkWritable(String path) throws IOException;

  /** The names in a folder. This needs only the right to read. */
  List<String> list(String folder) throws IOException;

  /** Makes a folder, and those above it, if they are absent. */
  void makeFolder(String path) throws IOException;

  void delete(String path) throws IOException;

  /** Deletes a file, or a folder with all in it, if there is one. */
  void deleteAll(String path) throws IOException;

  /** Gives a file or a folder a name that is free. */
  void rename(String from, String to) throws IOException;

  /**
   * Gives a name that may be taken, where the store cannot do so in one step. What has the name
   * steps aside, and comes back if the renaming fails. On an object store that of a folder is a
   * copy that can stop halfway, while a file that now has the name is whole, and another writer's.
   */
  static void swap(Storage storage, String fresh, String target) throws IOException {
    String old = fresh + ".old";
    boolean replaces = storage.exists(target);
    try {
      if (replaces) {
        storage.rename(target, old);
      }
      try {
        storage.rename(fresh, target);
      } catch (IOException e) {
        if (storage.isFolder(target)) {
          storage.deleteAll(target);
        }
        if (replaces && !storage.exists(target)) {
          storage.rename(old, target);
        }
        throw e;
      }
    } catch (IOException e) {
      throw replaces && storage.exists(old)
          ? new IOException(e.getMessage() + "; what it held is now in " + old, e)
          : e;
    }
    storage.deleteAll(old);
  }

  /** A name for a file while it is written. */
  static String temporaryName() {
    return ".coppice-" + UUID.randomUUID() + ".tmp";
  }

  /** Whether this is a {@link #temporaryName}. */
  static boolean isTemporary(String name) {
    return name.matches("\\.coppice-[-0-9a-f]{36}\\.tmp");
  }

  /** Whether a failure would come again, as a store's 503 or a lost connection need not. */
  static boolean isLasting(Throwable failure) {
    return failure instanceof FileSystemException
        || failure instanceof FileNotFoundException
        || String.valueOf(failure.getMessage()).contains("Permission denied");
  }

  /** The user's error for a failure to read or write a file. */
  static BadInputException failure(String verb, String name, IOException e) {
    // A Hadoop server sends its stack trace below the message.
    String reason = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
    if (e instanceof AccessDeniedException || reason.contains("Permission denied")) {
      reason = "permission denied";
    } else if (e instanceof NoSuchFileException || e instanceof FileNotFoundException) {
      reason = "no such file";
    } else if (e instanceof FileAlreadyExistsException) {
      reason = "it is a file, not a folder";
    } else if (e instanceof FileSystemException system && system.getReason() != null) {
      reason = system.getReason();
    }
    return new BadInputException("cannot " + verb + " " + name + ": " + reason, e);
  }
}
