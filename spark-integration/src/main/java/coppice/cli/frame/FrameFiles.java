package coppice.cli.frame;

import coppice.base.math.Hash;
import coppice.base.storage.Storage;
import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.cli.table.Source;
import coppice.cli.table.TableChoice;
import coppice.cli.table.TableFormat;
import coppice.cli.table.TextOptions;
import coppice.error.BadInputException;
import coppice.local.file.FolderColumns;
import coppice.local.file.StoredFile;
import coppice.spark.frame.FrameColumn;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.orc.OrcFile;
import org.apache.orc.Reader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Opens files of Parquet or ORC as one frame. Spark would give all of them one file's types, or
 * refuse to merge a float with a double. So the files that have the same types and lie under the
 * same folder of partitions are read together, and these groups are joined by their columns' names.
 */
public final class FrameFiles {
  /**
   * @param base the folder above the files' partitions; empty if they lie in none
   * @param types a hash of what their footers say of the columns
   */
  private record Group(String base, long types) {}

  private static final long EMPTY = 0;

  private FrameFiles() {}

  public static Source open(
      Backend given,
      String format,
      List<StoredFile.Name> stored,
      FolderColumns folders,
      TableChoice choice,
      TextOptions options,
      Console console) {
    SparkBackend backend = (SparkBackend) given;
    Storage storage = backend.storage();
    List<PartShape> shapes = new ArrayList<>();
    List<Dataset<Row>> frames = new ArrayList<>();
    try {
      List<String> files = new ArrayList<>();
      for (StoredFile.Name file : stored) {
        files.add(storage.absolute(file.path()));
      }
      TableFormat.checkOutside(storage, choice.name(), files);
      Map<Group, List<String>> groups = group(backend, format, files, folders);
      String whole = storage.absolute(choice.paths().get(0));
      for (Map.Entry<Group, List<String>> group : groups.entrySet()) {
        String base = group.getKey().base;
        // Spark asks the store about each path that it is given, so a folder is cheaper.
        boolean isFolder =
            groups.size() == 1
                && choice.paths().size() == 1
                && (base.isEmpty() ? storage.isFolder(whole) : base.equals(whole))
                && backend.list(choice.paths().get(0)).size() == files.size();
        List<String> members = group.getValue();
        Dataset<Row> frame =
            read(backend.session(), format, base, members, isFolder ? List.of(whole) : members);
        frames.add(frame);
        shapes.add(new PartShape(members.get(0), frame.schema()));
      }
    } catch (BadInputException e) {
      throw e;
    } catch (Exception e) { // Scala throws checked exceptions undeclared.
      throw Console.cannot("read " + choice.name() + " as " + format, e);
    }
    PartShape.checkTogether(shapes, console::note);
    Dataset<Row> all = frames.stream().reduce((a, b) -> a.unionByName(b, true)).orElseThrow();
    if (frames.size() > 1) {
      // As in Spark's own merging, the folders' columns come last.
      Set<String> last = folders.addTo(stored).get(0).folders().keySet();
      all =
          all.select(
              Stream.of(all.columns())
                  .sorted(Comparator.comparing(last::contains))
                  .map(FrameColumn::named)
                  .toArray(Column[]::new));
    }
    return new FrameSource(backend, console, choice, all, format, shapes, options);
  }

  private static Map<Group, List<String>> group(
      SparkBackend backend, String format, List<String> files, FolderColumns folders) {
    SerializableConfiguration hadoop =
        new SerializableConfiguration(backend.session().sparkContext().hadoopConfiguration());
    Storage storage = backend.storage();
    List<Long> types =
        files.size() == 1
            ? List.of(EMPTY + 1)
            : backend.map(
                "read the footers", files, 8, file -> types(storage, hadoop.value(), format, file));
    Map<Group, List<String>> groups = new LinkedHashMap<>();
    for (int f = 0; f < files.size(); f++) {
      if (types.get(f) != EMPTY) {
        Group group = new Group(folders.base(files.get(f)), types.get(f));
        groups.computeIfAbsent(group, own -> new ArrayList<>()).add(files.get(f));
      }
    }
    return groups;
  }

  private static long types(Storage storage, Configuration hadoop, String format, String file) {
    try {
      if (storage.size(file) == 0) {
        return EMPTY;
      } else if (format.equals("parquet")) {
        return Hash.of(ParquetColumns.of(file, hadoop).toString());
      }
      try (Reader reader = OrcFile.createReader(new Path(file), OrcFile.readerOptions(hadoop))) {
        return Hash.of(reader.getSchema().toString());
      }
    } catch (IOException | RuntimeException e) {
      throw Console.cannot("read " + file + " as " + format, e);
    }
  }

  /** Reads a group's files, from paths that stand for just those. */
  private static Dataset<Row> read(
      SparkSession spark, String format, String base, List<String> files, List<String> paths)
      throws IOException {
    DataFrameReader reader = spark.read().format(format);
    reader =
        base.isEmpty()
            ? reader.option("recursiveFileLookup", true)
            : reader.option("basePath", base);
    String[] literal = paths.stream().map(SparkBackend::literal).toArray(String[]::new);
    Dataset<Row> frame =
        format.equals("parquet")
            ? ParquetColumns.of(files.get(0), spark.sparkContext().hadoopConfiguration())
                .load(reader, literal)
            : reader.load(literal);
    if (frame.inputFiles().length < files.size()) {
      throw new IOException(
          "Spark would pass over some of its files, in a folder that is not named COLUMN=VALUE or by a hidden name");
    }
    return frame;
  }
}
