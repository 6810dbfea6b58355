package coppice.spark;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.error.BadInputException;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.training.RoundListener;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Input that is not the same from one reading to the next. */
class ChangingInputTest {
  private static final List<Sample> ROWS = Synthetic.rows(2000, "binary:logistic", 1);
  private static final String SETTINGS = "num_round=4 max_depth=3 subsample=0.8";

  /** Spark is local, so its tasks see these fields. */
  private static final AtomicInteger READINGS = new AtomicInteger();

  private static final Map<Integer, List<Sample>> LATEST = new ConcurrentHashMap<>();
  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[2]", "");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @AfterEach
  void nothingIsLeft() {
    Sparks.awaitNoLeftovers(spark);
  }

  /** Every reading of a part has other last bits. */
  private static JavaRDD<Sample> noisy() {
    return Sparks.context(spark)
        .parallelize(ROWS, 3)
        .mapPartitionsWithIndex(
            (part, samples) -> {
              int reading = READINGS.incrementAndGet();
              List<Sample> rows = new ArrayList<>();
              samples.forEachRemaining(
                  row -> {
                    double[] x = row.numbers().clone();
                    x[0] += reading * Math.ulp(x[0]);
                    rows.add(new Sample(x, row.colour(), row.label(), row.weight(), row.group()));
                  });
              LATEST.put(part, rows);
              return rows.iterator();
            },
            false);
  }

  private static Model train(String execution, RoundListener listener) {
    return CoppiceSpark.train(
        noisy(),
        Synthetic.HEADER,
        Sample::write,
        options(SETTINGS + " execution=" + execution).withListener(listener));
  }

  private static String modelOfTheLatestReading() {
    return Sparks.expected(LATEST.values().stream().flatMap(List::stream).toList(), SETTINGS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"single", "distributed"})
  void theFitPinsOneReadingAndSaysSo(String execution) {
    Synthetic.Notes notes = new Synthetic.Notes();
    assertThat(file(train(execution, notes))).isEqualTo(modelOfTheLatestReading());
    assertThat(notes.lines).filteredOn(line -> line.contains("pins a copy")).hasSize(1);
  }

  @Test
  void lostShardsAreMadeAgainFromThePinnedRows() {
    Runnable lose =
        () -> {
          Sparks.dropBlocks(spark, "Coppice binned rows", 0);
          Sparks.dropMapOutputs();
        };
    assertThat(file(train("distributed", Sparks.after(2, lose))))
        .isEqualTo(modelOfTheLatestReading());
  }

  @Test
  void theFitStopsIfThePinnedRowsAreLostToo() {
    Runnable lose =
        () -> {
          Sparks.dropBlocks(spark, "Coppice", 0);
          Sparks.dropMapOutputs();
        };
    assertThatThrownBy(() -> train("distributed", Sparks.after(2, lose)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("pinned copy of some rows was lost");
  }

  @Test
  void aFrameWithARandomColumnTrainsAsALogisticRegressionToo() {
    Dataset<?> frame =
        Frames.of(spark, 500, "binary:logistic", 1)
            .select("x", "label")
            .withColumn(
                "noise",
                functions
                    .udf(() -> Math.random(), DataTypes.DoubleType)
                    .asNondeterministic()
                    .apply());
    CoppiceLogitModel model =
        new CoppiceLogit().setFeaturesCols(new String[] {"x", "noise"}).fit(frame);
    Scorer scorer = new Scorer(model.coppiceModel());
    assertThat(frame.toDF().collectAsList())
        .filteredOn(
            row ->
                (scorer.score(new double[] {row.getDouble(0), row.getDouble(2)}) > 0.5)
                    == (row.getDouble(1) == 1))
        .hasSizeGreaterThan(300);
  }
}
