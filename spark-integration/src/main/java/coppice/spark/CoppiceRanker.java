package coppice.spark;

import coppice.spark.stage.Fitting;
import coppice.spark.stage.ManyFits;
import coppice.spark.stage.ParameterMap;
import coppice.spark.stage.Persistence;
import coppice.spark.stage.StageKind;
import coppice.spark.stage.TableParams;
import coppice.spark.stage.Uid;
import java.util.Map;
import org.apache.spark.ml.Predictor;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Gradient-boosted trees that order the rows of each query. The rows of a query may lie anywhere in
 * the frame.
 */
public final class CoppiceRanker extends Predictor<Vector, CoppiceRanker, CoppiceRankingModel>
    implements BoostingParams<CoppiceRanker>,
        GroupParams<CoppiceRanker>,
        ObjectParams<CoppiceRanker>,
        MLWritable {
  private static final long serialVersionUID = 1L;
  private final String uid;

  /** An estimator with the default Params. */
  public CoppiceRanker() {
    this(Uid.random("CoppiceRanker"));
  }

  /** An estimator with this uid. */
  public CoppiceRanker(String uid) {
    this(Uid.announce(uid));
  }

  /** An estimator with these Params, by XGBoost's names or the stage's own. */
  public CoppiceRanker(Map<String, ?> parameters) {
    this();
    ParameterMap.apply(this, parameters);
  }

  /** As {@link #CoppiceRanker(Map)}, for Scala. */
  public CoppiceRanker(scala.collection.Map<String, ?> parameters) {
    this();
    ParameterMap.apply(this, parameters);
  }

  private CoppiceRanker(Uid announced) {
    uid = announced.take();
    TableParams.setDefaults(this);
  }

  /** A reader of saved estimators. */
  public static MLReader<CoppiceRanker> read() {
    return Persistence.estimatorReader(CoppiceRanker.class, CoppiceRanker::new);
  }

  /** Reads a saved estimator. */
  public static CoppiceRanker load(String path) {
    return read().load(path);
  }

  @Override
  public String uid() {
    return Uid.or(uid);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return new Fitting(this, StageKind.RANKER).transformSchema(schema);
  }

  @Override
  public CoppiceRankingModel fit(Dataset<?> frame) {
    return train(frame);
  }

  @Override
  public CoppiceRankingModel train(Dataset<?> frame) {
    return new Fitting(this, StageKind.RANKER).fit(frame, this, CoppiceRankingModel::new);
  }

  @Override
  public CoppiceRanker copy(ParamMap extra) {
    return ManyFits.copied(copyValues(new CoppiceRanker(uid), extra));
  }

  /** Fits all the settings on one binned table, in shared jobs. */
  @Override
  public scala.collection.immutable.Seq<CoppiceRankingModel> fit(
      Dataset<?> frame, scala.collection.Seq<ParamMap> maps) {
    return ManyFits.fit(this, frame, maps);
  }

  /** The same, under the signature that Scala 2.13 gives it. */
  public scala.collection.immutable.Seq<CoppiceRankingModel> fit(
      Dataset<?> frame, scala.collection.immutable.Seq<ParamMap> maps) {
    return ManyFits.fit(this, frame, maps);
  }

  @Override
  public MLWriter write() {
    return Persistence.writer(this, null);
  }
}
