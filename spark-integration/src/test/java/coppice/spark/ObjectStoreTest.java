package coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.base.storage.Storage;
import coppice.local.edit.Lines;
import coppice.local.file.PartFolder;
import coppice.local.file.StoredFile;
import coppice.spark.rdd.HadoopFiles;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Outputs on a file system whose rename is a copy that can stop halfway, and never replaces. */
class ObjectStoreTest {
  private static volatile Predicate<String> stops = source -> false;

  private static SparkSession spark;
  private static Storage storage;
  @TempDir Path folder;

  /** Local files, renamed and read as Google's connector does. */
  public static final class Store extends RawLocalFileSystem {
    @Override
    public FSDataInputStream open(org.apache.hadoop.fs.Path path, int buffer) throws IOException {
      return new FSDataInputStream(super.open(path, buffer)) {
        @Override
        public int available() {
          return 0;
        }
      };
    }

    @Override
    public URI getUri() {
      return URI.create("store:///");
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      if (exists(to)) {
        throw new IOException("the name is taken");
      }
      if (stops.test(from.getName())) {
        if (getFileStatus(from).isDirectory()) {
          mkdirs(to);
        }
        throw new IOException("the copy stopped");
      }
      return super.rename(from, to);
    }
  }

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[1]", "spark.hadoop.fs.store.impl=" + Store.class.getName());
    storage = HadoopFiles.of(spark.sparkContext());
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @BeforeEach
  void mend() {

    stops = source -> false;
  }

  private String path(String name) {
    return "store://" + folder.resolve(name);
  }

  @Test
  void everyMemberOfAGzipFileIsRead() throws IOException {
    storage.replace(
        path("t.gz"),
        out -> {
          for (int member = 0; member < 20_000; member++) {
            GZIPOutputStream zipped = new GZIPOutputStream(out);
            zipped.write("1\n".getBytes(StandardCharsets.UTF_8));
            zipped.finish();
          }
        });
    assertThat(Lines.read(List.of(new StoredFile.Name(storage, path("t.gz"))))).hasSize(20_000);
  }

  @Test
  void aFileComesBackWhenItsReplacementFails() throws IOException {
    storage.replace(path("m"), out -> out.write('1'));
    stops = source -> source.endsWith(".tmp");
    assertThatThrownBy(() -> storage.replace(path("m"), out -> out.write('2')))
        .hasMessage("the copy stopped");
    assertThat(folder.resolve("m")).hasContent("1");
    assertThat(storage.list(path(""))).containsExactly("m");
  }

  @Test
  void aFileThatCannotComeBackIsNamed() throws IOException {
    storage.replace(path("m"), out -> out.write('1'));
    stops = source -> source.contains(".tmp");
    assertThatThrownBy(() -> storage.replace(path("m"), out -> out.write('2')))
        .satisfies(
            e ->
                assertThat(Path.of(e.getMessage().replaceFirst(".* is now in store:", "")))
                    .hasContent("1"));
  }

  @Test
  void aFolderComesBackWhenItsReplacementStopsHalfway() throws IOException {
    PartFolder.write(storage, path("out"), out -> out.write('1'));
    stops = source -> source.startsWith("coppice-") && source.endsWith(".tmp");
    assertThatThrownBy(() -> PartFolder.write(storage, path("out"), out -> out.write('2')))
        .hasMessageContaining("the copy stopped");
    assertThat(folder.resolve("out/part-00000")).hasContent("1");
    assertThat(storage.list(path(""))).containsExactly("out");
  }

  @Test
  void aSlowerAttemptLeavesTheFinishedPart() throws IOException {
    storage.publish(
        path("part"),
        out -> {
          storage.publish(path("part"), quicker -> quicker.write('1'));
          out.write('2');
        });
    assertThat(folder.resolve("part")).hasContent("1");
    assertThat(storage.list(path(""))).containsExactly("part");
  }

  @Test
  void whatAKilledAttemptLeftDoesNotBlockTheNextOutput() throws IOException {
    PartFolder.write(storage, path("out"), out -> out.write('1'));
    Files.createFile(folder.resolve("out").resolve(Storage.temporaryName()));
    PartFolder.write(storage, path("out"), out -> out.write('2'));
    assertThat(storage.list(path("out"))).containsExactlyInAnyOrder("part-00000", "_SUCCESS");
  }
}
