package coppice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import coppice.Coppice;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Importance;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.read.value.Numbers;
import coppice.spark.Shell;
import coppice.spark.Sparks;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.SparkSession;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A table as people save it gives the clean file's model, or a message that names the flag. */
class SavedFormsTest {
  private static final String FIT = " --label left --num-round 4 --max-depth 3";
  private static final List<String> NAMES =
      List.of("income", "rate", "joined", "city", "member", "calls", "left");
  private static final List<String> CITIES = List.of("Köln", "São Paulo", "Zürich", "Oslo");

  @TempDir Path folder;
  private Cli cli;

  /** The income is in cents and the rate in thousandths; -1 calls are missing. */
  private record Person(
      int income,
      int rate,
      LocalDate joined,
      String city,
      boolean member,
      int calls,
      boolean left) {
    List<String> clean() {
      return new ArrayList<>(
          List.of(
              BigDecimal.valueOf(income, 2).toString(),
              BigDecimal.valueOf(rate, 3).toString(),
              joined.toString(),
              city,
              "" + member,
              calls < 0 ? "" : "" + calls,
              left ? "yes" : "no"));
    }
  }

  private static List<Person> people() {
    SplittableRandom random = new SplittableRandom(1);
    return IntStream.range(0, 300)
        .mapToObj(
            i -> {
              int income = random.nextInt(500_000);
              int rate = random.nextInt(1000);
              int day = random.nextInt(700);
              int city = random.nextInt(4);
              boolean member = random.nextBoolean();
              int calls = random.nextInt(-3, 30);
              double risk =
                  income / 5e5
                      + rate / 1e3
                      + day / 700.0
                      + city % 2 * 0.7
                      + (member ? 0.7 : 0)
                      + calls / 30.0;
              return new Person(
                  income,
                  rate,
                  LocalDate.of(2022, 1, 1).plusDays(day),
                  CITIES.get(city),
                  member,
                  calls,
                  risk > 2.7);
            })
        .toList();
  }

  private static String table(String separator, BiConsumer<Person, List<String>> change) {
    return String.join(separator, NAMES)
        + "\n"
        + people().stream()
            .map(
                person -> {
                  List<String> cells = person.clean();
                  change.accept(person, cells);
                  return cells.stream()
                      .map(cell -> cell.contains(separator) ? '"' + cell + '"' : cell)
                      .collect(Collectors.joining(separator, "", "\n"));
                })
            .collect(Collectors.joining());
  }

  private static String clean() {
    return table(",", (person, cells) -> {});
  }

