package coppice.objective;

import coppice.dataset.LabelRange;
import coppice.error.BadInputException;
import coppice.message.Names;
import coppice.model.Link;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import java.util.Arrays;
import java.util.Optional;

/** The fixed facts about each value of the {@code objective} parameter. */
public enum Loss {
  SQUARED_ERROR("reg:squarederror", Kind.REGRESSION, Link.IDENTITY, LabelRange.ANY, "rmse"),
  SQUARED_LOG_ERROR(
      "reg:squaredlogerror", Kind.REGRESSION, Link.IDENTITY, LabelRange.ABOVE_MINUS_ONE, "rmsle"),
  ABSOLUTE_ERROR("reg:absoluteerror", Kind.REGRESSION, Link.IDENTITY, LabelRange.ANY, "mae"),
  PSEUDO_HUBER("reg:pseudohubererror", Kind.REGRESSION, Link.IDENTITY, LabelRange.ANY, "mphe"),
  QUANTILE("reg:quantileerror", Kind.REGRESSION, Link.SORTED, LabelRange.ANY, "quantile"),
  REG_LOGISTIC("reg:logistic", Kind.REGRESSION, Link.LOGISTIC, LabelRange.UNIT, "rmse"),
  GAMMA("reg:gamma", Kind.REGRESSION, Link.EXP, LabelRange.POSITIVE, "gamma-deviance"),
  TWEEDIE("reg:tweedie", Kind.REGRESSION, Link.EXP, LabelRange.NOT_NEGATIVE, "tweedie-nloglik"),
  POISSON("count:poisson", Kind.REGRESSION, Link.EXP, LabelRange.NOT_NEGATIVE, "poisson-nloglik"),
  LOGISTIC("binary:logistic", Kind.BINARY, Link.LOGISTIC, LabelRange.UNIT, "logloss"),
  LOGIT_RAW("binary:logitraw", Kind.BINARY, Link.IDENTITY, LabelRange.UNIT, "logloss"),
  HINGE("binary:hinge", Kind.BINARY, Link.STEP, LabelRange.ZERO_OR_ONE, "error"),
  SOFTMAX("multi:softmax", Kind.MULTICLASS, Link.SOFTMAX, LabelRange.ANY, "mlogloss"),
  SOFTPROB("multi:softprob", Kind.MULTICLASS, Link.SOFTMAX, LabelRange.ANY, "mlogloss"),
  RANK_PAIRWISE("rank:pairwise", Kind.RANKING, Link.IDENTITY, LabelRange.NOT_NEGATIVE, "ndcg@32"),
  RANK_NDCG("rank:ndcg", Kind.RANKING, Link.IDENTITY, LabelRange.GRADE, "ndcg@32"),
  RANK_MAP("rank:map", Kind.RANKING, Link.IDENTITY, LabelRange.ZERO_OR_ONE, "map@32"),
  AFT("survival:aft", Kind.REGRESSION, Link.EXP, LabelRange.INTERVAL, "aft-nloglik"),
  COX("survival:cox", Kind.REGRESSION, Link.EXP, LabelRange.ANY, "cox-nloglik");

  /** What a label is. */
  public enum Kind {
    REGRESSION,
    BINARY,
    MULTICLASS,
    RANKING
  }

  private final String objective;
  private final Kind kind;
  private final Link link;
  private final LabelRange labels;
  private final String metric;

  Loss(String objective, Kind kind, Link link, LabelRange labels, String metric) {
    this.objective = objective;
    this.kind = kind;
    this.link = link;
    this.labels = labels;
    this.metric = metric;
  }

  public static Optional<Loss> find(String objective) {
    String name = objective.equals("reg:linear") ? SQUARED_ERROR.objective : objective;
    return Arrays.stream(values()).filter(loss -> loss.objective.equals(name)).findFirst();
  }

  public static Loss named(String objective) {
    return find(objective)
        .orElseThrow(
            () ->
                new BadInputException(
                    "the objective " + Names.quote(objective) + " is not one that Coppice knows"));
  }

  public String objective() {
    return objective;
  }

  public Kind kind() {
    return kind;
  }

  public boolean hasClasses() {
    return kind == Kind.BINARY || kind == Kind.MULTICLASS;
  }

  /** Whether a label is a time, and negative if it is censored. */
  public boolean isSurvival() {
    return this == AFT || this == COX;
  }

  public Link link() {
    return link;
  }

  /** The link that metrics see: binary:logitraw gives margins but is measured on probabilities. */
  public Link metricLink() {
    return this == LOGIT_RAW ? Link.LOGISTIC : link;
  }

  public LabelRange labels(Parameters parameters) {
    return labels == LabelRange.GRADE && !parameters.get(ParameterTable.NDCG_EXP_GAIN)
        ? LabelRange.NOT_NEGATIVE
        : labels;
  }

  public String defaultMetric() {
    return metric;
  }

  /** Whether its derivatives need the size of the residuals, which takes a pass of its own. */
  public boolean needsResidualScale() {
    return this == ABSOLUTE_ERROR || this == QUANTILE;
  }
}
