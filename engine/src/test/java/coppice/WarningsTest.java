package coppice;

import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;

import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowSource;
import coppice.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A useless or suspect model comes with a warning, even to a caller that has no listener. */
class WarningsTest {
  private static final Logger LOGGER = Logger.getLogger("coppice");

  private final List<String> warnings = new ArrayList<>();
  private final Handler handler =
      new Handler() {
        @Override
        public void publish(LogRecord line) {
          if (line.getLevel().equals(Level.WARNING)) {
            warnings.add(line.getMessage());
          }
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
      };

  @BeforeEach
  void listen() {
    LOGGER.addHandler(handler);
  }

  @AfterEach
  void stopListening() {
    LOGGER.removeHandler(handler);
  }

  /** The one feature is the row's number. */
  private static Table table(int rows, BiConsumer<Integer, Row> rest) {
    return Table.of(
        Header.ofNumbers(1),
        List.of(
            RowSource.of(
                IntStream.range(0, rows).boxed().toList(),
                (i, row) -> rest.accept(i, row.add(0, i)))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "600 | 0    | objective=reg:squarederror      | every training row has the same label",
        "600 | 1    | gamma=1e30                      | outweigh gamma",
        "600 | 1    | min_child_samples=80 sample_rows=100 | min_child_samples rows, which is 80, but a tree has 100",
        "30  | 1    | min_child_weight=20             | those of all 30 rows sum to 30; lower it"
      })
  void aModelWithNoSplitNamesItsCause(int rows, double scale, String settings, String cause) {
    Coppice.train(
        table(rows, (i, row) -> row.label(scale * (i + 0.5))), options("num_round=2 " + settings));
    assertThat(warnings)
        .singleElement()
        .asString()
        .startsWith("no tree has a split")
        .contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 2            |                            | only values are 1, 2; if they are classes, set objective to binary:logistic",
        "0 1 2          |                            | set objective to multi:softprob",
        "1 2 3 5 6 7    |                            | set objective to multi:softprob",
        "0 1 2          | objective=reg:squarederror |",
        "3 5 9          |                            |",
        "0.5 2          |                            |",
        "Yes no yes     |                            | differ only in case or in spaces: 'Yes', 'yes'",
        "$1 $2 $3       |                            |",
        "$1M $2M $3M $4.5M $5K 6K 7% €8 9€ $1,000 |  | look like amounts",
        "a1 a2 a3 a4 a5 a6 a7 a8 a9 a10 |            |"
      })
  void suspectLabelsAreNamed(String labels, String settings, String warning) {
    List<String> values = List.of(labels.split(" "));
    Coppice.train(
        table(
            600,
            (i, row) -> {
              String value = values.get(i * values.size() / 600);
              if (value.matches("[\\d.]+")) {
                row.label(Double.parseDouble(value));
              } else {
                row.label(value);
              }
            }),
        options("num_round=1 " + (settings == null ? "" : settings)));
    if (warning == null) {
      assertThat(warnings).isEmpty();
    } else {
      assertThat(warnings).singleElement().asString().contains(warning);
    }
  }

  @Test
  void aListenerThatTakesLinesGetsThemInPlaceOfTheLog() {
    Table codes = table(100, (i, row) -> row.label(1 + i / 50));
    Synthetic.Notes notes = new Synthetic.Notes();
    Coppice.train(codes, options("num_round=1").withListener(notes));
    assertThat(notes.lines).anyMatch(line -> line.contains("only values are 1, 2"));
    assertThat(warnings).isEmpty();
    Coppice.train(codes, options("num_round=1").withListener((metrics, last) -> true));
    assertThat(warnings).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"reg:squarederror", "reg:absoluteerror", "reg:quantileerror"})
  void tinyLabelsAreLearnedAsWellAsOrdinaryOnes(String objective) {
    List<Double> errors = new ArrayList<>();
    for (double scale : new double[] {1, 1e-9}) {
      Model model =
          Coppice.train(
              table(500, (i, row) -> row.label(scale * Math.sin(i / 50.0))),
              options("num_round=40 objective=" + objective));
      Scorer scorer = Coppice.scorer(model);
      errors.add(
          IntStream.range(0, 500)
              .mapToDouble(
                  i ->
                      Math.abs(
                          scorer.predict(new Row(1).add(0, i), new double[1])[0] / scale
                              - Math.sin(i / 50.0)))
              .average()
              .orElseThrow());
    }
    assertThat(errors.get(1)).isLessThan(0.05).isLessThan(1.5 * errors.get(0));
    assertThat(warnings).isEmpty();
  }
}