  private static String dates(String pattern) {
    return table(
        ",",
        (person, cells) ->
            cells.set(
                2, person.joined.format(DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH))));
  }

  private static String totals() {
    long cents = people().stream().mapToLong(Person::income).sum();
    return BigDecimal.valueOf(cents, 2) + ",,,Total,,,\n";
  }

  private static String numbered(IntFunction<String> first) {
    List<String> lines = clean().lines().toList();
    return IntStream.range(0, lines.size())
        .mapToObj(row -> first.apply(row) + lines.get(row) + "\n")
        .collect(Collectors.joining());
  }

  /** Calls come last, and only where there are any. */
  private static String jsonLines() {
    return people().stream()
        .map(Person::clean)
        .map(
            cells ->
                String.format(
                    "{\"income\":%s,\"rate\":%s,\"joined\":\"%s\",\"city\":\"%s\",\"member\":%s,\"left\":\"%s\"%s}%n",
                    cells.get(0),
                    cells.get(1),
                    cells.get(2),
                    cells.get(3),
                    cells.get(4),
                    cells.get(6),
                    cells.get(5).isEmpty() ? "" : ",\"calls\":" + cells.get(5)))
        .collect(Collectors.joining());
  }

  private static String arff() {
    return """
        % People
        @RELATION 'some people'
        @attribute income numeric
        @attribute "rate" REAL
        @attribute joined date "yyyy-MM-dd"
        @attribute city {Köln, 'São Paulo', Zürich, Oslo}
        @attribute member {true,false}
        @attribute calls integer
        @attribute left {no,yes}
        @data
        """
        + clean().replaceFirst(".*\n", "").replace(",,", ",?,").replace("São Paulo", "'São Paulo'");
  }

  private static byte[] workbook() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("People");
      sheet.value(0, 0, "Our people");
      IntStream.range(0, NAMES.size()).forEach(c -> sheet.value(2, c, NAMES.get(c)));
      int row = 3;
      for (Person person : people()) {
        sheet.value(row, 0, person.income / 100.0);
        sheet.style(row, 0).format("#,##0.00 \"days\"").set();
        sheet.value(row, 1, person.rate / 1000.0);
        sheet.value(row, 2, person.joined);
        sheet.style(row, 2).format("dd/mm/yy").set();
        sheet.value(row, 3, person.city);
        sheet.value(row, 4, person.member);
        sheet.value(row, 5, person.calls < 0 ? null : (Integer) person.calls);
        sheet.value(row++, 6, person.left ? "yes" : "no");
      }
      book.newWorksheet("Notes").value(0, 0, "Nothing");
    }
    return bytes.toByteArray();
  }

  private static Arguments form(String name, String text) {
    return Arguments.of(name, text.getBytes(UTF_8));
  }

  static Stream<Arguments> forms() throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(clean().getBytes(UTF_8));
    }
    return Stream.of(
        form("byte-order mark", "\uFEFF" + clean()),
        Arguments.of("UTF-16", clean().getBytes(StandardCharsets.UTF_16)),
        Arguments.of(
            "Excel's Unicode text",
            ("\uFEFF" + clean().replace(",", "\t").replace("\n", "\r\n"))
                .getBytes(StandardCharsets.UTF_16LE)),
        Arguments.of("UTF-16 without a mark", clean().getBytes(StandardCharsets.UTF_16LE)),
        Arguments.of("UTF-32", ("\uFEFF" + clean()).getBytes(Charset.forName("UTF-32LE"))),
        Arguments.of("UTF-32 without a mark", clean().getBytes(Charset.forName("UTF-32BE"))),
        Arguments.of("gzip", zipped.toByteArray()),
        form("decomposed accents", Normalizer.normalize(clean(), Normalizer.Form.NFD)),
        form("CR LF", clean().replace("\n", "\r\n")),
        form("CR", clean().replace("\n", "\r")),
        form("no last line end", clean().strip()),
        form("semicolons", clean().replace(",", ";")),
        form("bars", clean().replace(",", "|")),
        form("sep line", "sep=;\n" + clean().replace(",", ";")),
        form("quotes", clean().replaceAll("[^,\n]+", "\"$0\"")),
        form("titles", "Customers,,,,,,\nExported on Monday,,,,,,\n,,,,,,\n" + clean()),
        form("empty rows", clean().replace("no\n", "no\n,,,,,,\n\n")),
        form("empty columns", clean().replace("\n", ",,,\n")),
        form("spaces", clean().replace(",", " , ")),
        form("decimal commas", clean().replace(",", ";").replace(".", ",")),
        form(
            "thousands",
            table(
                ",",
                (person, cells) ->
                    cells.set(0, String.format(Locale.US, "$%,.2f", person.income / 100.0)))),
        form(
            "German thousands",
            table(
                ";",
                (person, cells) -> {
                  cells.set(0, String.format(Locale.GERMANY, "%,.2f", person.income / 100.0));
                  cells.set(1, cells.get(1).replace('.', ','));
                })),
        form(
            "percentages",
            table(",", (person, cells) -> cells.set(1, BigDecimal.valueOf(person.rate, 1) + "%"))),
        form(
            "missing words",
            table(
                ",",
                (person, cells) ->
                    cells.set(
                        5,
                        person.calls < 0
                            ? List.of("NA", "null", "-", "#N/A", "None").get(person.rate % 5)
                            : cells.get(5)))),
        form("TRUE and False", clean().replace("true", "TRUE").replace("false", "False")),
        form("day first", dates("dd/MM/yyyy")),
        form("month first", dates("M/d/yy")),
        form("dots", dates("dd.MM.yyyy")),
        form("month names", dates("MMM d, yyyy")),
        form("RFC 2822", dates("EEE, dd MMM yyyy '00:00:00 GMT'")),
        form("a zone's name", dates("yyyy-MM-dd '01:00 CET'")),
        form("a log's times", dates("dd/MMM/yyyy':00:00:00 +0000'")),
        form("CJK dates", dates("yyyy年M月d日")),
        form("a currency code", table(",", (person, cells) -> cells.set(0, "EUR " + cells.get(0)))),
        form(
            "thousands as K",
            table(
                ",",
                (person, cells) ->
                    cells.set(0, BigDecimal.valueOf(person.income, 5).toPlainString() + "K"))),
        form("a footer", clean() + "\n(300 rows affected)\n"),
        form("a source", clean() + ",,,,,,\n\"Source: the bureau, 2024\",,,,,,\n"),
        form("totals", clean() + totals()),
        form(
            "repeated headers",
            clean().replace("no\n2", "no\n\uFEFF" + String.join(",", NAMES) + "\n2")),
        form("R's row names", numbered(row -> row == 0 ? "" : "\"" + row + "\",")),
        form("pandas' index", numbered(row -> row == 0 ? "," : row - 1 + ",")),
        form(
            "psql",
            clean().replace(",", " | ").replaceFirst("\n", "\n-------+-----\n") + "(300 rows)\n"),
        form("aligned", clean().replace(",,", ",NA,").replace(",", "   ")),
        form("JSON Lines", jsonLines()),
        form("ARFF", arff()),
        Arguments.of("bzip2", Packed.bzip2(clean().getBytes(UTF_8))),
        Arguments.of("xz", Packed.xz(clean().getBytes(UTF_8))),
        Arguments.of("zstd", Packed.zstd(clean().getBytes(UTF_8))),
        Arguments.of(
            "zip",
            Packed.zip(
                Map.of(
                    "data/people.csv",
                    clean(),
                    "README.md",
                    "About",
                    "__MACOSX/._people.csv",
                    "x"))),
        Arguments.of("xlsx", workbook()),
        form("with a clock", dates("yyyy-MM-dd'T00:00:00Z'")));
  }

  @BeforeEach
  void writeClean() {
    cli = new Cli(folder);
    cli.write("clean.csv", clean());
  }

  private String cleanModel() {
    return cli.train("--data @clean.csv" + FIT);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void aSavedFormGivesTheCleanModelAndScores(String name, byte[] saved) {
    cli.write("saved.csv", saved);
    assertThat(cli.trees("--data @saved.csv" + FIT)).isEqualTo(cleanModel());
    assertThat(cli.ok("predict --model @m.json --data @saved.csv").out())
        .isEqualTo(cli.ok("predict --model @m.json --data @clean.csv").out());
  }

  @Test
  void theCleanModelUsesEveryColumnWithItsType() {
    cleanModel();
    Model model = Coppice.load(folder.resolve("m.json"));
    assertThat(model.importances(Importance.TOTAL_GAIN).values())
        .hasSize(6)
        .allMatch(gain -> gain > 0);
    assertThat(model.schema().features())
        .extracting(Feature::type)
        .containsExactly(
            FeatureType.NUMBER,
            FeatureType.NUMBER,
            FeatureType.TIME,
            FeatureType.TEXT,
            FeatureType.TEXT,
            FeatureType.NUMBER);
    Person person = people().get(0);
    assertThat(
            cli.ok("predict --model @m.json --data @clean.csv")
                .out()
                .lines()
                .skip(1)
                .findFirst()
                .orElseThrow())
        .endsWith(
            ","
                + Numbers.text(
                    Coppice.scorer(model)
                        .score(
                            Map.of(
                                "income",
                                person.income / 100.0,
                                "rate",
                                person.rate / 1000.0,
                                "joined",
                                person.joined,
                                "city",
                                person.city,
                                "member",
                                person.member,
                                "calls",
                                person.calls < 0 ? Double.NaN : person.calls))));
  }

  @Test
  void sparkReadsEveryFormAsThreadsDo() throws IOException {
    String expected = cleanModel();
    try (SparkSession unused = Sparks.start("local[2]", "")) {
      for (Arguments form : forms().toList()) {
        cli.write("saved.csv", (byte[]) form.get()[1]);
        assertThat(cli.trees("--data @saved.csv --master local[2] --partitions 3" + FIT))
            .as(form.get()[0].toString())
            .isEqualTo(expected);
      }
    }
  }

  @Test
  void aQuotedLineBreakStaysInItsCell() {
    cli.write("saved.csv", clean().replace("Oslo", "\"Os\nlo, \"\"N\"\"\""));
    assertThat(cli.trees("--data @saved.csv" + FIT))
        .isEqualTo(cleanModel().replace("Oslo", "Os\\nlo, \\\"N\\\""));
  }

  @Test
  void severalFilesGlobsAndFoldersAreOneTable() throws IOException {
    List<String> lines = clean().lines().toList();
    Files.createDirectory(folder.resolve("parts"));
    cli.write("parts/part-0", String.join("\n", lines.subList(0, 100)));
    cli.write(
        "parts/part-1", lines.get(0) + "\n" + String.join("\n", lines.subList(100, lines.size())));
    cli.write("parts/part-2", "");
    cli.write("parts/_SUCCESS", "done");
    cli.write("parts/.part-0.crc", "crc");
    for (String data : List.of("@parts", "@parts/part-*", "@parts/part-1 @parts/part-0")) {
      assertThat(cli.train("--data " + data + FIT)).isEqualTo(cleanModel());
    }
  }

  @Test
  void parquetAndOrcGiveTheModelOfTheTextAndTakeItsScores() {
    String expected = cleanModel();
    String scores = cli.ok("predict --model @m.json --data @clean.csv --keep city").out();
    try (SparkSession spark = Sparks.start("local[2]", "")) {
      for (String format : List.of("parquet", "orc")) {
        spark
            .read()
            .option("header", true)
            .schema(
                "income double, rate double, joined date, city string, member boolean, calls int, left string")
            .csv(folder + "/clean.csv")
            .write()
            .format(format)
            .save(folder + "/" + format);
        assertThat(cli.train("--data @" + format + FIT)).isEqualTo(expected);
        assertThat(cli.ok("predict --model @m.json --keep city --data @" + format).out())
            .isEqualTo(scores);
        for (String data : List.of("clean.csv", format)) {
          cli.ok(
              "predict --model @m.json --keep city --data @" + data + " --out @scores." + format);
          assertThat(
                  spark
                      .read()
                      .format(format)
                      .load(folder + "/scores." + format)
                      .collectAsList()
                      .stream()
                      .map(row -> row.mkString(",")))
              .containsExactlyInAnyOrderElementsOf(scores.lines().skip(1).toList());
        }
      }
    }
  }

  @Test
  void anAmbiguousFormNamesTheFlagThatSettlesIt() {
    cli.write("dates.csv", "day,y\n01/02/2024,0\n02/01/2024,1\n03/01/2024,1\n");
    cli.write("iso.csv", "day,y\n2024-02-01,0\n2024-01-02,1\n2024-01-03,1\n");
    String fit = " --label y --num-round 1 --min-child-weight 0";
    assertThat(cli.run("train --model @m.json --data @dates.csv" + fit).err())
        .contains("line 2", "--date-order dmy or mdy");
    assertThat(cli.trees("--data @dates.csv --date-order dmy" + fit))
        .isEqualTo(cli.train("--data @iso.csv" + fit))
        .isNotEqualTo(cli.trees("--data @dates.csv --date-order mdy" + fit));
    cli.write("marks.csv", "x;y\n1,500;0\n2,250;1\n");
    cli.write("plain.csv", "x;y\n1500;0\n2250;1\n");
    assertThat(cli.run("train --model @m.json --data @marks.csv" + fit).err())
        .contains("--decimal point or comma");
    assertThat(cli.trees("--data @marks.csv --decimal point" + fit))
        .isEqualTo(cli.train("--data @plain.csv" + fit));
  }

  @Test
  void aStrayWordIsReportedWithItsLineAndNeverMakesCategories() {
    String last = "1,0.5,2022-01-01,Oslo,true,%s,no\n";
    cli.write("stray.csv", clean() + last.replace("%s", "refused"));
    cli.write("gap.csv", clean() + last.replace("%s", ""));
    Shell.Result refusal = cli.run("train --model @m.json --data @stray.csv" + FIT);
    assertThat(refusal.status()).isEqualTo(2);
    assertThat(refusal.err())
        .hasLineCount(1)
        .contains("stray.csv line 302", "'calls'", "'refused'", "--stray-words missing");
    assertThat(cli.trees("--data @stray.csv --stray-words missing" + FIT))
        .isEqualTo(cli.train("--data @gap.csv" + FIT));
  }

  @Test
  void idsConstantsAndRepeatedNamesGetANoteOrAName() {
    cli.write(
        "t.csv",
        "id,zip,same,x,x,,y\n"
            + IntStream.range(0, 40)
                .mapToObj(
                    i ->
                        i
                            + ","
                            + (i % 2 == 0 ? "01234" : "1234")
                            + ",7,"
                            + i % 3
                            + ","
                            + i % 4
                            + ","
                            + i % 5
                            + ","
                            + i % 2
                            + "\n")
                .collect(Collectors.joining()));
    assertThat(cli.ok("train --model @m.json --data @t.csv --label y --num-round 1").err())
        .contains("'zip' has leading zeros", "of no use: 'same'", "leaves out: 'id'");
    Schema schema = Coppice.load(folder.resolve("m.json")).schema();
    assertThat(schema.featureNames()).containsExactly("id", "zip", "same", "x", "x_2", "c5");
    assertThat(schema.features().get(1).categories()).containsExactlyInAnyOrder("01234", "1234");
  }

  @Test
  void namesMatchInAnotherLetterCaseUnlessThatIsAmbiguous() {
    cleanModel();
    cli.write("upper.csv", clean().replaceFirst("income,rate", "INCOME,Rate"));
    assertThat(cli.ok("predict --model @m.json --data @upper.csv").out())
        .isEqualTo(cli.ok("predict --model @m.json --data @clean.csv").out());
    cli.write("both.csv", clean().replaceFirst("income", "INCOME").replaceFirst("left", "Income"));
    assertThat(cli.run("predict --model @m.json --data @both.csv").status()).isEqualTo(2);
  }

  @Test
  void inputPastALimitOrOfAnotherKindIsRefused() {
    cli.write("long.csv", "x,y\n1,2\n" + "7".repeat((1 << 26) + 10) + ",1\n");
    cli.write("wide.csv", "x,y\n" + "1,".repeat((1 << 22) + 10) + "\n");
    cli.write("book.xlsx", "PK\003\004 and so on");
    cli.write(
        "classes.csv",
        "x,y\n"
            + IntStream.range(0, 1500)
                .mapToObj(i -> i + ",class" + i + "\n")
                .collect(Collectors.joining()));
    Map.of(
            "long.csv",
            "64 MB",
            "wide.csv",
            "fields",
            "book.xlsx",
            "damaged or cut short",
            "classes.csv",
            "1,000")
        .forEach(
            (file, cause) -> {
              Shell.Result result = cli.run("train --model @m.json --label y --data @" + file);
              assertThat(result.status()).as(file).isEqualTo(2);
              assertThat(result.err()).hasLineCount(1).contains(cause);
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
  adult/adult.data | --label c14 | 32561
  adult/adult.test | --label c14 | 16281
  agaricus/agaricus.txt.train | | 6513
  airline_delay_100k/flight_delays_train.csv | --label target | 75000
  amazon_access/train.csv | --label ACTION | 32769
  bank_marketing/bank-full.csv | --label y | 45211
  bike_sharing/hour.csv | --label cnt | 17379
  boosted_trees_auto_mpg/data.txt | --label c0 | 398
  boosted_trees_auto_mpg/auto-mpg.data.txt | --label c0 | 398
  california_housing/housing.csv | --label median_house_value | 20640
  covertype_sample/covtype-1.csv | --label Cover_Type | 5999
  dermatology/dermatology.data | --label c34 | 366
  hflights/hflights.csv.gz | --label ArrDelay --skip-invalid-labels | 223874
  higgs_lightgbm/binary.train | --label c0 | 7000
  insurance_property_fund/PropertyFundInsample.csv | --label Freq | 5639
  iris/iris.csv | --label species | 150
  lambdarank/rank.train | | 3005
  mtcars/mtcars.csv | --label mpg | 32
  titanic/train.csv | --label Survived | 891
  wine_quality/winequality-red.csv | --label quality | 1599
  wine_quality/winequality-white.csv | --label quality | 4898
  """)
  void everyPublicTableTrainsAsItStands(String file, String options, long rows) {
    cli.train("--num-round 2 --data ~" + file + " " + Objects.toString(options, ""));
    assertThat(Coppice.load(folder.resolve("m.json")).summary().rows()).isEqualTo(rows);
  }

  @ParameterizedTest
  @CsvSource({"windows-1252, Köln", "windows-1250, Győr", "windows-1251, Омск", "Shift_JIS, 京都"})
  void aCodePageIsNamedAndNeverGuessed(String codePage, String city) {
    String plain = clean().replace("ã", "a").replace("ü", "u");
    String rows = plain.substring(plain.indexOf('\n') + 1);
    // Far past the first lines, from which the layout is found.
    String text =
        (plain + rows.repeat(200_000 / rows.length())).replace("Köln", "Bonn")
            + rows.replace("Köln", city);
    cli.write("utf8.csv", text);
    cli.write("saved.csv", text.getBytes(Charset.forName(codePage)));
    long line = text.substring(0, text.indexOf(city)).lines().count();
    assertThat(cli.run("train --model @m.json --data @saved.csv" + FIT).err())
        .contains("saved.csv line " + line + ": the text is not UTF-8", "--encoding");
    assertThat(cli.trees("--data @saved.csv --encoding " + codePage + FIT))
        .isEqualTo(cli.trees("--data @utf8.csv" + FIT));
    assertThat(cli.run("train --model @m.json --data @saved.csv --encoding ascii" + FIT).err())
        .contains("is not text in US-ASCII");
  }
}
