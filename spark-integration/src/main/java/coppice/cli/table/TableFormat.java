package coppice.cli.table;

import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The table formats whose folders hold Parquet files and a log of which rows count. The files alone
 * have the deleted and the replaced rows too, so only the format's own Spark source may read them.
 */
public enum TableFormat {
  DELTA("_delta_log", "io.delta:delta-spark"),
  ICEBERG("metadata", "org.apache.iceberg:iceberg-spark-runtime"),
  HUDI(".hoodie", "org.apache.hudi:hudi-spark-bundle");

  private final String log;
  private final String artifact;

  TableFormat(String log, String artifact) {
    this.log = log;
    this.artifact = artifact;
  }

  /** The name of its Spark source. */
  public String source() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** What to say if that source is absent. */
  public String remedy() {
    return "give spark-submit --packages the build of " + artifact + " for this Spark";
  }

  /** The format of the table whose folder this is. */
  public static Optional<TableFormat> at(Storage storage, String folder) {
    return Stream.of(values()).filter(format -> format.hasLogIn(storage, folder)).findFirst();
  }

  /** Refuses files that lie in a table, however deep. The paths are absolute. */
  public static void checkOutside(Storage storage, String name, List<String> files)
      throws IOException {
    Set<String> seen = new HashSet<>();
    for (String given : files) {
      // A local link may lead into a table.
      String file =
          given.startsWith("file:")
              ? "file:" + Storage.LOCAL.absolute(given.replaceFirst("^file:/+", "/"))
              : given;
      int top = file.contains("://") ? file.indexOf("://") + 3 : file.indexOf('/') + 1;
      for (int end = file.lastIndexOf('/');
          end >= top && seen.add(file.substring(0, end));
          end = file.lastIndexOf('/', end - 1)) {
        String folder = file.substring(0, end);
        boolean isPartition = folder.lastIndexOf('=') > folder.lastIndexOf('/');
        Optional<TableFormat> found = isPartition ? Optional.empty() : at(storage, folder);
        if (found.isPresent()) {
          throw new BadInputException(
              name
                  + " has files of the "
                  + found.get().source()
                  + " table "
                  + folder
                  + ", which may hold deleted rows; give that folder alone, and --where for a part");
        }
      }
    }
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
