package coppice.local.file;

import coppice.error.BadInputException;
import coppice.storage.Storage;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Expands what users type for a table: a file, a folder of parts, or a glob. */
public final class FileNames {
  /** What Spark passes over, and the sizes of queries. */
  private static final Pattern HIDDEN = Pattern.compile("\\..*|_[^=]*|.*\\._COPYING_|.*\\.query");

  private FileNames() {}

  /** The files, sorted by name within each folder. Hidden ones are not data. */
  public static List<String> expand(Storage storage, String pattern) {
    try {
      List<String> files = new ArrayList<>();
      for (String match : matches(storage, pattern)) {
        addAll(storage, match, files);
      }
      if (files.isEmpty()) {
        throw new BadInputException(
            pattern
                + (storage.isFolder(pattern) ? " is a folder with no files" : " matches no file"));
      }
      return files;
    } catch (IOException e) {
      throw Storage.failure("read", pattern, e);
    } catch (PatternSyntaxException e) {
      throw new BadInputException(
          pattern + " does not exist, and is no valid glob: " + e.getDescription(), e);
    }
  }

  private static List<String> matches(Storage storage, String pattern) throws IOException {
    if (pattern.chars().noneMatch(c -> "*?[{".indexOf(c) >= 0) || storage.exists(pattern)) {
      return List.of(pattern);
    }
    int slash = pattern.lastIndexOf('/');
    PathMatcher last =
        FileSystems.getDefault().getPathMatcher("glob:" + pattern.substring(slash + 1));
    List<String> found = new ArrayList<>();
    for (String folder :
        slash < 0 ? List.of(".") : matches(storage, pattern.substring(0, Math.max(1, slash)))) {
      for (String name : storage.isFolder(folder) ? visible(storage, folder) : List.<String>of()) {
        if (last.matches(Path.of(name))) {
          found.add(slash < 0 ? name : child(folder, name));
        }
      }
    }
    return found;
  }

  private static void addAll(Storage storage, String path, List<String> files) throws IOException {
    if (!storage.isFolder(path)) {
      files.add(path);
      return;
    }
    for (String name : visible(storage, path)) {
      addAll(storage, child(path, name), files);
    }
  }

  private static String child(String folder, String name) {
    return folder + (folder.endsWith("/") ? "" : "/") + name;
  }

  private static List<String> visible(Storage storage, String folder) throws IOException {
    return storage.list(folder).stream()
        .filter(name -> !HIDDEN.matcher(name).matches())
        .sorted()
        .toList();
  }
}
