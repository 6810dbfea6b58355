package coppice.cli.table;

import coppice.error.BadInputException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Lists a file, a folder or a glob where there is no Spark to do it, and as Spark would. */
final class LocalFiles {
  private static final Pattern HIDDEN = Pattern.compile("\\..*|_[^=]*|.*\\._COPYING_");

  private LocalFiles() {}

  static List<String> list(String path) throws IOException {
    List<String> files = new ArrayList<>();
    try {
      for (Path match : matches(Path.of(path))) {
        addAll(match, files);
      }
    } catch (PatternSyntaxException e) {
      throw new BadInputException(
          path + " does not exist, and is no valid glob: " + e.getDescription(), e);
    }
    return files;
  }

  private static List<Path> matches(Path path) throws IOException {
    if (!Backend.isGlob(path.toString()) || Files.exists(path)) {
      return List.of(path);
    }
    List<Path> found = new ArrayList<>();
    for (Path folder : matches(path.resolveSibling(""))) {
      found.addAll(children(folder, path.getFileName().toString()));
    }
    return found;
  }

  private static void addAll(Path path, List<String> files) throws IOException {
    if (!Files.isDirectory(path)) {
      files.add(path.toString());
    }
    for (Path child : children(path, "*")) {
      addAll(child, files);
    }
  }

  private static List<Path> children(Path folder, String glob) throws IOException {
    List<Path> children = new ArrayList<>();
    if (Files.isDirectory(folder)) {
      try (DirectoryStream<Path> all = Files.newDirectoryStream(folder, glob)) {
        all.forEach(children::add);
      }
    }
    children.removeIf(child -> HIDDEN.matcher(child.getFileName().toString()).matches());
    return children;
  }
}
