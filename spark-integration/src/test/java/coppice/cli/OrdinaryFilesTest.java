package coppice.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.Coppice;
import coppice.error.BadInputException;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.spark.Shell;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What is passed over or reinterpreted in a file gets a note, and an option overrides the guess.
 */
class OrdinaryFilesTest {
  private static final String FIT = "train --model @m.json --data @t --label y --num-round 2 ";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  static String rows(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
  }

  private Model model() {
    return Coppice.load(folder.resolve("m.json"));
  }

  private long trainedRows(String options) {
    cli.ok(FIT + options);
    return model().summary().rows();
  }

  private String refusal(String options) {
    Shell.Result result = cli.run(FIT + options);
    assertThat(result.status()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).hasLineCount(1);
    return result.err();
  }

  private List<String> kept(String column) {
    return cli.predictions("--data @t --raw-text --keep " + column).stream()
        .map(line -> line.substring(0, line.lastIndexOf(',')))
        .toList();
  }

  /** The lines that decide lie far below those that the layout is first guessed from. */
  @ParameterizedTest
  @CsvSource({"pipe 12\", 1", "pipe 12\", 7", "a \"b\" c, 3", "plain, 2"})
  void aQuoteThatIsJustTextSwallowsNoRows(String later, int threads) {
    cli.write(
        "t",
        "title\tx\ty\n"
            + rows(
                90_000,
                i ->
                    (i == 5 ? "\"Whole\"" : i == 400 ? "\"Heroes" : i == 80_000 ? later : "item")
                        + "\t"
                        + i % 7
                        + "\t"
                        + i % 11));
    assertThat(cli.ok(FIT + "--threads " + threads).err()).contains("quotes as text");
    assertThat(model().summary().rows()).isEqualTo(90_000);
    assertThat(model().schema().features().get(0).categories())
        .contains("Whole", "\"Heroes", later);
  }

  @Test
  void aQuotedLineBreakInATsvStaysInItsCell() {
    cli.write("t", "title\ty\n" + rows(30, i -> (i == 9 ? "\"two\nlines\"" : "one") + "\t" + i));
    assertThat(trainedRows("")).isEqualTo(30);
    assertThat(model().schema().features().get(0).categories()).contains("two\nlines");
  }

