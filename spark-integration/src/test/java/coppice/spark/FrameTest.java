package coppice.spark;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.Coppice;
import coppice.error.BadInputException;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.Table;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FrameTest {
  private static final ColumnRoles LABEL = ColumnRoles.ofLabel("label");
  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark =
        Sparks.start(
            "local[2]",
            "spark.serializer=org.apache.spark.serializer.KryoSerializer spark.sql.session.timeZone=UTC");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static Dataset<Row> vectors(List<Vector> vectors) {
    StructType schema =
        new StructType()
            .add("features", SQLDataTypes.VectorType())
            .add("label", DataTypes.DoubleType);
    return spark.createDataFrame(
        vectors.stream()
            .map(vector -> RowFactory.create(vector, vector.apply(0) == 0 ? 1.0 : 0.0))
            .toList(),
        schema);
  }

  /** Spark serialises with Kryo here. */
  @ParameterizedTest
  @CsvSource({"NaN, direct", "-999, slice", "-999, tree"})
  void denseSparseAndMixedVectorsGiveOneModel(double missing, String merge) {
    Random random = new Random(1);
    double[][] rows =
        Stream.generate(
                () -> random.doubles(10).map(u -> u < 0.7 ? 0 : u < 0.8 ? missing : u).toArray())
            .limit(500)
            .toArray(double[][]::new);
    String parameters = "num_round=2 max_depth=2 subsample=0.9 missing=" + missing;
    String expected =
        file(
            Coppice.train(
                Table.of(rows, Arrays.stream(rows).mapToDouble(x -> x[0] == 0 ? 1 : 0).toArray()),
                options(parameters)));
    for (Predicate<double[]> sparse :
        List.<Predicate<double[]>>of(x -> true, x -> false, x -> x[1] == 0)) {
      Dataset<Row> frame =
          vectors(
              Arrays.stream(rows)
                  .map(x -> sparse.test(x) ? Vectors.dense(x).toSparse() : Vectors.dense(x))
                  .toList());
      assertThat(
              file(
                  CoppiceSpark.train(
                      frame,
                      LABEL,
                      options(parameters + " execution=distributed partitions=6 merge=" + merge))))
          .isEqualTo(expected);
    }
  }

  @Test
  void rawColumnsOfEveryTypeTrainAsTheyAre() {
    Dataset<Row> frame =
        spark
            .range(600)
            .selectExpr(
                "if(id % 3 = 0, null, id % 7) as `a.b`",
                "cast(id % 5 as decimal(9,2)) as price",
                "id % 2 = 0 as even",
                "date_add(date'2020-01-01', cast(id % 4 as int)) as day",
                "timestamp_seconds(1700000000 + id % 2) as at",
                "if(id % 11 = 0, null, concat('t', id % 6)) as tag",
                "array(id % 9, 1) as list",
                "case when id % 3 = 0 then 'gap' when id % 4 = 3 then 'late' else 'other' end as label");
    Model model = CoppiceSpark.train(frame, LABEL, options("num_round=15"));
    assertThat(model.schema().featureNames())
        .containsExactly("a.b", "price", "even", "day", "at", "tag", "list_0", "list_1");
    assertThat(model.schema().features().get(2).categories()).containsExactly("false", "true");
    Scorer scorer = Coppice.scorer(model);
    assertThat(scorer.classOf(scorer.predict(Map.of("a.b", 1, "day", LocalDate.of(2020, 1, 4)))))
        .isEqualTo("late");
    assertThat(CoppiceSpark.evaluate(model, frame, LABEL, Map.of()).metrics())
        .containsEntry("merror", 0.0)
        .containsEntry("mlogloss", model.summary().history().get(14).training().get("mlogloss"));
  }

  @Test
  void validationComesFromAFrameOrAColumnEvenIfOnePartitionHasItAll() {
    Dataset<Row> frame =
        spark
            .range(0, 800, 1, 8)
            .selectExpr(
                "sin(id) as x",
                "1 + id % 3 as w",
                "cos(id) as offset",
                "id < 100 as held",
                "sin(id) + cos(7 * id) as label");
    ColumnRoles roles = LABEL.withWeight("w").withBaseMargin("offset");
    Model marked =
        CoppiceSpark.train(
            frame, roles.withValidation("held"), options("num_round=2 execution=distributed"));
    Model separate =
        CoppiceSpark.train(
            frame.where("not held"),
            frame.where("held").drop("held"),
            roles.withIgnored(List.of("held")),
            options("num_round=2"));
    assertThat(file(marked)).isEqualTo(file(separate));
    assertThat(marked.summary().rows()).isEqualTo(700);
    assertThat(marked.summary().history().get(1).validation()).containsKey("rmse");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-q", "q + 9007199254740992", "concat('query ', q)"})
  void scatteredQueriesOfAnyIdTypeAreGroupedByTheFit(String id) {
    Dataset<Row> frame =
        spark
            .range(24_000)
            .selectExpr(
                "id",
                "least(id div 20, 1000) as q",
                "pmod(hash(id), 50) as x",
                "pmod(hash(id), 50) div 20 + pmod(hash(id, 1), 2) as label")
            .withColumn("q", expr(id));
    ColumnRoles roles = LABEL.withGroup("q").withFeatures(List.of("x"));
    Model scattered =
        CoppiceSpark.train(
            frame.repartition(13),
            roles,
            options(
                "num_round=2 max_depth=2 eval_metric=ndcg@5 execution=distributed partitions=5"));
    assertThat(file(scattered))
        .isEqualTo(
            file(
                CoppiceSpark.train(
                    frame.coalesce(1),
                    roles,
                    options("num_round=2 max_depth=2 eval_metric=ndcg@5"))));
    assertThat(scattered.summary().groups()).isEqualTo(1001);
    assertThat(
            CoppiceSpark.evaluate(scattered, frame, roles, Map.of("eval_metric", "ndcg@5"))
                .metrics())
        .isEqualTo(scattered.summary().history().get(1).training());
  }

  @Test
  void anIndexedColumnOfFiveThousandLevelsTrains() {
    Dataset<Row> raw =
        spark
            .range(30_000)
            .selectExpr(
                "concat('v', if(id < 5000, id, id % 100)) as text",
                "if(id < 5000 and id >= 100, 0, id % 2) as label");
    Dataset<Row> frame =
        new StringIndexer().setInputCol("text").setOutputCol("index").fit(raw).transform(raw);
    Model model =
        CoppiceSpark.train(
            frame,
            LABEL.withFeatures(List.of("index")).withCategorical(List.of("index")),
            options("num_round=20"));
    assertThat(model.schema().features().get(0).categories()).hasSize(100);
    assertThat(model.summary().history().get(19).training().get("logloss")).isLessThan(0.01);
    assertThat(Coppice.scorer(model).score(new double[] {77_777})).isLessThan(0.01);
  }

  @Test
  void mistakesAreNamed() {
    Dataset<Row> frame = spark.range(10).selectExpr("id as x", "map(1, 2) as m", "id % 2 as label");
    assertThatThrownBy(() -> CoppiceSpark.train(frame, ColumnRoles.ofLabel("lable"), options("")))
        .hasMessage("the frame has no column 'lable'; did you mean 'label'?");
    assertThatThrownBy(() -> CoppiceSpark.train(frame, LABEL, options("")))
        .hasMessageContaining("'m' has the type map<int,int>");
    assertThatThrownBy(() -> CoppiceSpark.train(frame.drop("m").limit(0), LABEL, options("")))
        .hasMessage("the table has no rows to train on");
    assertThatThrownBy(
            () ->
                CoppiceSpark.train(
                    vectors(List.of(Vectors.dense(0, 1), Vectors.dense(1, 2, 3))),
                    LABEL,
                    options("")))
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith("'features' has 3 values here, but 2 in other rows");
  }
}
