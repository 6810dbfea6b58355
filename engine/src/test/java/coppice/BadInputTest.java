package coppice;

import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.error.BadInputException;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.ArrayTable;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.table.Table;
import coppice.training.TrainingOptions;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
  private static final Table TABLE = Synthetic.table(Synthetic.rows(60, "reg:squarederror", 1));

  private static void refused(Runnable action, String message) {
    assertThatThrownBy(action::run)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("\n");
  }

  private static ArrayTable labelled(double... labels) {
    return Table.of(new double[labels.length][1], labels);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      max_dept=3                      | unknown parameter 'max_dept'; did you mean 'max_depth'?
      eta=1.5                         | eta is '1.5' but must be a number in (0, 1]
      max_bin=70000                   | from 2 to 65535
      max_depth=2.5                   | must be a whole number
      objective=reg:squarederor       | did you mean 'reg:squarederror'?
      eta=0.1 learning_rate=0.2       | eta is given twice
      max_depth=0                     | nothing limits a tree
      eval_metric=rsme                | did you mean 'rmse'?
      eval_metric=rmse@3              | wrong ending
      eval_metric=mlogloss            | mlogloss does not fit the objective reg:squarederror
      eval_metric=auc                 | for the metric auc it must be from 0 to 1
      eval_metric=ndcg                | the metric ndcg needs query groups
      objective=count:poisson         | for count:poisson it must be at least 0
      objective=reg:gamma             | for reg:gamma it must be above 0
      objective=reg:logistic          | it must be from 0 to 1
      objective=binary:logistic       | takes two; use multi:softprob
      objective=rank:ndcg             | rank:ndcg needs query groups
      quantile_alpha=0.9,0.1          | must be ascending numbers
      objective=reg:quantileerror alpha=0.9 | for that quantile give quantile_alpha
      monotone_constraints=prize:1    | unknown feature 'prize'; did you mean 'price'?
      monotone_constraints=colour:1   | 'colour', which is categorical
      monotone_constraints=(1,0)      | has 2 items but needs 24
      monotone_constraints=x:2        | must be 1, -1 or 0
      interaction_constraints=[[x,99]]| unknown feature '99'
      interaction_constraints=[[x,    | must be lists of features
      early_stopping_rounds=3         | needs rows to validate on
      train_test_ratio=0.9999         | leaves no rows to validate on
      """)
  void parameters(String parameters, String message) {
    refused(() -> Coppice.train(TABLE, options("num_round=1 " + parameters)), message);
  }

  @Test
  void aPenalisedMedianTrainsAgainFromItsRecordedParameters() {
    Model median =
        Coppice.train(
            TABLE, options("num_round=2 objective=reg:quantileerror alpha=0.9 quantile_alpha=0.5"));
    assertThat(Coppice.train(TABLE, median.summary().parameters()).trees())
        .isEqualTo(median.trees());
  }

  @Test
  void rows() {
    TrainingOptions one = options("num_round=1");
    refused(() -> Coppice.train(labelled(), one), "no rows");
    refused(() -> Coppice.train(labelled(1, 1, 1), one), "only one class, '1'");
    refused(
        () -> Coppice.train(labelled(0, 1).withWeights(new double[] {1, 0}), one),
        "only one class, '0'");
    refused(
        () -> Coppice.train(labelled(1, 2, Double.NaN), one),
        "row 3: the label 'label' is missing; the parameter skip_invalid_labels");
    refused(
        () -> Coppice.train(labelled(1, Double.NEGATIVE_INFINITY), one),
        "row 2: the label 'label' is infinite");
    refused(
        () -> Coppice.train(labelled(1, 2).withWeights(new double[] {1, -2}), one),
        "row 2: the weight is negative (-2)");
    refused(
        () -> Coppice.train(labelled(1, 2).withWeights(new double[2]), one),
        "every training row has a weight of zero");
    refused(() -> Coppice.train(labelled(1e300, -1e300), one), "scale the labels or weights down");
    refused(
        () -> Coppice.train(Table.of(new double[][] {{1, 2}, {1}}, new double[] {2, 3}), one),
        "row 2: the row has 1 value but the table has 2 features");
    refused(
        () -> Coppice.train(labelled(0, 1), labelled(0, 7), one),
        "row 2 (validation): the label is 7");
    refused(() -> Coppice.train(labelled(0, 1), options("base_score=1")), "must be in (0, 1)");
    double[][] distinct =
        IntStream.range(0, 70_000).mapToObj(i -> new double[] {i}).toArray(double[][]::new);
    refused(
        () ->
            Coppice.train(
                Table.of(distinct, new double[70_000]),
                options("objective=reg:linear tree_method=exact")),
        "up to 65,534 distinct values a feature, and 'f0' has more");
  }

  @Test
  void invalidLabelsAreSkippedAndCountedOnRequest() {
    Synthetic.Notes notes = new Synthetic.Notes();
    Model model =
        Coppice.train(
            labelled(2, Double.NaN, 4, Double.POSITIVE_INFINITY),
            options("num_round=1 skip_invalid_labels=true").withListener(notes));
    assertThat(model.baseMargins()).containsExactly(3.0);
    assertThat(notes.lines).contains("skipped 2 rows with a missing or infinite label");
  }

  @Test
  void plugInsAndInitialModels() {
    refused(
        () ->
            Coppice.train(
                TABLE, options("num_round=1").withObjective((label, margins, g, h) -> h[0] = 1)),
        "the custom objective gave the gradient NaN");
    Model model = Coppice.train(TABLE, options("num_round=1"));
    refused(
        () -> Coppice.train(labelled(2, 3), options("num_round=1").withInitialModel(model)),
        "the initial model has other features: feature 0 is 'x' (number) there, but 'f0'");
    refused(
        () -> Coppice.train(TABLE, options("objective=count:poisson").withInitialModel(model)),
        "count:poisson cannot continue");
  }

  @Test
  void scoring() {
    Scorer scorer = Coppice.scorer(Coppice.train(TABLE, options("num_round=30")));
    refused(
        () -> scorer.score(new double[3]), "the row has 3 values but the model has 24 features");
    refused(() -> scorer.score(Map.of("x", "high")), "the feature 'x' takes numbers but is 'high'");
    refused(() -> scorer.score(Map.of("colour", 17)), "the feature 'colour' takes text");
    refused(
        () -> scorer.score(new int[] {24}, new double[] {1}), "outside the model's 24 features");
  }

  @Test
  void rowsThatChangeBetweenPasses() {
    Random random = new Random(1);
    Table drifting =
        Table.of(
            Header.ofNumbers(1),
            List.of(
                RowSource.of(
                    List.of(2, 3, 4),
                    (label, row) -> row.add(0, random.nextDouble()).label(label))));
    refused(
        () -> Coppice.train(drifting, options("num_round=1")), "the input changed during the fit");
  }
}
