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
import org.apache.spark.ml.classification.ProbabilisticClassificationModel;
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
 * What a {@link CoppiceClassifier} fits. Its prediction is the class if all classes are numbers,
 * else the position of the class.
 */
public final class CoppiceClassificationModel
    extends ProbabilisticClassificationModel<Vector, CoppiceClassificationModel>
    implements BoostingParams<CoppiceClassificationModel>,
        LabelParams<CoppiceClassificationModel>,
        SeveralLabelsParams<CoppiceClassificationModel>,
        FittedStage,
        MLWritable {
  private static final long serialVersionUID = 1L;
  private final String uid;
  private final Scoring scoring;

  /** For the service loader of a Spark Connect server. It holds no model to score with. */
  @Internal
  public CoppiceClassificationModel() {
    this(Uid.random("CoppiceClassificationModel"), StageData.placeholder(StageKind.CLASSIFIER));
  }

  CoppiceClassificationModel(String uid, StageData data) {
    this(Uid.announce(uid), data);
  }

  private CoppiceClassificationModel(Uid announced, StageData data) {
    uid = announced.take();
    TableParams.setDefaults(this);
    scoring = new Scoring(this, StageKind.CLASSIFIER, data);
  }

  /** A stage that scores with a model, such as one that {@link coppice.Coppice#load} has read. */
  public static CoppiceClassificationModel of(Model model) {
    return new CoppiceClassificationModel(
        Uid.random("CoppiceClassificationModel"), StageData.of(model));
  }

  /** A reader of saved stages, and of all that {@link coppice.Coppice#load} reads. */
  public static MLReader<CoppiceClassificationModel> read() {
    return Persistence.modelReader(
        CoppiceClassificationModel.class, CoppiceClassificationModel::new);
  }

  /** Reads what {@link #read} does. */
  public static CoppiceClassificationModel load(String path) {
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

  /** The classes, in the order of the probabilities. */
  public String[] classes() {
    return scoring.data().model().schema().classes().toArray(String[]::new);
  }

  /** This stage with probabilities that are calibrated on a frame which it was not trained on. */
  public CoppiceClassificationModel calibrate(Dataset<?> frame) {
    return holding(new StageEvaluation(this, scoring).calibrate(frame, own -> own));
  }

  /**
   * The same, with the threshold that has the least expected cost if a mistake of each kind costs
   * this much.
   */
  public CoppiceClassificationModel calibrate(
      Dataset<?> frame, double falseNegative, double falsePositive) {
    Model model =
        new StageEvaluation(this, scoring)
            .calibrate(frame, own -> own.withCosts(falseNegative, falsePositive));
    return holding(model)
        .setThresholds(
            model.schema().thresholds().stream().mapToDouble(Double::doubleValue).toArray());
  }

  /**
   * This stage with its splits, and with leaves that a frame has renewed. A usual leaf keeps the
   * share {@code decay} of its old value.
   */
  public CoppiceClassificationModel refit(Dataset<?> frame, double decay) {
    return holding(new StageEvaluation(this, scoring).refit(frame, decay));
  }

  private CoppiceClassificationModel holding(Model model) {
    return copyValues(
            new CoppiceClassificationModel(uid, scoring.data().with(model)), ParamMap.empty())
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
  public int numClasses() {
    return scoring.numClasses();
  }

  @Override
  public Vector predictRaw(Vector features) {
    return scoring.predictRaw(features);
  }

  @Override
  public Vector raw2probabilityInPlace(Vector raw) {
    return scoring.toProbability(raw);
  }

  /** Spark's own. Java sees it inherited twice, with different types, unless it is overridden. */
  @Override
  @SuppressWarnings({"rawtypes", "unchecked"})
  public scala.Tuple3 findSummaryModel() {
    return super.findSummaryModel();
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
  public CoppiceClassificationModel copy(ParamMap extra) {
    return copyValues(new CoppiceClassificationModel(uid, scoring.data()), extra)
        .setParent(parent());
  }

  @Override
  public MLWriter write() {
    return Persistence.writer(this, scoring.data());
  }
}
