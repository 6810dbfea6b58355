package coppice.spark;

import coppice.ModelFormat;
import coppice.base.annotation.Internal;
import coppice.model.Drift;
import coppice.model.Evaluation;
import coppice.model.Model;
import coppice.spark.stage.Persistence;
import coppice.spark.stage.Scoring;
import coppice.spark.stage.StageData;
import coppice.spark.stage.StageEvaluation;
import coppice.spark.stage.StageKind;
import coppice.spark.stage.TableParams;
import coppice.spark.stage.Uid;
import java.util.List;
import org.apache.spark.ml.classification.ProbabilisticClassificationModel;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** What a {@link CoppiceLogit} fits. */
public final class CoppiceLogitModel
    extends ProbabilisticClassificationModel<Vector, CoppiceLogitModel>
    implements LogitParams<CoppiceLogitModel>, FittedStage, MLWritable {
  private static final long serialVersionUID = 1L;
  private final String uid;
  private final Scoring scoring;

  /** For the service loader of a Spark Connect server. It holds no model to score with. */
  @Internal
  public CoppiceLogitModel() {
    this(Uid.random("CoppiceLogitModel"), StageData.placeholder(StageKind.LOGIT));
  }

  CoppiceLogitModel(String uid, StageData data) {
    this(Uid.announce(uid), data);
  }

  private CoppiceLogitModel(Uid announced, StageData data) {
    uid = announced.take();
    TableParams.setDefaults(this);
    scoring = new Scoring(this, StageKind.LOGIT, data);
  }

  /** A stage that scores with a model, such as one that {@link coppice.Coppice#load} has read. */
  public static CoppiceLogitModel of(Model model) {
    return new CoppiceLogitModel(Uid.random("CoppiceLogitModel"), StageData.of(model));
  }

  /** A reader of saved stages, and of all that {@link coppice.Coppice#load} reads. */
  public static MLReader<CoppiceLogitModel> read() {
    return Persistence.modelReader(CoppiceLogitModel.class, CoppiceLogitModel::new);
  }

  /** Reads what {@link #read} does. */
  public static CoppiceLogitModel load(String path) {
    return read().load(path);
  }

  /** The classes, in the order of the probabilities. */
  public String[] classes() {
    return scoring.data().model().schema().classes().toArray(String[]::new);
  }

  /** The named coefficients, and how the fit went. A loaded model has it too. */
  public LogitSummary summary() {
    return LogitSummary.of(scoring.data().fitted());
  }

  /** The coefficients, with a row for each output and a column for each term. */
  public Matrix coefficientMatrix() {
    Model model = scoring.data().model();
    return Matrices.dense(
        model.outputs(),
        model.terms().size(),
        model.terms().stream()
            .flatMap(term -> term.coefficients().stream())
            .mapToDouble(Double::doubleValue)
            .toArray());
  }

  /** The intercept of each output. */
  public Vector interceptVector() {
    return Vectors.dense(
        scoring.data().model().baseMargins().stream().mapToDouble(Double::doubleValue).toArray());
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
  public CoppiceLogitModel copy(ParamMap extra) {
    return copyValues(new CoppiceLogitModel(uid, scoring.data()), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return Persistence.writer(this, scoring.data());
  }
}
