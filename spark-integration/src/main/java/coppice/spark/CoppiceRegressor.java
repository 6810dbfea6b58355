package coppice.spark;

import coppice.spark.stage.Fitting;
import coppice.spark.stage.ManyFits;
import coppice.spark.stage.ParameterMap;
import coppice.spark.stage.Persistence;
import coppice.spark.stage.StageKind;
import coppice.spark.stage.TableParams;
import coppice.spark.stage.Uid;
import java.util.Map;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.Regressor;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/** Gradient-boosted trees that predict a number, or several quantiles of it. */
public final class CoppiceRegressor
    extends Regressor<Vector, CoppiceRegressor, CoppiceRegressionModel>
    implements BoostingParams<CoppiceRegressor>,
        IntervalParams<CoppiceRegressor>,
        SeveralLabelsParams<CoppiceRegressor>,
        ObjectParams<CoppiceRegressor>,
        MLWritable {
  private static final long serialVersionUID = 1L;
  private final String uid;

  /** An estimator with the default Params. */
  public CoppiceRegressor() {
    this(Uid.random("CoppiceRegressor"));
  }

  /** An estimator with this uid. */
  public CoppiceRegressor(String uid) {
    this(Uid.announce(uid));
  }

  /** An estimator with these Params, by XGBoost's names or the stage's own. */
  public CoppiceRegressor(Map<String, ?> parameters) {
    this();
    ParameterMap.apply(this, parameters);
  }

  /** As {@link #CoppiceRegressor(Map)}, for Scala. */
  public CoppiceRegressor(scala.collection.Map<String, ?> parameters) {
    this();
    ParameterMap.apply(this, parameters);
  }

  private CoppiceRegressor(Uid announced) {
    uid = announced.take();
    TableParams.setDefaults(this);
  }

  /** A reader of saved estimators. */
  public static MLReader<CoppiceRegressor> read() {
    return Persistence.estimatorReader(CoppiceRegressor.class, CoppiceRegressor::new);
  }

  /** Reads a saved estimator. */
  public static CoppiceRegressor load(String path) {
    return read().load(path);
  }

  @Override
  public String uid() {
    return Uid.or(uid);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return new Fitting(this, StageKind.REGRESSOR).transformSchema(schema);
  }

  @Override
  public CoppiceRegressionModel fit(Dataset<?> frame) {
    return train(frame);
  }

  @Override
  public CoppiceRegressionModel train(Dataset<?> frame) {
    return new Fitting(this, StageKind.REGRESSOR).fit(frame, this, CoppiceRegressionModel::new);
  }

  @Override
  public CoppiceRegressor copy(ParamMap extra) {
    return ManyFits.copied(copyValues(new CoppiceRegressor(uid), extra));
  }

  /** Fits all the settings on one binned table, in shared jobs. */
  @Override
  public scala.collection.immutable.Seq<CoppiceRegressionModel> fit(
      Dataset<?> frame, scala.collection.Seq<ParamMap> maps) {
    return ManyFits.fit(this, frame, maps);
  }

  /** The same, under the signature that Scala 2.13 gives it. */
  public scala.collection.immutable.Seq<CoppiceRegressionModel> fit(
      Dataset<?> frame, scala.collection.immutable.Seq<ParamMap> maps) {
    return ManyFits.fit(this, frame, maps);
  }

  @Override
  public MLWriter write() {
    return Persistence.writer(this, null);
  }
}
