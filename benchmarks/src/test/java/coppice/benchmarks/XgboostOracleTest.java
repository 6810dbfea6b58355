package coppice.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.ArrayTable;
import coppice.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import ml.dmlc.xgboost4j.java.Booster;
import ml.dmlc.xgboost4j.java.Bounds;
import ml.dmlc.xgboost4j.java.DMatrix;
import ml.dmlc.xgboost4j.java.XGBoost;
import ml.dmlc.xgboost4j.java.XGBoostError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real XGBoost (hist) as the oracle, on features with fewer distinct values than bins. */
class XgboostOracleTest {
  private static final int WIDTH = 6;
  private static final int GROUP = 20;

  /** Labels and weights are continuous or noisy, so that no two gains tie. */
  private record Rows(float[][] x, double[] y, double[] weights, boolean grouped) {
    static Rows draw(int count, String objective, long seed) {
      Random random = new Random(seed);
      Rows rows =
          new Rows(
              new float[count][WIDTH],
              new double[count],
              new double[count],
              objective.startsWith("rank"));
      for (int i = 0; i < count; i++) {
        float[] x = rows.x[i];
        for (int f = 0; f < WIDTH; f++) {
          x[f] =
              f % 2 == 1 && random.nextInt(6) == 0
                  ? Float.NaN
                  : (random.nextInt(10 + 9 * f) - 4 * f) / (2f + f);
        }
        double signal =
            0.3 * x[0]
                + Math.sin(x[2])
                + (Float.isNaN(x[1]) ? 0.8 : -0.2 * x[1])
                + (x[3] > 1 ? 0.3 * x[4] : 0)
                - 0.5
                + 0.7 * random.nextGaussian();
        boolean binary = objective.matches("binary.*|rank:map");
        rows.y[i] =
            (float)
                (binary
                    ? Math.max(0, Math.signum(signal))
                    : objective.matches("(multi|rank).*")
                        ? Math.max(0, Math.min(2, Math.floor(signal + 1)))
                        : objective.equals("reg:logistic")
                            ? 1 / (1 + Math.exp(-signal))
                            : objective.matches(".*(poisson|tweedie)")
                                ? Math.floor(Math.exp(signal / 2))
                                : objective.matches(".*(gamma|logerror)")
                                    ? Math.exp(signal / 2)
                                    : signal);
        rows.weights[i] = rows.grouped ? 1 : (float) (0.2 + 2 * random.nextDouble());
      }
      return rows;
    }

    Table table() {
      ArrayTable table = Table.of(x, y).withWeights(weights);
      return grouped
          ? table.withGroups(LongStream.range(0, y.length).map(i -> i / GROUP).toArray())
          : table;
    }

    DMatrix matrix() throws XGBoostError {
      float[] flat = new float[y.length * WIDTH];
      for (int i = 0; i < y.length; i++) {
        System.arraycopy(x[i], 0, flat, i * WIDTH, WIDTH);
      }
      DMatrix matrix = new DMatrix(flat, y.length, WIDTH, Float.NaN);
      matrix.setLabel(floats(y));
      if (grouped) {
        matrix.setGroup(IntStream.range(0, y.length / GROUP).map(group -> GROUP).toArray());
      } else {
        matrix.setWeight(floats(weights));
      }
      return matrix;
    }
  }

  private static float[] floats(double[] values) {
    float[] floats = new float[values.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }

  private static Booster xgboost(Rows rows, Map<String, String> parameters) throws XGBoostError {
    Map<String, Object> theirs = new HashMap<>(parameters);
    theirs.putAll(Map.of("tree_method", "hist", "nthread", 1, "verbosity", 0));
    return XGBoost.train(
        rows.matrix(), theirs, Integer.parseInt(parameters.get("num_round")), Map.of(), null, null);
  }

  private static void assertSamePredictions(int count, String settings) throws XGBoostError {
    Map<String, String> parameters = Synthetic.parameters("num_round=10 max_depth=4 " + settings);
    Rows rows = Rows.draw(count, parameters.get("objective"), 1);
    float[][] expected = xgboost(rows, parameters).predict(rows.matrix());
    Scorer scorer = Coppice.scorer(Coppice.train(rows.table(), parameters));
    double worst = 0;
    for (int i = 0; i < count; i++) {
      double[] predictions = scorer.predict(rows.x[i], new double[expected[i].length]);
      for (int k = 0; k < predictions.length; k++) {
        worst = Math.max(worst, Math.abs(predictions[k] - expected[i][k]));
      }
    }
    assertThat(worst).as(settings).isLessThan(1e-4);
    assertThat(Arrays.stream(expected).map(row -> row[0]).distinct()).hasSizeGreaterThan(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "lambda=0 min_child_weight=3",
        "lambda=25",
        "alpha=4",
        "gamma=6",
        "min_child_weight=40",
        "max_delta_step=0.3",
        "eta=0.05 max_depth=7 num_round=4",
        "alpha=1 gamma=1 max_delta_step=0.5"
      })
  void theThreeMainObjectivesMatchUnderEachRegulariser(String regulariser) throws XGBoostError {
    for (String objective :
        List.of("reg:squarederror", "binary:logistic", "multi:softprob num_class=3")) {
      assertSamePredictions(3000, "objective=" + objective + " " + regulariser);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"reg:squarederror", "binary:logistic"})
  void packedCellsMatchToo(String objective) throws XGBoostError {
    assertSamePredictions(100_000, "objective=" + objective);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "reg:squaredlogerror base_score=1",
        "reg:pseudohubererror huber_slope=2 base_score=0",
        "reg:logistic",
        "reg:gamma",
        "reg:tweedie tweedie_variance_power=1.3",
        "count:poisson",
        "count:poisson max_delta_step=0.2",
        "binary:logitraw base_score=0.1",
        "binary:hinge",
        "binary:logistic scale_pos_weight=3 base_score=0.6",
        "binary:logistic base_score=0.2",
        "reg:squarederror grow_policy=lossguide max_depth=0 max_leaves=23",
        "reg:squarederror max_depth=0 max_leaves=11",
        "reg:squarederror monotone_constraints=(1,0,-1,0,1,0)",
        "reg:squarederror interaction_constraints=[[0,1],[2,3,4],[5]]",
        "reg:squarederror num_parallel_tree=3",
        "reg:squarederror booster=dart rate_drop=1",
        "binary:logistic booster=dart rate_drop=1 normalize_type=forest"
      })
  void whatDrawsNothingAtRandomMatches(String settings) throws XGBoostError {
    assertSamePredictions(3000, "objective=" + settings);
  }

