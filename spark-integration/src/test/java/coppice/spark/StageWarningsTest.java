package coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Synthetic;
import coppice.model.Model;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NumericAttribute;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Frames that Spark's own stages make, and would misread. */
class StageWarningsTest {
  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[1]", "");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static Dataset<?> frame(String label) {
    return new VectorAssembler()
        .setInputCols(new String[] {"a", "b"})
        .setOutputCol("features")
        .transform(spark.range(100).selectExpr("id % 2 as a", "id as b", label + " as label"));
  }

  @ParameterizedTest
  @CsvSource({"id % 2 + 1, true", "id % 2 - 1, true", "id % 2, false", "id % 2 * 2 - 1, false"})
  void classesThatTheBinaryEvaluatorCannotTellApartGetAWarning(String label, boolean warned) {
    Synthetic.Notes notes = new Synthetic.Notes();
    new CoppiceClassifier().setNumRound(1).setListener(notes).fit(frame(label));
    assertThat(
            notes.lines.stream().anyMatch(line -> line.contains("BinaryClassificationEvaluator")))
        .isEqualTo(warned);
  }

  @Test
  void slotsWhoseNamesRepeatTrain() {
    Attribute pay = NumericAttribute.defaultAttr().withName("pay");
    Dataset<?> frame =
        frame("id % 2")
            .withMetadata(
                "features",
                new AttributeGroup("features", new Attribute[] {pay, pay}).toMetadata());
    Model model =
        CoppiceSpark.train(
            frame.select("features", "label"),
            ColumnRoles.ofLabel("label"),
            Synthetic.options("num_round=1"));
    assertThat(model.schema().inputNames()).containsExactly("pay", "pay_2");
  }
}
