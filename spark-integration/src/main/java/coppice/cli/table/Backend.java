package coppice.cli.table;

import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import coppice.fit.dataset.Input;
import coppice.fit.parameter.Parameters;
import coppice.local.edit.Lines;
import coppice.local.file.Chunk;
import coppice.local.file.ColumnTypes;
import coppice.local.file.Compression;
import coppice.local.file.PartFolder;
import coppice.local.file.Runner;
import coppice.local.file.StoredFile;
import coppice.local.file.TableScan;
import coppice.model.Model;
import coppice.serve.importer.ModelLoader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;

/** Where a command reads its files and does its work. */
public interface Backend extends Runner, AutoCloseable {
  Storage storage();

  Input input(List<Parts> tables, Parameters parameters);

  /** The files that a file, a folder or a glob stands for, without hidden ones, in any order. */
  List<String> list(String path) throws IOException;

  /** A copy of standard input or of a pipe, which lasts until this is closed. */
  StoredFile.Name spool(String path);

  /** Keeps the rows of a text table that meet a condition in Spark's SQL. It needs Spark. */
  TableScan filter(TableScan all, ColumnTypes types, String condition);

  /** Writes the predictions for a text table as Parquet, ORC or a table. It needs Spark. */
  void writeFrame(
      Prediction prediction,
      ChunkScorer scorer,
      List<Chunk> chunks,
      List<String> names,
      PredictionColumns columns,
      Consumer<String> notes);

  /** What a command needs beyond this JVM's threads and local files. */
  enum Need {
    NOTHING,
    SPARK,
    CATALOG
  }

  /** Whether two paths are one, by their text and the working folder. */
  static boolean areSame(String a, String b) {
    return Path.of(a).toAbsolutePath().normalize().equals(Path.of(b).toAbsolutePath().normalize());
  }

  static boolean isGlob(String path) {
    return path.chars().anyMatch(c -> "*?[{".indexOf(c) >= 0);
  }

  /** The files of a table, at least one, in the order of their paths. */
  default List<String> files(String path) {
    try {
      List<String> files =
          storage().isRegularFile(path)
              ? List.of(path)
              : list(path).stream().filter(file -> !file.endsWith(".query")).sorted().toList();
      if (files.isEmpty()) {
        throw new BadInputException(
            path + (storage().isFolder(path) ? " is a folder with no files" : " matches no file"));
      }
      return files;
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  default List<StoredFile.Name> stored(String path) {
    return files(path).stream().map(file -> new StoredFile.Name(storage(), file)).toList();
  }

  /** The lines of a small file, or of a folder of parts. */
  default List<String> lines(String path) {
    return Lines.read(stored(path));
  }

  /** Spark, if the name of some path shows that it is Hadoop's, or Parquet or ORC. */
  static Need needOf(List<String> paths) {
    return paths.stream()
            .anyMatch(
                path ->
                    path.matches("[a-z][a-z0-9+.-]+:/.*")
                        || Compression.needsHadoop(path)
                        || Prediction.frameFormat(path).isPresent())
        ? Need.SPARK
        : Need.NOTHING;
  }

  static boolean isSubmitted() {
    return System.getProperty("spark.master") != null;
  }

  @Override
  void close();

  default Model load(String path, Consumer<String> notes) {
    return ModelLoader.load(storage(), path, notes);
  }

  /** Fails now if an output cannot be written, or would replace one of the inputs. */
  default void checkOutput(String path, List<String> inputs) {
    checkApart(path, inputs);
    try {
      storage().checkWritable(path);
    } catch (IOException e) {
      throw Storage.failure("write", path, e);
    }
  }

  /** As {@link #checkOutput}, for a folder of parts. */
  default void checkFolder(String path, List<String> inputs) {
    checkApart(path, inputs);
    PartFolder.checkReplaceable(storage(), path);
  }

  private void checkApart(String path, List<String> inputs) {
    try {
      if (!storage().exists(path)) {
        return;
      }
      String output = storage().absolute(path).replaceFirst("/+$", "") + "/";
      for (String input :
          inputs.stream()
              .filter(own -> !Spool.isNeeded(own))
              .flatMap(own -> files(own).stream())
              .toList()) {
        if ((storage().absolute(input) + "/").startsWith(output)) {
          throw new BadInputException(
              "writing " + path + " would replace an input; choose another name");
        }
      }
    } catch (IOException e) {
      throw Storage.failure("write", path, e);
    }
  }

  /** Writes a table, gzipped if its name says so. */
  default void writeTable(String path, Storage.Content content, Consumer<String> notes) {
    String name = path.toLowerCase(Locale.ROOT);
    if (name.matches(".*\\.(zip|bz2|xz|zst|xlsx?|jsonl?|arff)")) {
      notes.accept(
          path
              + " is plain CSV, whatever its name; only .gz, and for predict .parquet and .orc, choose a format");
    }
    write(
        path,
        !name.endsWith(".gz")
            ? content
            : out -> {
              GZIPOutputStream zipped = new GZIPOutputStream(out, 1 << 16);
              content.writeTo(zipped);
              zipped.finish();
            });
  }

  default void write(String path, Storage.Content content) {
    try {
      storage().replace(path, content);
    } catch (IOException e) {
      throw Storage.failure("write", path, e);
    }
  }
}
