package coppice;

import static coppice.Synthetic.options;
import static coppice.Synthetic.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coppice.Synthetic.Sample;
import coppice.model.Model;
import coppice.model.Tree;
import coppice.table.RowSource;
import coppice.table.Table;
import coppice.training.CustomMetric;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Early stopping and plug-ins. */
class ValidationTest {
  @ParameterizedTest
  @CsvSource({
    "binary:logistic, logloss, -1, 50,",
    "binary:logistic, auc, 1, 7,",
    "rank:ndcg, ndcg@5, 1, 7,",
    "binary:logistic, logloss, -1, 9, booster=dart rate_drop=0.05"
  })
  void stopsExactlyPatienceRoundsAfterTheBestAndKeepsThatRound(
      String objective, String metric, int sign, int patience, String more, @TempDir Path folder) {
    Table training = table(Synthetic.rows(600, objective, 1));
    Table validation = table(Synthetic.rows(600, objective, 2));
    String common =
        "objective=" + objective + " eval_metric=" + metric + " " + (more == null ? "" : more);
    Coppice.save(
        Coppice.train(
            training,
            validation,
            options(common + " num_round=1000 early_stopping_rounds=" + patience)),
        folder.resolve("m"));
    Model stopped = Coppice.load(folder.resolve("m"));
    List<Double> curve =
        stopped.summary().history().stream()
            .map(round -> sign * round.validation().get(metric))
            .toList();
    int best = curve.indexOf(Collections.max(curve)) + 1;
    assertThat(stopped.rounds()).isEqualTo(best).isGreaterThan(2);
    assertThat(curve).hasSize(best + patience);
    Model refit = Coppice.train(training, options(common + " num_round=" + best));
    assertThat(Coppice.evaluate(stopped, validation))
        .isEqualTo(Coppice.evaluate(refit, validation));
  }

  @Test
  void theDirectionCanBeForced() {
    Model model =
        Coppice.train(
            table(Synthetic.rows(900, "reg:squarederror", 1)),
            options(
                "num_round=50 train_test_ratio=0.7 early_stopping_rounds=3 maximize_evaluation_metrics=true"));
    assertThat(model.rounds()).isEqualTo(1);
    assertThat(model.summary().rows()).isBetween(590L, 670L);
  }

  @Test
  void markedRowsValidateAsASecondTableDoes() {
    List<Sample> rows = Synthetic.rows(900, "multi:softprob", 1);
    TrainingOptions options =
        options("objective=multi:softprob num_round=3 eval_metric=merror,mlogloss");
    Table marked =
        Table.of(
            Synthetic.HEADER,
            List.of(
                RowSource.of(
                    rows, (sample, row) -> sample.write(row.validation(sample.weight() > 2)))));
    Map<Boolean, List<Sample>> parts =
        rows.stream().collect(Collectors.partitioningBy(sample -> sample.weight() > 2));
    Model model = Coppice.train(marked, options);
    assertThat(Synthetic.file(model))
        .isEqualTo(
            Synthetic.file(
                Coppice.train(table(parts.get(false)), table(parts.get(true)), options)));
    assertThat(model.summary().history().get(2).validation().keySet())
        .containsExactly("merror", "mlogloss");
  }

  private record Mae(String name) implements CustomMetric {
    @Override
    public double value(double label, double[] predictions) {
      return Math.abs(label - predictions[0]);
    }
  }

  @Test
  void customObjectivesAndMetricsMatchTheBuiltInOnes() {
    Table table = table(Synthetic.rows(900, "reg:squarederror", 1));
    String common = "num_round=8 base_score=0.5 train_test_ratio=0.8 ";
    Model builtIn =
        Coppice.train(
            table,
            options(common + "objective=reg:pseudohubererror huber_slope=4 eval_metric=mae"));
    Model custom =
        Coppice.train(
            table,
            options(common)
                .withMetric(new Mae("mine"))
                .withObjective(
                    (label, margins, gradients, hessians) -> {
                      double root = Math.sqrt(1 + (margins[0] - label) * (margins[0] - label) / 16);
                      gradients[0] = (margins[0] - label) / root;
                      hessians[0] = 1 / (root * root * root);
                    }));
    assertThat(custom.summary().history().get(7).validation().get("mine"))
        .isCloseTo(builtIn.summary().history().get(7).validation().get("mae"), within(1e-6));
  }

  @Test
  void aListenerStopsTheFitAndAnInterruptCancelsIt() {
    Table table = table(Synthetic.rows(300, "reg:squarederror", 1));
    assertThat(
            Coppice.train(
                    table,
                    options("num_round=50").withListener((metrics, last) -> metrics.round() < 4))
                .rounds())
        .isEqualTo(4);
    RoundListener interrupts =
        (metrics, last) -> {
          Thread.currentThread().interrupt();
          return true;
        };
    assertThatThrownBy(
            () -> Coppice.train(table, options("num_round=50 threads=3").withListener(interrupts)))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("coppice-worker"));
  }

  @Test
  void aParameterWithoutEffectIsNamed() {
    Synthetic.Notes notes = new Synthetic.Notes();
    Coppice.train(
        table(Synthetic.rows(100, "reg:squarederror", 1)),
        options("num_round=1 rate_drop=0.1 scale_pos_weight=2 skip_drop=0").withListener(notes));
    assertThat(notes.lines)
        .filteredOn(line -> line.contains("no effect"))
        .containsExactly(
            "scale_pos_weight has no effect with the objective reg:squarederror",
            "rate_drop has no effect unless booster is dart");
  }

  @ParameterizedTest
  @CsvSource({"tree, 2", "forest, 1"})
  void dartRescalesTheDroppedTreesAndTheNewOne(String type, int share) {
    Model model =
        Coppice.train(
            table(Synthetic.rows(300, "reg:squarederror", 1)),
            options("num_round=3 eta=0.5 booster=dart rate_drop=1 normalize_type=" + type));
    double second = 1 / 1.5;
    assertThat(model.trees())
        .map(Tree::weight)
        .containsExactly(
            second * (share / (share + 0.5)), second * (share / (share + 0.5)), 1 / (share + 0.5));
    assertThat(
            Coppice.train(
                    table(Synthetic.rows(300, "reg:squarederror", 1)),
                    options("num_round=9 booster=dart rate_drop=1 skip_drop=1"))
                .trees())
        .allMatch(tree -> tree.weight() == 1);
  }
}
