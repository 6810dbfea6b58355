package coppice.local.file;

import coppice.base.storage.Storage;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;

/**
 * The columns that folders named COLUMN=VALUE give to the files in them, as Hive and Spark write a
 * partitioned table. A folder that all of the user's paths name is where the table lies, and gives
 * none.
 */
public final class FolderColumns {
  private static final String MISSING = "__HIVE_DEFAULT_PARTITION__";

  private final Storage storage;
  private final Set<String> named;

  /** {@code paths} are the user's files, folders and globs. */
  public FolderColumns(Storage storage, List<String> paths) {
    this.storage = storage;
    named = new HashSet<>(steps(paths.get(0)));
    paths.forEach(path -> named.retainAll(Set.copyOf(steps(path))));
  }

  /** The names on the way from the root. A link keeps its own name, as it does for Spark. */
  private List<String> steps(String path) {
    int last = path.lastIndexOf('/') + 1;
    try {
      String folder = storage.absolute(last == 0 ? "." : path.substring(0, last));
      String whole =
          FilenameUtils.normalize(
              "/" + folder.replaceFirst("^([^/]*:)?/+", "") + "/" + path.substring(last), true);
      return List.of(Objects.requireNonNullElse(whole, path).split("/", -1));
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  private Stream<String> partitions(String file) {
    List<String> steps = steps(file);
    return steps.subList(0, steps.size() - 1).stream()
        .filter(folder -> folder.indexOf('=') > 0 && !named.contains(folder));
  }

  /** The folder above a file's first partition; empty if it lies in none. */
  public String base(String file) {
    return partitions(file)
        .findFirst()
        .map(first -> file.substring(0, file.indexOf("/" + first + "/")))
        .orElse("");
  }

  /** The files, each with a value for every column that any has. A missing one is empty. */
  public List<StoredFile.Name> addTo(List<StoredFile.Name> files) {
    Map<String, String> missing = new LinkedHashMap<>();
    files.forEach(file -> partitions(file.name()).forEach(own -> missing.put(side(own, 0), "")));
    return files.stream()
        .map(
            file -> {
              Map<String, String> values = new LinkedHashMap<>(missing);
              partitions(file.name()).forEach(own -> values.put(side(own, 0), side(own, 1)));
              return new StoredFile.Name(file.storage(), file.name(), file.path(), values);
            })
        .toList();
  }

  /** The writers escape as a URL does, but leave a plus sign, and maybe a lone percent sign. */
  private static String side(String folder, int side) {
    String text = folder.split("=", 2)[side].replace("+", "%2B");
    return text.equals(MISSING)
        ? ""
        : URLDecoder.decode(text.replaceAll("%(?!\\p{XDigit}{2})", "%25"), StandardCharsets.UTF_8);
  }
}
