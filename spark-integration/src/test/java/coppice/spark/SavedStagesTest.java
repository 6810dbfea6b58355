package coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.function.BiPredicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Saved stages on a file system that compresses, fails, or may only be read. */
class SavedStagesTest {
  private static final String COMPRESS = "mapreduce.output.fileoutputformat.compress";

  /** Which changes to which paths are refused. */
  private static volatile BiPredicate<String, String> refuses = (change, path) -> false;

  private static SparkSession spark;
  private static CoppiceClassificationModel older;
  private static CoppiceClassificationModel newer;
  @TempDir Path folder;

  /** Local files, with some changes refused. */
  public static final class Guarded extends RawLocalFileSystem {
    private static void check(String change, org.apache.hadoop.fs.Path path) throws IOException {
      if (refuses.test(change, path.toString())) {
        throw new IOException("the store refuses");
      }
    }

    @Override
    public URI getUri() {
      return URI.create("guarded:///");
    }

    @Override
    protected OutputStream createOutputStreamWithMode(
        org.apache.hadoop.fs.Path path, boolean append, FsPermission mode) throws IOException {
      check("create", path);
      return super.createOutputStreamWithMode(path, append, mode);
    }

    @Override
    public boolean mkdirs(org.apache.hadoop.fs.Path path) throws IOException {
      check("mkdirs", path);
      return super.mkdirs(path);
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      check("rename", from);
      return super.rename(from, to);
    }
  }

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[1]", "spark.hadoop.fs.guarded.impl=" + Guarded.class.getName());
    CoppiceClassifier stage = new CoppiceClassifier().setFeaturesCols(Frames.RAW);
    older = stage.setNumRound(1).fit(Frames.of(spark, 100, "binary:logistic", 1));
    newer = stage.setNumRound(2).fit(Frames.of(spark, 100, "binary:logistic", 1));
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @AfterEach
  void mend() {
    refuses = (change, path) -> false;
    spark.sparkContext().hadoopConfiguration().unset(COMPRESS);
  }

  private String path() {
    return "guarded://" + folder.resolve("stage");
  }

  private void assertHolds(CoppiceClassificationModel expected) {
    CoppiceClassificationModel loaded = CoppiceClassificationModel.load(path());
    assertThat(loaded.getNumRound()).isEqualTo(expected.getNumRound());
    assertThat(loaded.coppiceModel().trees()).isEqualTo(expected.coppiceModel().trees());
    assertThat(folder.toFile().list()).containsExactly("stage");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Default", "Gzip", "Snappy"})
  void aStageLoadsWhateverCompressedIt(String codec) throws IOException {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    hadoop.set(COMPRESS, "true");
    hadoop.set(COMPRESS + ".codec", "org.apache.hadoop.io.compress." + codec + "Codec");
    older.save(path());
    assertThat(folder.resolve("stage/metadata")).isDirectoryContaining("glob:**/part-00000.*");
    assertHolds(older);
  }

  @Test
  void loadingChangesNothing() throws IOException {
    older.save(path());
    refuses = (change, path) -> true;
    assertHolds(older);
  }

  @Test
  void aStageIsReplacedOnlyIfThatIsAsked() throws IOException {
    older.save(path());
    assertThatThrownBy(() -> newer.save(path())).hasMessageContaining("already exists");
    assertHolds(older);
    newer.write().overwrite().save(path() + "/");
    assertHolds(newer);
  }

  @ParameterizedTest
  @CsvSource({"create, .*/metadata/.*", "create, .*/data/.*", "rename, .*/stage[^/]*tmp"})
  void aFailedSaveLeavesWhatWasThere(String refused, String paths) throws IOException {
    BiPredicate<String, String> failure =
        (change, path) -> change.equals(refused) && path.matches(paths);
    refuses = failure;
    assertThatThrownBy(() -> newer.save(path())).hasStackTraceContaining("the store refuses");
    assertThat(folder).isEmptyDirectory();
    mend();
    older.save(path());
    refuses = failure;
    assertThatThrownBy(() -> newer.write().overwrite().save(path()))
        .hasStackTraceContaining("the store refuses");
    assertHolds(older);
  }
}
