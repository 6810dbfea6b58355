package coppice.local.file;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.base.storage.Storage;
import coppice.fit.execution.Task;
import coppice.fit.execution.ThreadPartitions;
import coppice.fit.execution.Workers;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RecordsTest {
  private static final List<String> PIECES =
      List.of("a", "b c", "12.5", ",", "\"", "x\ny", "x\r\ny", "x\n1,2,3\ny", "é", "漢");

  private record Chunked(int count) implements Runner {
    @Override
    public <P extends Serializable, R extends Serializable> R run(List<P> items, Task<P, R> task) {
      return new ThreadPartitions<>(items, Workers.SERIAL).run(task);
    }

    @Override
    public int chunks(long bytes) {
      return count;
    }
  }

  /** Chunk borders fall inside quotes, and some records are longer than the buffer. */
  @Property(tries = 60, seed = "1")
  void chunksGiveTheRecordsAndLinesOfAFullParser(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder();
    for (int row = random.nextInt(random.nextBoolean() ? 20 : 6000); row >= 0; row--) {
      for (int cell = 0; cell < 3; cell++) {
        String value =
            random
                .ints(random.nextInt(9000) == 0 ? 50_000 : random.nextInt(4), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(Collectors.joining());
        text.append(cell > 0 ? "," : "")
            .append(
                value.matches("[\\w .]*") && random.nextBoolean()
                    ? value
                    : '"' + value.replace("\"", "\"\"") + '"');
      }
      text.append(List.of("\n", "\r\n", "\n\n", row == 0 ? "" : "\r").get(random.nextInt(4)));
    }
    Path path = Files.writeString(Files.createTempFile("records", ".csv"), text);
    try (CsvReader<CsvRecord> oracle = CsvReader.builder().ofCsvRecord(text.toString())) {
      Layout layout =
          new Layout(
              TextFile.of(new StoredFile.Name(Storage.LOCAL, path.toString()).look()),
              new Syntax.Delimited(',', Quoting.DOUBLED),
              new Heading(List.of("a", "b", "c"), 3, List.of(), 0),
              new Layout.Body(0, 1, Long.MAX_VALUE),
              RowRules.STRICT.keepingEmptyRows());
      LayoutHints hints =
          new LayoutHints(",", Quoting.DOUBLED, false, false, 0, 0, layout.rules(), List.of());
      List<String> read = new ArrayList<>();
      for (Chunk chunk :
          TableScan.of(
                  new TextTable("t", List.of(layout), hints), new Chunked(1 + random.nextInt(40)))
              .chunks()) {
        try (Records records = chunk.open()) {
          while (records.next()) {
            read.add(records.line() + " " + records.texts());
          }
        }
      }
      assertThat(read)
          .isEqualTo(
              oracle.stream()
                  .map(record -> record.getStartingLineNumber() + " " + record.getFields())
                  .toList());
    } finally {
      Files.delete(path);
    }
  }

  @Test
  void numbersAreReadAsTheJdkReadsThem() {
    Random random = new Random(1);
    Stream<String> drawn =
        Stream.generate(
                () ->
                    BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(24)))
            .flatMap(number -> Stream.of(number.toPlainString(), number.toString()))
            .limit(100_000);
    Stream.concat(drawn, Stream.of("3504.", ".5", "+1", "-0", "1e-400", "1E+3", "-Infinity"))
        .forEach(text -> assertThat(number(text)).as(text).isEqualTo(Double.parseDouble(text)));
    assertThat(
            Stream.of("", "-", ".", "1.2.3", "1d", "0x10", "1e", "e5", "1 2", "--1")
                .map(RecordsTest::number))
        .allMatch(number -> number.isNaN());
  }

  private static double number(String text) {
    return Cells.number(text.getBytes(StandardCharsets.UTF_8), 0, text.length());
  }
}