  @Test
  void quotesThatTheUserInsistsOnGetANoteWhereTheySwallowRows() {
    cli.write(
        "t", "title\ty\n" + rows(30, i -> (i == 5 ? "\"a" : i == 15 ? "b\"" : "c") + "\t" + i));
    assertThat(cli.ok(FIT + "--quotes doubled").err())
        .contains("line 7 spans lines", "--quotes none");
    assertThat(model().summary().rows()).isEqualTo(20);
    assertThat(trainedRows("--quotes none")).isEqualTo(30);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 900})
  void sparksBackslashEscapesAreRead(int row) {
    cli.write(
        "t",
        "item,y\n" + rows(1000, i -> (i == row ? "\"12\\\" pipe, \\\\ \\\"\"" : "a") + "," + i));
    assertThat(trainedRows("")).isEqualTo(1000);
    assertThat(model().schema().features().get(0).categories()).contains("12\" pipe, \\ \"");
    assertThat(refusal("--quotes doubled")).contains("line " + (row + 2), "--quotes backslash");
  }

  @Test
  void aBackslashBeforeAClosingQuoteIsTextInRfc4180() {
    cli.write("t", "path,y\n" + rows(20, i -> "\"C:\\" + i % 2 + "\\\"," + i));
    cli.ok(FIT);
    assertThat(model().schema().features().get(0).categories())
        .containsExactly("C:\\0\\", "C:\\1\\");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Total,780,1560                                 | 40
          ,780,1560                                      | 40
          Grand Total,780,1560;Average,19.5,39;;Notes: x | 40
          40 rows selected.                              | 40
          ;Prepared by the office,,                      | 40
          Total,17,34                                    | 41
          ,17,34                                         | 41
          """)
  void totalsAndRemarksAtTheEndAreNoRows(String footer, long expected) {
    cli.write(
        "t",
        "firm,x,y\n"
            + rows(40, i -> "f" + i % 3 + "," + i + "," + 2 * i)
            + footer.replace(';', '\n')
            + "\n");
    String notes = cli.ok(FIT).err();
    assertThat(model().summary().rows()).isEqualTo(expected);
    assertThat(notes.contains("--skip-footer")).isEqualTo(!footer.equals(",17,34"));
    assertThat(cli.predictions("--data @t")).hasSize((int) expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"All Saints,40,2,0", ",,2,5", "all,40,1,0"})
  void aLastRowThatOnlyResemblesATotalIsKept(String last) {
    String shop = last.startsWith("all") ? "" : "s";
    cli.write(
        "t",
        "shop,x,z,y\n"
            + rows(30, i -> shop + i % 4 + "," + i + (i < 2 ? ",1," : ",0,") + (i == 7 ? 5 : 0))
            + last
            + "\n");
    assertThat(trainedRows("--ignore shop")).isEqualTo(31);
  }

  @Test
  void aSheetKeepsItsEmptyRowsAndNamesFormulasThatWereNeverComputed() throws IOException {
    cli.write("t", "x,z,y\n" + rows(30, i -> i + "," + i % 3 + "," + i));
    cli.ok(FIT);
    cli.write("same.csv", "x,z\n3,1\n,\n,1\n25,2\n");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("rows");
      sheet.value(0, 0, "x");
      sheet.value(0, 1, "z");
      sheet.value(1, 0, 3);
      sheet.value(1, 1, 1);
      sheet.formula(3, 0, "B4*10");
      sheet.value(3, 1, 1);
      sheet.value(4, 0, 25);
      sheet.value(4, 1, 2);
    }
    cli.write("t", bytes.toByteArray());
    assertThat(cli.predictions("--data @t"))
        .hasSize(4)
        .isEqualTo(cli.predictions("--data @same.csv"));
    assertThat(cli.ok("predict --model @m.json --data @t").err())
        .contains("1 formula with no saved");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"X\":1", "\"x\":[1]", "\"x\":{\"$numberLong\":\"1\"}"})
  void aKeyInTwoShapesGetsANote(String other) {
    cli.write("t", rows(30, i -> "{" + (i == 9 ? other : "\"x\":" + i) + ",\"y\":" + i + "}"));
    assertThat(cli.ok(FIT).err()).contains("are two columns");
  }

  @Test
  void theFooterOptionOverridesTheGuessInEveryFileAndPacking() throws IOException {
    String table = "firm,x,y\n" + rows(4000, i -> "f,2,3") + "Total,8000,12000\n";
    cli.write("t", Packed.xz(table.getBytes(UTF_8)));
    cli.write("u", table);
    assertThat(trainedRows("--data @u")).isEqualTo(8000);
    assertThat(trainedRows("--data @u --skip-footer 0")).isEqualTo(8002);
    assertThat(trainedRows("--data @u --skip-footer 3")).isEqualTo(7996);
  }

  @Test
  void aShortRowIsPaddedUnlessItLooksBroken() {
    String table = "y,x,colour\n" + rows(30, i -> i + "," + i % 4 + (i == 7 ? "" : ",red"));
    cli.write("t", table);
    assertThat(cli.ok(FIT).err()).contains("1 row with too few fields, first at t line 9");
    assertThat(kept("colour").get(7)).isEmpty();
    assertThat(refusal("--short-rows error")).contains("line 9", "2 fields");
    cli.write("t", table + "31,2");
    assertThat(refusal("")).contains("line 32", "--short-rows missing");
    assertThat(trainedRows("--short-rows missing")).isEqualTo(31);
  }

  @Test
  void aRepeatedHeaderIsPassedOverUnlessItIsKept() {
    cli.write("t", "x,y\n" + rows(30, i -> i == 9 ? "x,y" : i % 4 + "," + i));
    assertThat(cli.ok(FIT).err()).contains("1 repeat of the header, first at t line 11");
    assertThat(refusal("--repeated-headers keep")).contains("line 11");
  }

  @Test
  void aWritersIndexIsNoFeatureUnlessItIsData() {
    cli.write("t", ",x,y\n" + rows(50, i -> i + "," + i % 4 + "," + i));
    assertThat(cli.ok(FIT).err()).contains("--row-names false");
    assertThat(model().schema().inputNames()).containsExactly("x");
    cli.ok(FIT + "--init-model @m.json");
    assertThat(cli.ok(FIT + "--row-names false").err())
        .contains("'c0' looks like a copy of the label");
    cli.write("t", ",x,y\n" + rows(50, i -> (1970 + i) + "-01-01," + i % 4 + "," + i));
    cli.ok(FIT);
    assertThat(model().schema().inputNames()).containsExactly("c0", "x");
  }

  @Test
  void aCommaTooManyInEveryRowIsNotTakenForRowNames() {
    cli.write("t", "id,y\n" + rows(30, i -> i + "," + i + ",5"));
    assertThat(refusal("")).contains("3 fields", "--row-names true");
    assertThat(trainedRows("--row-names true")).isEqualTo(30);
  }

  @Test
  void aSingleColumnOfWordsAndSpacesStaysOneColumn() {
    cli.write("t", "seen at,y\n" + rows(30, i -> "2024-01-" + (i % 20 + 10) + " 10:00," + i));
    cli.ok(FIT);
    cli.write("new", "seen at\n2024-01-12 10:00\n2024-01-25 10:00\n");
    assertThat(cli.predictions("--data @new")).hasSize(2).doesNotHaveDuplicates();
  }

  @Test
  void aNameInAListMayHaveCommas() {
    cli.write("t", "\"area,km2\",area,km2,x,y\n" + rows(30, i -> "1,2,3," + i % 4 + "," + i));
    cli.ok(FIT + "--ignore area,km2,km2");
    assertThat(model().schema().inputNames()).containsExactly("area", "x");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          %d.5K        | NUMBER | amounts
          USD %d       | NUMBER | amounts
          %d:05        | NUMBER | durations
          %dh 05m      | NUMBER | durations
          19%02d-03    | TIME   | times
          Q1 19%02d    | TIME   | times
          %d km        | NUMBER | numbers of
          %02d.55.07   | TEXT   | looks like dates or times
          19%02d0301   | NUMBER | looks like dates
          """)
  void aRareFormIsReadOrNamed(String form, FeatureType type, String note) {
    cli.write("t", "v,y\n" + rows(60, i -> String.format(form, i + 10) + "," + i % 7));
    assertThat(cli.ok(FIT).err()).contains(note);
    assertThat(model().schema().features().get(0).type()).isEqualTo(type);
    cli.ok(FIT + "--categorical v");
    assertThat(model().schema().features().get(0).isCategorical()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {" bhp", "cc", " km/h", " m²", "°C"})
  void oneUnitThroughoutIsTakenOff(String unit) {
    IntFunction<String> number = i -> i == 7 ? "" : "\"1," + (100 + i) + ".5";
    cli.write("t", "v,y\n" + rows(60, i -> number.apply(i) + (i == 7 ? "" : "\"") + "," + i));
    cli.ok(FIT);
    List<String> expected = cli.predictions("--data @t");
    cli.write(
        "t", "v,y\n" + rows(60, i -> number.apply(i) + unit + (i == 7 ? "" : "\"") + "," + i));
    cli.ok(FIT);
    assertThat(cli.predictions("--data @t")).isEqualTo(expected);
    assertThat(Coppice.scorer(model()).score(Map.of("v", "1,159.5" + unit)))
        .isEqualTo(Double.parseDouble(expected.get(59)));
    cli.write("t", "v\n12 kW\n");
    assertThat(cli.run("predict --model @m.json --data @t").err())
        .contains("takes numbers of '" + unit.strip() + "' but is '12 kW'");
    cli.write("t", "v\n12 k" + unit.strip() + "\n");
    assertThat(cli.run("predict --model @m.json --data @t").status()).isEqualTo(2);
    assertThatThrownBy(() -> Coppice.scorer(model()).score(Map.of("v", "12 k" + unit.strip())))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void aColumnOfLaterFilesIsNotDroppedInSilence() {
    cli.write("t", "v,y\n1,2\n2,3.5\n");
    cli.write("u", "v,w,y\n1,5,2\n2,6,3.5\n");
    String both = "train --model @m.json --label y --num-round 1 --data @t @u";
    assertThat(cli.run(both).err()).contains("t has no column 'w'");
    cli.ok(both + " --ignore w");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "y\tv\tw\tname\n"})
  void alignedNumbersMayHaveSomeTabs(String header) {
    cli.write("t", header + rows(60, i -> i + ".5   " + i % 4 + "   350.\t\"car " + i % 5 + "\""));
    cli.train("--data @t --num-round 2 --label " + (header.isEmpty() ? "c0" : "y"));
    assertThat(model().objective()).isEqualTo("reg:squarederror");
    assertThat(model().schema().features()).hasSize(3);
  }

  @Test
  void aFileCutAtTheWrongSeparatorIsRefused() {
    cli.write("t", "y,v,w\n" + rows(60, i -> i + " " + i % 4 + ",5"));
    assertThat(cli.run(FIT).err()).contains("fewer fields than the header", "--separator");
    cli.write("t", rows(60, i -> i + ";" + i % 4 + ",5"));
    assertThat(cli.run("train --model @m.json --data @t --label c0 --separator ,").err())
        .contains("a class for nearly every row", "separator");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "4K 8K",
        "1A 1B 2B 3B 4B 5B 6B 7B 8B 9B 10B",
        "2011-12 2012-13",
        "20s 30s 40s",
        "1m 2m 3m 4m 5m 6m 7m 8m 9m 10m"
      })
  void categoriesThatResembleAmountsStayCategories(String words) {
    String[] levels = words.split(" ");
    cli.write("t", "v,y\n" + rows(99, i -> levels[i % levels.length] + "," + i % 7));
    cli.ok(FIT);
    assertThat(model().schema().features().get(0).categories()).containsExactlyInAnyOrder(levels);
  }

  @Test
  void naIsAClassAmongRegionsAndMissingAsRWritesIt() {
    List<String> regions = List.of("NA", "EU", "APAC");
    cli.write("t", "x,y\n" + rows(30, i -> i % 6 + "," + regions.get(i % 3)));
    cli.ok(FIT);
    assertThat(model().schema().classes()).containsExactly("APAC", "EU", "NA");
    assertThat(cli.metric("rows", "--data @t")).isEqualTo(30);
    assertThat(trainedRows("--skip-invalid-labels")).isEqualTo(20);
    cli.write("t", "state,y\n" + rows(30, i -> regions.get(i % 3) + "," + i % 3));
    assertThat(cli.ok(FIT).err()).contains("'NA' is read as missing");
    assertThat(model().schema().features().get(0).categories()).hasSize(2);
    cli.ok(FIT + "--missing-words null,EU");
    assertThat(model().schema().features().get(0).categories())
        .containsExactlyInAnyOrder("NA", "APAC");
  }

  @Test
  void jsonLinesMayNestAndBringKeysLate() {
    cli.write(
        "t",
        rows(
            60_000,
            i ->
                "{\"y\":"
                    + i % 5
                    + ",\"a\":"
                    + (i % 2 == 0 ? "null" : "{\"b\":1.250,\"c\":[1,2]}")
                    + (i == 59_000 ? ",\"late\":\"x\"}" : "}")));
    cli.ok(FIT + "--threads 3");
    assertThat(model().schema().inputNames()).containsExactly("a.b", "a.c_0", "a.c_1", "late");
    cli.write("t", "{\"x\":1,\"y\":1}\n{\"x\":2,\"y\":\n");
    assertThat(refusal("")).contains("line 2", "JSON object");
  }

  @Test
  void sparseArffHasZerosAndFirstValues() {
    cli.write(
        "t",
        "@relation r\n@attribute x real\n@attribute k {7,8}\n@attribute y real\n@data\n{2 3}\n{0 2.5, 1 8}\n");
    cli.ok(FIT);
    assertThat(kept("x,k,y")).containsExactly("0,7,3", "2.5,8,0");
    assertThat(model().schema().features())
        .extracting(Feature::type)
        .containsExactly(FeatureType.NUMBER, FeatureType.CODE);
  }

  @Test
  void anArchiveOfSeveralTablesNeedsAChoice() throws IOException {
    cli.write(
        "t", Packed.zip(Map.of("a/train.csv", "x,y\n1,2\n3,4\n", "a/test.csv", "x,y\n5,6\n")));
    assertThat(refusal("")).contains("'a/test.csv', 'a/train.csv'", "--zip-entry");
    assertThat(trainedRows("--zip-entry train.csv")).isEqualTo(2);
    assertThat(trainedRows("--zip-entry *.csv")).isEqualTo(3);
  }

  @Test
  void whatUnpacksBeyondTheLimitIsRefused() throws IOException {
    ByteArrayOutputStream bomb = new ByteArrayOutputStream();
    bomb.write(Packed.zstd("x,y\n".getBytes(UTF_8)));
    byte[] frame = Packed.zstd(("1," + " ".repeat(4000) + "2\n").repeat(1000).getBytes(UTF_8));
    for (int copy = 0; copy < 10_000; copy++) {
      bomb.write(frame);
    }
    cli.write("t", bomb.toByteArray());
    assertThat(refusal("")).contains("over 256 MB and over 200 times its size");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ARROW1|Arrow",
        "SQLite format 3|SQLite",
        "ÐÏ\u0011à|xls",
        "[{\"a\": 1}]|JSON Lines",
        "<!DOCTYPE html>|web page"
      })
  void aFormatThatIsNotReadIsNamed(String start, String name) {
    cli.write("t", (start + "\n").getBytes(ISO_8859_1));
    assertThat(refusal("")).contains(name, "does not read");
  }

  @Test
  void anOutputNamedGzIsGzipped() throws IOException {
    cli.write("t", "x,y\n" + rows(30, i -> i % 4 + "," + i));
    cli.ok(FIT);
    for (String command :
        List.of("predict --model @m.json --data @t", "data sample --fraction 1 --data @t")) {
      cli.ok(command + " --out @out.csv.gz");
      try (InputStream in =
          new GZIPInputStream(Files.newInputStream(folder.resolve("out.csv.gz")))) {
        assertThat(new String(in.readAllBytes(), UTF_8)).isEqualTo(cli.ok(command).out());
      }
    }
  }
}