  /** A fifth each of the times are censored on the right, on the left, and in an interval. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "normal",
        "logistic aft_loss_distribution_scale=0.7",
        "extreme aft_loss_distribution_scale=1.5"
      })
  void aftMatches(String distribution) throws XGBoostError {
    Rows rows = Rows.draw(3000, "reg:gamma", 1);
    double[] lower = rows.y.clone();
    double[] upper = rows.y.clone();
    for (int i = 0; i < lower.length; i += 5) {
      upper[i] = Double.POSITIVE_INFINITY;
      lower[i + 1] = 0;
      upper[i + 2] *= 2;
    }
    DMatrix matrix = rows.matrix();
    assertThat(Bounds.set(matrix, floats(lower), floats(upper))).isZero();
    assertSameSurvival(
        rows,
        Table.of(rows.x, lower).withUpperBounds(upper).withWeights(rows.weights),
        matrix,
        "aft base_score=0.5 eval_metric=aft-nloglik aft_loss_distribution=" + distribution);
  }

  /** XGBoost is exact only without ties and weights. */
  @Test
  void coxMatches() throws XGBoostError {
    Rows rows = Rows.draw(2000, "reg:gamma", 1);
    Arrays.setAll(rows.y, i -> i % 3 == 0 ? -rows.y[i] : rows.y[i]);
    Arrays.fill(rows.weights, 1);
    assertSameSurvival(rows, rows.table(), rows.matrix(), "cox");
  }

  private static void assertSameSurvival(Rows rows, Table table, DMatrix matrix, String settings)
      throws XGBoostError {
    Map<String, String> parameters =
        Synthetic.parameters("num_round=10 max_depth=4 objective=survival:" + settings);
    Booster theirs =
        XGBoost.train(matrix, new HashMap<String, Object>(parameters), 10, Map.of(), null, null);
    Model ours = Coppice.train(table, parameters);
    float[][] expected = theirs.predict(matrix, true);
    double[] margins = Coppice.scorer(ours).margins(rows.x, new double[expected.length]);
    assertThat(margins)
        .containsExactly(Stream.of(expected).mapToDouble(row -> row[0]).toArray(), within(1e-4));
    String line = theirs.evalSet(new DMatrix[] {matrix}, new String[] {"all"}, 0);
    assertThat(ours.summary().history().get(9).training().values().iterator().next())
        .isCloseTo(Double.parseDouble(line.substring(line.lastIndexOf(':') + 1)), within(1e-4));
  }

  /** Here the draws, the base score or the order of tied rows differ. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      binary:logistic subsample=0.6                                           | logloss
      binary:logistic subsample=0.4 sampling_method=gradient_based            | logloss
      reg:squarederror colsample_bytree=0.9 colsample_bylevel=0.8 colsample_bynode=0.8 | rmse
      binary:logistic booster=dart rate_drop=0.1 skip_drop=0.3 one_drop=1 sample_type=weighted eta=0.3 | logloss
      multi:softmax num_class=3 num_parallel_tree=2 subsample=0.7             | mlogloss
      reg:absoluteerror                                                       | mae
      reg:quantileerror quantile_alpha=0.9                                    | quantile
      binary:logitraw                                                         | auc
      rank:pairwise                                                           | ndcg@10
      rank:ndcg                                                               | ndcg@10
      rank:ndcg lambdarank_pair_method=mean lambdarank_num_pair_per_sample=3  | ndcg@10
      rank:map                                                                | map@10
      """)
  void otherwiseTheTestLossIsWithinOnePercent(String settings, String metric) throws XGBoostError {
    Map<String, String> parameters =
        Synthetic.parameters(
            "num_round=80 eta=0.15 max_depth=4 eval_metric=" + metric + " objective=" + settings);
    Rows training = Rows.draw(10_000, parameters.get("objective"), 1);
    Rows test = Rows.draw(20_000, parameters.get("objective"), 2);
    String line =
        xgboost(training, parameters)
            .evalSet(new DMatrix[] {test.matrix()}, new String[] {"test"}, 0);
    double theirs = Double.parseDouble(line.substring(line.lastIndexOf(':') + 1));
    double ours =
        Coppice.evaluate(
                Coppice.train(training.table(), parameters),
                test.table(),
                Map.of("eval_metric", metric))
            .metrics()
            .get(metric);
    assertThat(metric.matches("auc|ndcg.*|map.*") ? theirs / ours : ours / theirs)
        .as("%s against %s", ours, theirs)
        .isBetween(0.9, 1.01);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "reg:squarederror",
        "binary:logistic lambda=0.01 alpha=0.002",
        "multi:softprob num_class=3 base_score=0.5 eta=0.3",
        "count:poisson alpha=0.01"
      })
  void gblinearMatches(String settings) throws XGBoostError {
    assertSamePredictions(3000, "booster=gblinear objective=" + settings);
  }
}
