package coppice.serve.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.Coppice;
import coppice.DumpFormat;
import coppice.ModelFormat;
import coppice.Synthetic;
import coppice.error.BadInputException;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.score.Scorer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever is wrong with a file, the answer is one line that names it. */
@Tag("slow")
class DamagedFilesTest {
  private static byte[] bytes(String name) throws IOException {
    return Files.readAllBytes(ImportTest.peer(name).file());
  }

  private static Model load(byte[] bytes) throws IOException {
    return Coppice.load(new ByteArrayInputStream(bytes));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
xgboost-3.4.1/logistic | "version":\\[3            | "version":[4             | is from XGBoost 4.4
xgboost-3.4.1/logistic | "left_children":\\[1,3    | "left_children":[1,0     | tree 0: node 1 has a child that is reached twice, as in a cycle
xgboost-3.4.1/logistic | "left_children":\\[1      | "left_children":[77      | tree 0: node 0 has a child that is out of range
xgboost-3.4.1/logistic | "split_indices":\\[\\d    | "split_indices":[5       | tests feature 5 of only 5
xgboost-3.4.1/logistic | "num_nodes":"7"           | "num_nodes":"2000000000" | expected 2,000,000,000 numbers, not 7
xgboost-3.4.1/logistic | "size_leaf_vector":"1"    | "size_leaf_vector":"2"   | expected weights for leaf
xgboost-3.4.1/logistic | binary:logistic           | binary:new               | the objective 'binary:new'
xgboost-3.4.1/logistic | "num_class":"0"           | "num_class":"99999999"   | the limit is 65,536 outputs
xgboost-3.4.1/logistic | (?s).*                    | ''                       | is empty
lightgbm-4.7.0/binary  | version=v4                | version=v5               | has LightGBM's version 'v5'
lightgbm-4.7.0/binary  | left_child=-?\\d          | left_child=0             | as in a cycle
lightgbm-4.7.0/binary  | left_child=-?\\d          | left_child=-99           | out of range
lightgbm-4.7.0/binary  | split_feature=\\d         | split_feature=6          | tests feature 6 of only 6
lightgbm-4.7.0/binary  | num_leaves=\\d            | num_leaves=2000000000    | leaf_value has 4 values, not 2000000000
lightgbm-4.7.0/binary  | (?s)end of trees.*        | ''                       | it ends too early, after 2 trees
""")
  void eachDamageIsNamed(String name, String pattern, String replacement, String message)
      throws IOException {
    String file =
        new String(bytes(name), StandardCharsets.UTF_8).replaceFirst(pattern, replacement);
    assertThatThrownBy(() -> load(file.getBytes(StandardCharsets.UTF_8)))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("the stream ")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "xgboost-1.0.2/dart",
        "xgboost-3.4.1/codes",
        "xgboost-3.4.1/frame",
        "xgboost-3.4.1/softprob",
        "lightgbm-4.7.0/binary",
        "lightgbm-4.7.0/frame",
        "lightgbm-4.7.0/linear"
      })
  void noMutationGivesAnyOtherError(String name) throws IOException {
    assertThat(refusedMutations(bytes(name))).isBetween(100, 1499);
    assertThat(refusedMutations(Synthetic.file(load(bytes(name))).getBytes(StandardCharsets.UTF_8)))
        .isBetween(100, 1499);
  }

  private static int refusedMutations(byte[] file) throws IOException {
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 1500; i++) {
      try {
        use(load(mutated(file, random)));
      } catch (BadInputException e) {
        assertThat(e.getMessage()).hasLineCount(1);
        refused++;
      }
    }
    return refused;
  }

  private static byte[] mutated(byte[] file, Random random) {
    String text = new String(file, StandardCharsets.ISO_8859_1);
    int at = random.nextInt(file.length);
    List<String> words =
        List.of(
            "-1",
            "0",
            "9",
            "-",
            "2147483647",
            "1e999",
            "NaN",
            "[]",
            "\"",
            "",
            "\n",
            "\u00FF",
            "\0");
    String word = words.get(random.nextInt(words.size()));
    Matcher number = Pattern.compile("[\\d.]+").matcher(text);
    String changed =
        switch (random.nextInt(8)) {
          case 0 -> text.substring(0, at);
          case 1 ->
              text.substring(0, at)
                  + text.substring(Math.min(file.length, at + random.nextInt(40)));
          case 2, 3 ->
              text.substring(0, at)
                  + (char) random.nextInt(random.nextBoolean() ? 256 : 8)
                  + text.substring(at + 1);
          case 4 -> text.substring(0, at) + word + text.substring(at + 1);
          default ->
              number.find(at)
                  ? text.substring(0, number.start()) + word + text.substring(number.end())
                  : text;
        };
    return changed.getBytes(StandardCharsets.ISO_8859_1);
  }

  private static void use(Model model) throws IOException {
    Scorer scorer = Coppice.scorer(model);
    double[] row = new double[model.schema().features().size()];
    scorer.predict(row, new double[model.outputs()]);
    scorer.contributions(row, new double[scorer.contributionCount()]);
    Coppice.dump(model, DumpFormat.TEXT, OutputStream.nullOutputStream());
    for (ModelFormat format : ModelFormat.values()) {
      if (!model.hasLinearLeaves()) {
        Coppice.export(model, format, OutputStream.nullOutputStream());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"xgboost-3.4.1/codes", "xgboost-3.4.1/frame"})
  void everyCutIsRefused(String name) throws IOException {
    byte[] file = bytes(name);
    for (int length = 0; length < file.length; length += 7) {
      byte[] cut = Arrays.copyOf(file, length);
      assertThatThrownBy(() -> load(cut)).isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void aFilePastALimitIsRefusedInASmallHeap(@TempDir Path folder) throws Exception {
    String json = new String(bytes("xgboost-3.4.1/logistic"), StandardCharsets.UTF_8);
    Map<String, String> files = new LinkedHashMap<>();
    files.put("nested deeper than 32 levels", "{\"learner\":" + "[".repeat(1_000_000));
    files.put("32 levels, the limit", "{i\1a" + "[".repeat(1_000_000));
    files.put("it ends too early", "{i\1a[$d#l\177\177\177\177");
    files.put("ends too early at byte 10", "{i\1aSl\177\177\177\177");
    files.put("a typed container is malformed", "{i\1a[$T#l\177\177\177\177");
    files.put(
        "the limit is 16,777,216 features",
        json.replace("\"num_feature\":\"5\"", "\"num_feature\":\"2000000000\""));
    files.put(
        "and so needs more memory",
        json.replace("\"num_feature\":\"5\"", "\"num_feature\":\"16000000\""));
    files.put("raise it with -Xmx", "{\"learner\":[" + "{},".repeat(3_000_000) + "0]}");
    files.put("deeper than 2,000 levels", Synthetic.file(chain(2001)));
    files.put("loaded", Synthetic.file(chain(2000)));
    files.put("larger than 4 GB", json);
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-cp",
                System.getProperty(
                    "surefire.test.class.path", System.getProperty("java.class.path")),
                Loads.class.getName()));
    for (String content : files.values()) {
      command.add(Files.writeString(folder.resolve("m" + command.size()), content).toString());
    }
    try (RandomAccessFile last = new RandomAccessFile(command.get(command.size() - 1), "rw")) {
      last.setLength(5L << 30);
    }
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    assertThat(
            new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .toList())
        .zipSatisfy(files.keySet(), (line, expected) -> assertThat(line).containsPattern(expected));
    assertThat(process.waitFor()).isZero();
  }

  /** A tree in which every left child is a leaf. */
  private static Model chain(int depth) {
    List<Node> nodes = new ArrayList<>();
    for (int level = 0; level < depth; level++) {
      nodes.add(
          new Node(Split.below(level % 5, level, true), 2 * level + 1, 0, 1, depth - level + 1));
      nodes.add(Node.leaf(level, 1));
    }
    nodes.add(Node.leaf(-1, 1));
    Model shape = ImportTest.peer("xgboost-3.4.1/poisson").model();
    return new Model(
        shape.schema(),
        shape.objective(),
        shape.link(),
        List.of(0.0),
        List.of(new Tree(0, 0, 1, nodes)),
        shape.summary());
  }

  /** Prints a line for each file. */
  static final class Loads {
    private Loads() {}

    public static void main(String[] files) throws IOException {
      for (String file : files) {
        try {
          use(Coppice.load(Path.of(file)));
          System.out.println("loaded");
        } catch (BadInputException e) {
          System.out.println(e.getMessage());
        }
      }
    }
  }
}
