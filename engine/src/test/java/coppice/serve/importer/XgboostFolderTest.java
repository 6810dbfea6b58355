package coppice.serve.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.Coppice;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shapes that Spark gives xgboost.spark's text. The Python tests have the library itself. */
class XgboostFolderTest {
  private static final Path BOOSTER = ImportTest.PEERS.resolve("xgboost-3.4.1/logistic.model");
  @TempDir Path folder;

  private void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    try (OutputStream file = Files.newOutputStream(folder.resolve(name));
        OutputStream out =
            name.endsWith(".gz")
                ? new GZIPOutputStream(file)
                : name.endsWith(".deflate") ? new DeflaterOutputStream(file) : file) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-4f2a-c000.txt", ".gz", "-4f2a-c000.txt.deflate"})
  void theLinesOfAllPartsAreOneBooster(String ending) throws IOException {
    String lines = Files.readString(BOOSTER).replaceAll(".{7}", "$0\n");
    write("metadata/part-00000" + ending, "{\"paramMap\":{\"missing\":NaN}}\n");
    write("model/_SUCCESS", "");
    write("model/part-00002" + ending, lines.substring(800));
    write("model/part-00001" + ending, "");
    write("model/part-00000" + ending, lines.substring(0, 800));
    assertThat(Coppice.load(folder).trees()).isNotEmpty().isEqualTo(Coppice.load(BOOSTER).trees());
  }

  @Test
  void anotherCodecNeedsSpark() throws IOException {
    write("metadata/part-00000", "{\"paramMap\":{}}");
    write("model/part-00000.snappy", "?");
    assertThatThrownBy(() -> Coppice.load(folder))
        .hasMessageContaining("packed by a codec of Hadoop");
  }
}
