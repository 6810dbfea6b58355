package coppice;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static coppice.Synthetic.shuffled;
import static coppice.Synthetic.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coppice.Synthetic.Sample;
import coppice.model.Model;
import coppice.table.Table;
import coppice.training.TrainingOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OneModelTest {
  @Property(tries = 40, seed = "1", shrinking = ShrinkingMode.OFF)
  void anyOrderThreadsPartsAndMemoryGiveTheSameBytes(@ForAll long seed) {
    String parameters = Synthetic.randomParameters(seed);
    List<Sample> rows =
        Synthetic.rows(900, Synthetic.parameters(parameters).get("objective"), seed);
    Model plain = Coppice.train(table(rows), options(parameters + " threads=1"));
    Model other =
        Coppice.train(
            table(shuffled(rows, 1), 7), options(parameters + " threads=3 max_histogram_mb=0.1"));
    assertThat(file(other)).as(parameters).isEqualTo(file(plain));
    assertThat(plain.trees()).isNotEmpty();
  }

  /** Large enough for several blocks, packed cells and coarsened sketches. */
  @Test
  void aSampledLargeTableGivesTheSameBytes() {
    List<Sample> rows = Synthetic.rows(100_000, "binary:logistic", 2);
    String parameters = "num_round=4 subsample=0.7 eval_metric=auc,logloss threads=";
    String expected = file(Coppice.train(table(rows), options(parameters + 1)));
    for (int parts : new int[] {3, 7, 64}) {
      assertThat(
              file(
                  Coppice.train(
                      table(shuffled(rows, parts), parts),
                      options(parameters + (parts == 3 ? 2 : 4)))))
          .isEqualTo(expected);
    }
    assertThat(
            Coppice.train(table(rows), options(parameters + "2 seed=1"))
                .trees()
                .get(0)
                .nodes()
                .get(0)
                .cover())
        .isNotEqualTo(
            Coppice.train(table(rows), options(parameters + 2))
                .trees()
                .get(0)
                .nodes()
                .get(0)
                .cover());
  }

  @Test
  void theAutomaticModeChoosesAlikeInAnyOrder() {
    List<Sample> rows = Synthetic.rows(600, "binary:logistic", 3);
    assertThat(file(Coppice.train(table(shuffled(rows, 1), 5), Map.of())))
        .isEqualTo(file(Coppice.train(table(rows), Map.of("threads", 1))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "objective=binary:logistic",
        "objective=multi:softprob subsample=0.5 colsample_bynode=0.5",
        "objective=rank:ndcg lambdarank_pair_method=mean",
        "objective=reg:absoluteerror booster=dart rate_drop=0.2 sample_type=weighted",
        "objective=count:poisson train_test_ratio=0.8 num_parallel_tree=2 subsample=0.7"
      })
  void fiftyAndFiftyRoundsEqualAHundred(String settings) throws IOException {
    String parameters = settings + " eta=0.1 max_depth=3 num_round=";
    Table table = table(Synthetic.rows(700, Synthetic.parameters(settings).get("objective"), 4));
    Model half =
        Coppice.load(
            new ByteArrayInputStream(
                file(Coppice.train(table, options(parameters + 50)))
                    .getBytes(StandardCharsets.UTF_8)));
    assertThat(file(Coppice.train(table, options(parameters + 50).withInitialModel(half))))
        .isEqualTo(file(Coppice.train(table, options(parameters + 100))));
  }

  @Test
  void aModelContinuedOnOtherRowsKeepsItsOldTreesExact() {
    Model first =
        Coppice.train(table(Synthetic.rows(2000, "reg:squarederror", 5)), options("num_round=20"));
    Table other = table(Synthetic.rows(3000, "reg:squarederror", 6));
    Model continued = Coppice.train(other, options("num_round=3").withInitialModel(first));
    assertThat(continued.trees().subList(0, 20)).isEqualTo(first.trees());
    assertThat(Coppice.evaluate(continued, other).metrics().get("rmse"))
        .isEqualTo(continued.summary().history().get(22).training().get("rmse"));
  }

  /** Training routes by bins and scoring by raw values; their exact metrics show any difference. */
  @Property(tries = 25, seed = "2", shrinking = ShrinkingMode.OFF)
  void trainingAndScoringAgree(@ForAll long seed) {
    Map<String, String> parameters =
        Synthetic.parameters(Synthetic.randomParameters(seed) + " train_test_ratio=1");
    List<Sample> rows = Synthetic.rows(1200, parameters.get("objective"), seed);
    Table validation = table(rows.subList(800, 1200));
    Model model =
        Coppice.train(table(rows.subList(0, 800)), validation, TrainingOptions.of(parameters));
    // Dart rounds its margins, and a query's weight is summed in the order of its rows' hashes.
    double tolerance =
        parameters.containsKey("booster") ? 1e-8 : model.summary().groups() > 0 ? 1e-15 : 0;
    Map<String, Double> measured = Coppice.evaluate(model, validation).metrics();
    model
        .summary()
        .history()
        .get(model.rounds() - 1)
        .validation()
        .forEach(
            (name, value) ->
                assertThat(measured.get(name))
                    .as("%s", parameters)
                    .isCloseTo(value, within(tolerance)));
  }
}
