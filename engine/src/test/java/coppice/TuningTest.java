package coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.error.BadInputException;
import coppice.model.Attempt;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TuningTest {
  /** Three features interact, which no stump can learn. */
  private static final Draws TABLE =
      Draws.of(
          1200,
          1,
          (x, random) -> 8 * (x[0] - 0.5) * (x[1] - 0.5) + x[2] + 0.1 * random.nextGaussian());

  private static List<Attempt> trials(Model model) {
    return model.summary().heldOut().trials();
  }

  @Test
  void theBestOfAUsersSpaceIsFittedAndRecorded() {
    Model model = TABLE.train("trials=20 space=max_depth:1..6,lambda:0.1..1000 derive=none");
    assertThat(trials(model))
        .hasSize(20)
        .anyMatch(Attempt::dropped)
        .extracting(Attempt::settings)
        .doesNotHaveDuplicates()
        .allMatch(
            own ->
                own.get("max_depth").matches("[1-6]")
                    && Double.parseDouble(own.get("lambda")) <= 1000);
    Attempt best = trials(model).get(0);
    assertThat(trials(model)).allMatch(own -> own.dropped() || own.value() >= best.value());
    assertThat(best.value()).isLessThan(0.2);
    assertThat(model.summary().parameters())
        .containsEntry("lambda", best.settings().get("lambda"))
        .doesNotContainKeys("trials", "space", "average_with");
    assertThat(Coppice.train(TABLE.table(), model.summary().parameters()).trees())
        .isEqualTo(model.trees());
  }

  @Test
  void etaRoundsAndTheMetricHoldAndASmallSpaceRunsOut() {
    Model model =
        TABLE.train("space=max_depth:1|4,eta:0.05|0.2 num_round=15 eval_metric=mae derive=none");
    assertThat(trials(model))
        .hasSize(4)
        .allMatch(own -> own.rounds() <= 15 && own.metric().equals("mae"));
    assertThat(model.summary().parameters())
        .containsEntry("eta", "0.2")
        .containsEntry("max_depth", "4")
        .containsEntry("num_round", "15");
  }

  @Test
  void aSearchIsTheSameOnAnyThreadsAndWhenItIsResumed(@TempDir Path folder) {
    String settings = "trials=20 effort=quick ";
    Model expected = TABLE.train(settings + "threads=1");
    TrainingOptions options = Synthetic.options(settings + "threads=3 checkpoint_path=" + folder);
    RoundListener dying =
        new RoundListener() {
          @Override
          public boolean afterRound(RoundMetrics metrics, int lastRound) {
            return true;
          }

          @Override
          public void note(String line) {
            if (line.startsWith("trial 16")) {
              throw new CancellationException();
            }
          }
        };
    assertThatThrownBy(() -> Coppice.train(TABLE.table(), options.withListener(dying)))
        .isInstanceOf(CancellationException.class);
    for (String resumed : List.of("resuming the search after trial 16", "resuming after round")) {
      Synthetic.Notes notes = new Synthetic.Notes();
      assertThat(Synthetic.file(Coppice.train(TABLE.table(), options.withListener(notes))))
          .isEqualTo(Synthetic.file(expected));
      assertThat(notes.lines).anyMatch(line -> line.startsWith(resumed));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "space=max_bin:8..64; takes any of eta",
        "space=max_depth:6..3; two ascending numbers",
        "space=subsample:0.5..2; subsample is",
        "space=max_depth; max_depth is",
        "space=lambda:1..9 lambda=2; is given once more",
        "trials=4 booster=dart; take no initial model, dart"
      })
  void aWrongSpaceIsRefusedByName(String settings, String message) {
    assertThatThrownBy(() -> TABLE.train(settings))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
