package coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.table.Table;
import coppice.training.TrainingOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Labels of any kind become classes, in an order that does not depend on the rows. */
class ClassesTest {
  private static Model train(List<?> labels, String parameters) {
    List<Integer> rows =
        IntStream.range(0, 30 * labels.size()).map(i -> i % labels.size()).boxed().toList();
    return Coppice.train(
        Table.of(
            Header.ofNumbers(1),
            List.of(
                RowSource.of(
                    rows,
                    (c, row) -> {
                      row.add(0, c);
                      if (labels.get(c) instanceof Number number) {
                        row.label(number.doubleValue());
                      } else {
                        row.label(labels.get(c).toString());
                      }
                    }))),
        Synthetic.options("num_round=10 " + parameters));
  }

  @Test
  void theLabelsDecideTheObjective() {
    assertThat(train(List.of(0, 1), "").objective()).isEqualTo("binary:logistic");
    assertThat(train(List.of(1, 2), "").objective()).isEqualTo("reg:squarederror");
    assertThat(train(List.of("yes", "no"), "").schema().classes()).containsExactly("no", "yes");
    assertThat(train(List.of("10", "9", "-1"), "").schema().classes())
        .containsExactly("-1", "9", "10");
    assertThat(train(List.of(-1, 1), "objective=binary:logistic").schema().classes())
        .containsExactly("-1", "1");
    assertThat(train(List.of(0, 2), "num_class=4").schema().classes())
        .containsExactly("0", "1", "2", "3");
  }

  @Test
  void classesWithGapsKeepTheirNamesAndTheirProbabilitiesSumToOne() {
    Scorer scorer = Coppice.scorer(train(List.of(0, 1, 2, 4), "objective=multi:softprob"));
    double[] probabilities = scorer.predict(new double[] {3}, new double[4]);
    assertThat(scorer.classOf(probabilities)).isEqualTo("4");
    assertThat(Arrays.stream(probabilities).sum()).isCloseTo(1, within(1e-12));
  }

  @Test
  void partsOfOneClassEachAndAClassOfOneRowChangeNothing() {
    List<Synthetic.Sample> rows = new ArrayList<>(Synthetic.rows(900, "multi:softprob", 1));
    rows.set(0, rows.get(0).withLabel(4));
    TrainingOptions options = Synthetic.options("objective=multi:softprob num_round=3");
    Model model = Coppice.train(Synthetic.table(rows), options);
    rows.sort(Comparator.comparingDouble(Synthetic.Sample::label));
    assertThat(Synthetic.file(Coppice.train(Synthetic.table(rows, 9), options)))
        .isEqualTo(Synthetic.file(model));
    assertThat(model.schema().classes()).containsExactly("0", "1", "2", "4");
  }

  @ParameterizedTest
  @CsvSource({
    "scale_pos_weight=3, 0.5",
    "class_weight=1:9, 0.75",
    "class_weight=balanced, 0.5",
    "'class_weight=3,1', 0.1"
  })
  void classWeightsMoveTheProbability(String parameter, double expected) {
    double[] labels = IntStream.range(0, 400).mapToDouble(i -> i % 4 == 0 ? 1 : 0).toArray();
    Model model =
        Coppice.train(
            Table.of(new double[400][1], labels), Synthetic.options("num_round=40 " + parameter));
    assertThat(Coppice.scorer(model).score(new double[1])).isCloseTo(expected, within(1e-4));
  }
}
