package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.spark.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataCommandTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void writeTable() {
    cli = new Cli(folder);
    cli.write("t.csv", "y;city;day\n0,5;Oslo;02.01.1970\n25;=1+1;03.01.1970\n20;Oslo;\n");
  }

  @Test
  void sampleAndSplitDrawTheSameRowsInOrder() {
    List<String> rows = IntStream.range(0, 5000).mapToObj(i -> i + ",a").toList();
    cli.write("many.csv", "id,x\n" + String.join("\n", rows));
    cli.ok("data split --data @many.csv --train @a.csv --test @b.csv --fraction 0.3 --seed 7");
    List<String> drawn = Shell.read(folder.resolve("a.csv")).lines().toList();
    assertThat(drawn).hasSizeBetween(1400, 1600).startsWith("id,x");
    assertThat(Shell.read(folder.resolve("b.csv")).lines().skip(1))
        .containsExactlyElementsOf(
            rows.stream().filter(Predicate.not(Set.copyOf(drawn)::contains)).toList());
    assertThat(cli.ok("data sample --data @many.csv --fraction 0.3 --seed 7").out().lines())
        .containsExactlyElementsOf(drawn);
    assertThat(
            cli.ok("data sample --data @many.csv --fraction 0.3 --seed 8").out().lines().toList())
        .isNotEqualTo(drawn);
  }

  @Test
  void aCopyHasTheSameCellsAndTrainsTheSameModel() {
    String table =
        "phone,cost,y\n+44 1, $5 ,+ve\n+44 1, -   ,-ve\n@home, $7 ,+ve\n@home, $9 ,-ve\n";
    cli.write("all.csv", table);
    cli.ok("data split --data @all.csv --fraction 1 --train @a.csv --test @b.csv");
    assertThat(folder.resolve("a.csv")).hasContent(table);
    assertThat(cli.run("data split --data @all.csv --train @c.csv --test @./c.csv").err())
        .contains("the same file");
    cli.write(
        "all.jsonl",
        "{\"x\":\"=1+1\",\"y\":1}\n".repeat(4) + "{\"x\":\"b\",\"y\":2.5}\n".repeat(4));
    cli.ok("data sample --data @all.jsonl --fraction 1 --out @a.csv");
    assertThat(folder.resolve("a.csv")).content().startsWith("x,y\n =1+1,1\n");
    assertThat(cli.trees("--data @a.csv --label y --num-round 2"))
        .isEqualTo(cli.trees("--data @all.jsonl --label y --num-round 2"));
  }

  @Test
  void binarizeAndWeightGoByTheLabel() {
    assertThat(cli.ok("data binarize --data @t.csv --label y --threshold 20").out())
        .isEqualTo("y;city;day\n0;Oslo;02.01.1970\n1;=1+1;03.01.1970\n1;Oslo;\n");
    assertThat(cli.ok("data weight --data @t.csv --label y --steps 0.5,20,2").out())
        .isEqualTo(
            "y;city;day;sample_weight\n\"0,5\";Oslo;02.01.1970;0.5\n25;=1+1;03.01.1970;2.0\n20;Oslo;;2.0\n");
  }

  @Test
  void encodeWritesDictionariesThatServeAnotherTable() {
    assertThat(cli.ok("data encode --data @t.csv --dicts @dicts").out())
        .isEqualTo("y;city;day\n0.5;0;86400\n25;1;172800\n20;0;\n");
    cli.write("new.csv", "y,city\n1,=1+1\n2,Rome\n3,Oslo\n");
    assertThat(cli.ok("data encode --data @new.csv --dicts @dicts --use-dicts").out())
        .isEqualTo("y,city\n1,1\n2,\n3,0\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
  data | needs a command
  data sample --data @t.csv --fraction 2 | from 0 to 1
  data sample --data @t.csv --fraction 1 --out @t.csv | would replace an input
  data binarize --data @t.csv --label city | 'Oslo'
  data weight --data @t.csv --label y --steps 1,2 | --steps
  """)
  void aMistakeIsOneLine(String command, String cause) {
    Shell.Result result = cli.run(command);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).hasLineCount(1).contains(cause);
  }
}
