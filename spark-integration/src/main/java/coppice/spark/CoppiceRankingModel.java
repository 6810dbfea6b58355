package coppice.spark;

import coppice.ModelFormat;
import coppice.base.annotation.Internal;
import coppice.model.Drift;
import coppice.model.Evaluation;
import coppice.model.Model;
import coppice.model.TrainingSummary;
import coppice.spark.stage.Persistence;
import coppice.spark.stage.Scoring;
import coppice.spark.stage.StageData;
import coppice.spark.stage.StageEvaluation;
import coppice.spark.stage.StageKind;
import coppice.spark.stage.TableParams;
import coppice.spark.stage.Uid;
import java.util.List;
import org.apache.spark.ml.PredictionModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link CoppiceRanker} fits. Of the rows of a query, the one with the higher prediction
 * comes first.
 */
public final class CoppiceRankingModel extends PredictionModel<Vector, CoppiceRankingModel>
    implements BoostingParams<CoppiceRankingModel>,
        GroupParams<CoppiceRankingModel>,
        FittedStage,
        MLWritable {
  private static final long serialVersionUID = 1L;
  private final String uid;
  private final Scoring scoring;

  /** For the service loader of a Spark Connect server. It holds no model to score with. */
  @Internal
  public CoppiceRankingModel() {
    this(Uid.random("CoppiceRankingModel"), StageData.placeholder(StageKind.RANKER));
  }

  CoppiceRankingModel(String uid, StageData data) {
    this(Uid.announce(uid), data);
  }

  private CoppiceRankingModel(Uid announced, StageData data) {
    uid = announced.take();
    TableParams.setDefaults(this);
    scoring = new Scoring(this, StageKind.RANKER, data);
  }

  /** A stage that scores with a model, such as one that {@link coppice.Coppice#load} has read. */
  public static CoppiceRankingModel of(Model model) {
    return new CoppiceRankingModel(Uid.random("CoppiceRankingModel"), StageData.of(model));
  }

  /** A reader of saved stages, and of all that {@link coppice.Coppice#load} reads. */
  public static MLReader<CoppiceRankingModel> read() {
    return Persistence.modelReader(CoppiceRankingModel.class, CoppiceRankingModel::new);
  }

  /** Reads what {@link #read} does. */
  public static CoppiceRankingModel load(String path) {
    return read().load(path);
  }

  /** Each feature's share of the gain of all splits. */
  public Vector featureImportances() {
    return scoring.importances();
  }

  /** What the leaf column has for these features. */
  public Vector predictLeaf(Vector features) {
    return scoring.predictLeaf(features);
  }

  /** How the model was trained, with its metrics after each round. */
  public TrainingSummary summary() {
    return scoring.data().model().summary();
  }

  /**
   * This stage with its splits, and with leaves that a frame has renewed. A usual leaf keeps the
   * share {@code decay} of its old value.
   */
  public CoppiceRankingModel refit(Dataset<?> frame, double decay) {
    return holding(new StageEvaluation(this, scoring).refit(frame, decay));
  }

  private CoppiceRankingModel holding(Model model) {
    return copyValues(new CoppiceRankingModel(uid, scoring.data().with(model)), ParamMap.empty())
        .setParent(parent());
  }

  @Override
  public String uid() {
    return Uid.or(uid);
  }

  @Override
  public Model coppiceModel() {
    return scoring.model();
  }

  @Override
  public List<String> export(String path, ModelFormat format) {
    return scoring.export(path, format);
  }

  @Override
  public void register(SparkSession spark, String name) {
    scoring.register(spark, name);
  }

  @Override
  public Evaluation evaluate(Dataset<?> frame, @Nullable String by) {
    return new StageEvaluation(this, scoring).evaluate(frame, by);
  }

  @Override
  public Drift drift(Dataset<?> frame, double threshold, @Nullable String path) {
    return new StageEvaluation(this, scoring).drift(frame, threshold, path);
  }

  @Override
  public void report(Dataset<?> frame, String path, @Nullable String by) {
    new StageEvaluation(this, scoring).report(frame, path, by);
  }

  @Override
  public int numFeatures() {
    return scoring.numFeatures();
  }

  @Override
  public double predict(Vector features) {
    return scoring.predict(features);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return scoring.transformSchema(schema);
  }

  @Override
  public Dataset<Row> transform(Dataset<?> frame) {
    return scoring.transform(frame);
  }

  @Override
  public CoppiceRankingModel copy(ParamMap extra) {
    return copyValues(new CoppiceRankingModel(uid, scoring.data()), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return Persistence.writer(this, scoring.data());
  }
}
