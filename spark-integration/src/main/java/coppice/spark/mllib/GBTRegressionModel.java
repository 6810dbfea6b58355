package coppice.spark.mllib;

import coppice.ModelFormat;
import coppice.base.annotation.Internal;
import coppice.model.Drift;
import coppice.model.Evaluation;
import coppice.model.Model;
import coppice.spark.FittedStage;
import coppice.spark.stage.GbtTable;
import coppice.spark.stage.GbtTrees;
import coppice.spark.stage.Persistence;
import coppice.spark.stage.Scoring;
import coppice.spark.stage.Settings;
import coppice.spark.stage.StageData;
import coppice.spark.stage.StageEvaluation;
import coppice.spark.stage.StageKind;
import coppice.spark.stage.TableParams;
import coppice.spark.stage.Uid;
import java.util.List;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.DecisionTreeRegressionModel;
import org.apache.spark.ml.regression.RegressionModel;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** What a {@link GBTRegressor} fits. */
public final class GBTRegressionModel extends RegressionModel<Vector, GBTRegressionModel>
    implements GBTParams<GBTRegressionModel>, FittedStage, MLWritable {
  private static final long serialVersionUID = 1L;
  private final String uid;
  private final Scoring scoring;

  /** For the service loader of a Spark Connect server. It holds no model to score with. */
  @Internal
  public GBTRegressionModel() {
    this(Uid.random("GBTRegressionModel"), StageData.placeholder(StageKind.GBT_REGRESSOR));
  }

  GBTRegressionModel(String uid, StageData data) {
    this(Uid.announce(uid), data);
  }

  private GBTRegressionModel(Uid announced, StageData data) {
    uid = announced.take();
    TableParams.setDefaults(this);
    setDefault(seed(), (long) "org.apache.spark.ml.regression.GBTRegressor".hashCode());
    scoring = new Scoring(this, StageKind.GBT_REGRESSOR, data);
  }

  /** A reader of saved models, MLlib's own too. */
  public static MLReader<GBTRegressionModel> read() {
    return Persistence.modelReader(GBTRegressionModel.class, GBTRegressionModel::new);
  }

  /** Reads what {@link #read} does. */
  public static GBTRegressionModel load(String path) {
    return read().load(path);
  }

  /** The Param {@code lossType}. */
  public Param<String> lossType() {
    return TableParams.ofText(this, GbtTable.REGRESSOR_LOSS_TYPE);
  }

  /** The value of {@link #lossType}. */
  public String getLossType() {
    return getOrDefault(lossType());
  }

  /** Sets {@link #lossType}. */
  public GBTRegressionModel setLossType(String value) {
    return TableParams.set(this, lossType(), value);
  }

  /** Each feature's share of the gain of all splits. */
  public Vector featureImportances() {
    return scoring.importances();
  }

  /** What the leaf column has for these features. */
  public Vector predictLeaf(Vector features) {
    return scoring.predictLeaf(features);
  }

  /** The trees as MLlib's own models, which send a missing value right. */
  public DecisionTreeRegressionModel[] trees() {
    return new GbtTrees(scoring).trees(uid);
  }

  /** The weight of each tree. */
  public double[] treeWeights() {
    return new GbtTrees(scoring).weights();
  }

  /** The number of trees. */
  public int getNumTrees() {
    return scoring.data().model().trees().size();
  }

  /** The number of nodes in all trees. */
  public int totalNumNodes() {
    return new GbtTrees(scoring).totalNumNodes();
  }

  /** Every tree, as text. */
  public String toDebugString() {
    return new GbtTrees(scoring).describe(toString());
  }

  /** The mean loss on a frame after each tree: "squared" or "absolute". */
  public double[] evaluateEachIteration(Dataset<?> frame, String loss) {
    return new GbtTrees(scoring)
        .evaluateEachIteration(frame, new Settings(this), GbtTable.REGRESSOR_LOSS_TYPE.parse(loss));
  }

  @Override
  public String toString() {
    return "GBTRegressionModel: uid="
        + uid
        + ", numTrees="
        + getNumTrees()
        + ", numFeatures="
        + numFeatures();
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
  public GBTRegressionModel copy(ParamMap extra) {
    return copyValues(new GBTRegressionModel(uid, scoring.data()), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return Persistence.writer(this, scoring.data());
  }
}
