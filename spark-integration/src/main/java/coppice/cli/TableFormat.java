package coppice.cli;

import coppice.storage.Storage;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;

/**
 * The table formats whose folders hold Parquet files and a log of which rows count. The files alone
 * have the deleted and the replaced rows too, so only the format's own Spark source may read them.
 */
enum TableFormat {
  DELTA("_delta_log", "io.delta:delta-spark"),
  ICEBERG("metadata", "org.apache.iceberg:iceberg-spark-runtime"),
  HUDI(".hoodie", "org.apache.hudi:hudi-spark-bundle");

  /** A table, and its folder as an absolute path. */
  record Found(TableFormat format, String folder) {}

  private final String log;
  private final String artifact;

  TableFormat(String log, String artifact) {
    this.log = log;
    this.artifact = artifact;
  }

  /** The name of its Spark source. */
  String source() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** What to say if that source is absent. */
  String remedy() {
    return "give spark-submit --packages the build of " + artifact + " for this Spark";
  }

  /** The table that a file lies in, however deep. */
  static Optional<Found> around(Storage storage, String file) throws IOException {
    String folder = storage.absolute(file);
    int top = folder.contains("://") ? folder.indexOf("://") + 3 : folder.indexOf('/') + 1;
    while (folder.lastIndexOf('/') > top) {
      folder = folder.substring(0, folder.lastIndexOf('/'));
      for (TableFormat format : values()) {
        if (format.hasLogIn(storage, folder)) {
          return Optional.of(new Found(format, folder));
        }
      }
    }
    return Optional.empty();
  }

  /** A user may be allowed to read a file, and not to look into the folders above it. */
  private boolean hasLogIn(Storage storage, String folder) {
    try {
      String path = folder + "/" + log;
      return storage.isFolder(path)
          && (this != ICEBERG
              || storage.list(path).stream().anyMatch(name -> name.contains(".metadata.json")));
    } catch (IOException e) {
      return false;
    }
  }
}
