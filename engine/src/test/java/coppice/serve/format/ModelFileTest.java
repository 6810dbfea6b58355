package coppice.serve.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.base.storage.LocalStorage;
import coppice.error.BadInputException;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFileTest {
  private static final Table TABLE = Synthetic.table(Synthetic.rows(2000, "multi:softprob", 1));
  private static final Model MODEL =
      Coppice.train(
          TABLE,
          Synthetic.options(
              "objective=multi:softprob num_round=3 booster=dart rate_drop=0.5 cat_penalty=0.1 missing=-1"));
  private static final String FILE = Synthetic.file(MODEL);

  private static Model read(String file) throws IOException {
    return Coppice.load(new ByteArrayInputStream(file.getBytes(StandardCharsets.UTF_8)));
  }

  @Test
  void readsBackToTheSameBytesAndScores() throws IOException {
    assertThat(Synthetic.file(read(FILE)))
        .isEqualTo(FILE)
        .startsWith("{\"format\":\"coppice\",\"format_version\":1,");
    assertThat(read(FILE)).isEqualTo(MODEL);
    assertThat(Coppice.evaluate(read(FILE), TABLE)).isEqualTo(Coppice.evaluate(MODEL, TABLE));
    assertThat(Synthetic.file(read(FILE.replace("\"link\":", "\"later\":{\"a\":[1]},\"link\":"))))
        .isEqualTo(FILE);
  }

  @Test
  void namesStayText() throws IOException {
    String name = "a\"b\\\n<é\uD83D\uDE00\uD83D";
    Table table =
        Table.of(new double[][] {{1}, {2}}, new double[] {3, 4})
            .withHeader(new Header(List.of(Column.number(name)), name + name));
    assertThat(
            read(Synthetic.file(Coppice.train(table, Map.of("num_round", 1))))
                .schema()
                .featureNames())
        .containsExactly(name);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "format_version":1 | "format_version":4 | has format version 4
      "left":1,          | "left":0,          | impossible child
      "left":1,          | "left":99999,      | impossible child
      "feature":0,       | "feature":24,      | tests feature 24 of only 24
      "feature":0,       | "feature":4,       | does not fit the feature 'colour'
      "output":2         | "output":3         | impossible output
      "link":"softmax",  | ''                 | "link" is missing
      "weight":          | "weight":"x","w":  | expected a number at /trees/0/weight
      "format":"coppice" | "format":"other"   | is not a model of Coppice
      """)
  void damageIsNamed(String from, String to, String message) {
    assertThatThrownBy(() -> read(FILE.replace(from, to)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anyCutIsRefusedAndNoMutationCrashes() throws IOException {
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 400; i++) {
      int at = i < 30 ? i : random.nextInt(FILE.length() - 2);
      assertThatThrownBy(() -> read(FILE.substring(0, at))).isInstanceOf(BadInputException.class);
      try {
        Scorer scorer =
            Coppice.scorer(
                read(FILE.substring(0, at) + "9-\"[{}],x".charAt(i % 9) + FILE.substring(at + 1)));
        assertThat(scorer.predict(new double[24], new double[3])).hasSize(3);
      } catch (BadInputException expected) {
        refused++;
      }
    }
    assertThat(refused).isBetween(200, 399);
  }

  @Test
  void aFailedWriteLeavesTheOldFileAndNoOther(@TempDir Path folder) throws IOException {
    Path path = Files.writeString(folder.resolve("m.json"), "old");
    assertThatThrownBy(
            () ->
                LocalStorage.replace(
                    path,
                    out -> {
                      out.write(new byte[100_000]);
                      throw new IOException("full");
                    }))
        .hasMessage("full");
    assertThat(path).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("m.json");
  }
}
