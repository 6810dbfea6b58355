package coppice.spark;

import coppice.spark.stage.Fitting;
import coppice.spark.stage.ManyFits;
import coppice.spark.stage.ParameterMap;
import coppice.spark.stage.Persistence;
import coppice.spark.stage.StageKind;
import coppice.spark.stage.TableParams;
import coppice.spark.stage.Uid;
import java.util.Map;
import org.apache.spark.ml.classification.ProbabilisticClassifier;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/** Gradient-boosted trees for two or more classes, which may be numbers or text. */
public final class CoppiceClassifier
    extends ProbabilisticClassifier<Vector, CoppiceClassifier, CoppiceClassificationModel>
    implements BoostingParams<CoppiceClassifier>,
        LabelParams<CoppiceClassifier>,
        SeveralLabelsParams<CoppiceClassifier>,
        ObjectParams<CoppiceClassifier>,
        MLWritable {
  private static final long serialVersionUID = 1L;
  private final String uid;

  /** An estimator with the default Params. */
  public CoppiceClassifier() {
    this(Uid.random("CoppiceClassifier"));
  }

  /** An estimator with this uid. */
  public CoppiceClassifier(String uid) {
    this(Uid.announce(uid));
  }

  /** An estimator with these Params, by XGBoost's names or the stage's own. */
  public CoppiceClassifier(Map<String, ?> parameters) {
    this();
    ParameterMap.apply(this, parameters);
  }

  /** As {@link #CoppiceClassifier(Map)}, for Scala. */
  public CoppiceClassifier(scala.collection.Map<String, ?> parameters) {
    this();
    ParameterMap.apply(this, parameters);
  }

  private CoppiceClassifier(Uid announced) {
    uid = announced.take();
    TableParams.setDefaults(this);
  }

  /** A reader of saved estimators. */
  public static MLReader<CoppiceClassifier> read() {
    return Persistence.estimatorReader(CoppiceClassifier.class, CoppiceClassifier::new);
  }

  /** Reads a saved estimator. */
  public static CoppiceClassifier load(String path) {
    return read().load(path);
  }

  @Override
  public String uid() {
    return Uid.or(uid);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return new Fitting(this, StageKind.CLASSIFIER).transformSchema(schema);
  }

  @Override
  public CoppiceClassificationModel fit(Dataset<?> frame) {
    return train(frame);
  }

  @Override
  public CoppiceClassificationModel train(Dataset<?> frame) {
    return new Fitting(this, StageKind.CLASSIFIER)
        .fit(frame, this, CoppiceClassificationModel::new);
  }

  @Override
  public CoppiceClassifier copy(ParamMap extra) {
    return ManyFits.copied(copyValues(new CoppiceClassifier(uid), extra));
  }

  /** Fits all the settings on one binned table, in shared jobs. */
  @Override
  public scala.collection.immutable.Seq<CoppiceClassificationModel> fit(
      Dataset<?> frame, scala.collection.Seq<ParamMap> maps) {
    return ManyFits.fit(this, frame, maps);
  }

  /** The same, under the signature that Scala 2.13 gives it. */
  public scala.collection.immutable.Seq<CoppiceClassificationModel> fit(
      Dataset<?> frame, scala.collection.immutable.Seq<ParamMap> maps) {
    return ManyFits.fit(this, frame, maps);
  }

  @Override
  public MLWriter write() {
    return Persistence.writer(this, null);
  }
}
