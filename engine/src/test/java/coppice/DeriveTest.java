package coppice;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coppice.Reviews.Review;
import coppice.error.BadInputException;
import coppice.model.Importance;
import coppice.model.Model;
import coppice.read.value.CalendarPart;
import coppice.read.value.Words;
import coppice.score.Scorer;
import coppice.table.Table;
import coppice.training.TrainingOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeriveTest {
  private static final List<Review> ROWS = Reviews.rows(3000, 1);
  private static final List<Review> NEW_ROWS = Reviews.rows(1000, 2);

  private static Model fit(String settings) {
    return Coppice.train(Reviews.table(ROWS, 1), options("num_round=20 max_depth=3 " + settings));
  }

  private static double rmse(Model model, List<Review> rows) {
    return Coppice.evaluate(model, Reviews.table(rows, 1)).metrics().get("rmse");
  }

  @Test
  void eachKindLearnsWhatTheRawColumnsHide() {
    double plain = rmse(fit(""), NEW_ROWS);
    for (String kind : List.of("calendar", "words", "pairs")) {
      assertThat(rmse(fit("derive=" + kind), NEW_ROWS)).as(kind).isLessThan(0.93 * plain);
    }
    assertThat(rmse(fit("derive=all num_round=40"), NEW_ROWS)).isLessThan(0.25 * plain);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "missing=1", "missing=0"})
  void aSavedModelScoresRawValuesAsTrainingSawThem(String marker) throws IOException {
    Model trained = fit("derive=calendar,words,pairs " + marker);
    Model model =
        Coppice.load(new ByteArrayInputStream(file(trained).getBytes(StandardCharsets.UTF_8)));
    assertThat(file(model)).isEqualTo(file(trained)).contains("\"format_version\":2");
    double inTraining = model.summary().history().get(19).training().get("rmse");
    assertThat(rmse(model, ROWS)).isCloseTo(inTraining, within(1e-12));
    Scorer scorer = Coppice.scorer(model);
    double squares =
        ROWS.stream()
            .mapToDouble(row -> Math.pow(scorer.score(row.byName()) - row.label(), 2))
            .sum();
    assertThat(Math.sqrt(squares / ROWS.size())).isCloseTo(inTraining, within(1e-9));
  }

  @Test
  void theModelIsTheSameInAnyOrderAndContinuesWithItsOwnFeatures() {
    String plain = "derive=calendar,words,pairs";
    Model whole = fit(plain);
    assertThat(
            file(
                Coppice.train(
                    Reviews.table(Synthetic.shuffled(ROWS, 1), 5),
                    options("num_round=20 max_depth=3 " + plain))))
        .isEqualTo(file(whole));
    Model continued =
        Coppice.train(
            Reviews.table(ROWS, 1),
            options("num_round=12 max_depth=3").withInitialModel(fit(plain + " num_round=8")));
    assertThat(continued.trees()).isEqualTo(whole.trees());
  }

  /** Reviews whose label follows the word, a smooth effect of a number, and perhaps the weekday. */
  private static Table withoutPairEffect(boolean byWeekday) {
    SplittableRandom random = new SplittableRandom(3);
    List<Review> rows = new ArrayList<>();
    for (Review row : ROWS.subList(0, 700)) {
      List<Object> values = row.values();
      boolean weekend = values.get(0) instanceof Double time && CalendarPart.WEEKDAY.of(time) > 5;
      double label =
          (String.valueOf(values.get(1)).contains("BROKEN") ? 2 : 0)
              + (byWeekday && weekend ? 3 : 0)
              + 4 * (Double) values.get(4)
              + random.nextGaussian();
      rows.add(new Review(values, label));
    }
    return Reviews.table(rows, 1);
  }

  @ParameterizedTest
  @CsvSource({"true, 'weekly,words'", "false, words"})
  void theAutomaticModeKeepsOnlyTheKindsThatHeldOutRowsGainBy(boolean byWeekday, String kept) {
    Table table = withoutPairEffect(byWeekday);
    Model chosen = Coppice.train(table, options("effort=quick max_depth=2 cat_penalty=0"));
    assertThat(chosen.summary().parameters()).containsEntry("derive", kept);
    Model again = Coppice.train(table, chosen.summary().parameters());
    assertThat(chosen.schema()).isEqualTo(again.schema());
    assertThat(chosen.trees().equals(again.trees())).as("the same trees").isTrue();
  }

  @Test
  void aResumedFitKeepsToTheKindsThatItsSearchChose(@TempDir Path folder) {
    Table table = withoutPairEffect(false);
    // With no weight on the text there are no words, and nothing made is of use.
    String settings = "effort=quick max_depth=2 cat_penalty=0 feature_weights=1,0,1,1,1";
    TrainingOptions saving =
        options(settings + " checkpoint_interval=20 checkpoint_path=" + folder);
    Coppice.train(table, saving.withListener((metrics, last) -> metrics.round() < 25));
    Synthetic.Notes notes = new Synthetic.Notes();
    Model resumed = Coppice.train(table, saving.withListener(notes));
    assertThat(notes.lines).anyMatch(line -> line.startsWith("resuming after round 20"));
    assertThat(resumed.schema().featureNames()).hasSize(5);
    assertThat(file(resumed).equals(file(Coppice.train(table, options(settings))))).isTrue();
  }

  @Test
  void aKindThatTheUserAskedForIsNeverDropped() {
    Model model =
        Coppice.train(
            withoutPairEffect(false), options("effort=quick derive=all max_depth=2 cat_penalty=0"));
    assertThat(model.schema().featureNames()).contains("weekday(sent)", "pair(city, shop)");
  }

  @Test
  void creditGoesToTheInputsAndDumpsNameTheParts() throws IOException {
    Model model = fit("derive=all");
    Map<String, Double> gains = model.importances(Importance.TOTAL_GAIN);
    assertThat(gains.keySet()).containsExactly("sent", "body", "city", "shop", "noise");
    assertThat(gains.get("body")).isGreaterThan(100 * gains.get("noise"));
    Scorer scorer = Coppice.scorer(model);
    for (Review row : NEW_ROWS.subList(0, 50)) {
      double[] contributions = scorer.contributions(row.byName());
      assertThat(contributions).hasSize(6);
      assertThat(Arrays.stream(contributions).sum())
          .isCloseTo(scorer.score(row.byName()), within(1e-9));
    }
    ByteArrayOutputStream dump = new ByteArrayOutputStream();
    Coppice.dump(model, DumpFormat.TEXT, dump);
    assertThat(dump.toString(StandardCharsets.UTF_8))
        .contains("weekday(sent)", "broken)", "pair(city, shop)");
  }

  @Test
  void aColumnThatWouldGainGetsAWarningUnlessDeriveIsGiven() {
    Function<String, List<String>> notes =
        settings -> {
          Synthetic.Notes listener = new Synthetic.Notes();
          Coppice.train(
              Reviews.table(ROWS, 1), options("num_round=1 " + settings).withListener(listener));
          return listener.lines;
        };
    assertThat(notes.apply(""))
        .anyMatch(line -> line.contains("'sent'; derive=calendar"))
        .anyMatch(line -> line.contains("'body'; derive=words"));
    assertThat(notes.apply("derive=none")).noneMatch(line -> line.contains("derive"));
    assertThat(notes.apply("derive=all"))
        .noneMatch(line -> line.contains("dropped") || line.contains("pooled"));
  }

  @Test
  void constraintsHoldForWhatIsMadeOfAColumn() {
    List<String> names =
        fit("derive=all monotone_constraints=sent:1 feature_weights=1,0,1,1,1 interaction_constraints=[[city,sent],[shop]]")
            .schema()
            .featureNames();
    assertThat(names).containsExactly("sent", "body", "city", "shop", "noise");
  }

  @Test
  void whatCannotComputeTheFeaturesRefuses() {
    Model model = fit("derive=all");
    for (ModelFormat format : List.of(ModelFormat.XGBOOST, ModelFormat.PMML, ModelFormat.ONNX)) {
      assertThatThrownBy(() -> Coppice.export(model, format, new ByteArrayOutputStream()))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("derive=");
    }
    assertThatThrownBy(() -> Coppice.scorer(model).score(new double[5]))
        .hasMessageContaining("the words of 'body'");
    assertThatThrownBy(() -> fit("derive=word")).hasMessageContaining("must be any of calendar");
  }

  @Test
  void calendarPartsAreThoseOfJavaTime() {
    new SplittableRandom(1)
        .longs(20_000, -70_000_000_000L, 70_000_000_000L)
        .forEach(
            seconds -> {
              LocalDateTime time = LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
              assertThat(
                      Stream.of(CalendarPart.values())
                          .mapToDouble(part -> part.of((double) seconds + 0.5))
                          .toArray())
                  .containsExactly(
                      time.getHour(),
                      60 * time.getHour() + time.getMinute(),
                      time.getDayOfWeek().getValue(),
                      time.getDayOfMonth(),
                      time.getMonthValue(),
                      100 * time.getMonthValue() + time.getDayOfMonth());
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      Don't PAY $20, ok?  | don ' t pay $ 20 , ok ?
      ПРИВЕТ, Мир         | привет , мир
      Cafe\u0301 CAF\u00C9 | café café
      東京都に2台         | 東 京 東京 都 京都 に 都に 2 台
      नमस्ते दुनिया।         | नमस्ते दुनिया ।
      κακος ΚΑΚΟΣ        | κακοσ κακοσ
      Maß MASS kız KIZ    | mass mass kiz kiz
      good👍👍            | good 👍 👍
      """)
  void wordsAreFoundInAnyScript(String text, String expected) {
    List<String> words = new ArrayList<>();
    Words.split(text, words::add);
    assertThat(String.join(" ", words)).isEqualTo(expected);
  }
}
