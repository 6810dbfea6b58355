package coppice.fit.objective;

import coppice.fit.binning.Profile;
import coppice.fit.dataset.LabelRange;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;
import coppice.table.Header;
import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One value of the parameter objective, with all that follows from it. A loss has no state: what
 * depends on the rows is in the {@link Descent} that it makes for them.
 *
 * <p>A fit asks in the order of this file: what is predicted, then the passes before the first
 * round, then how to descend. Only {@link #bestConstant} and {@link #descent} have no default.
 */
public abstract class Loss implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What a label is. */
  public enum Kind {
    REGRESSION,
    BINARY,
    MULTICLASS,
    RANKING
  }

  private final String name;
  private final Kind kind;
  private final Link link;
  private final LabelRange labels;
  private final String metric;

  Loss(String name, Kind kind, Link link, LabelRange labels, String metric) {
    this.name = name;
    this.kind = kind;
    this.link = link;
    this.labels = labels;
    this.metric = metric;
  }

  public final String name() {
    return name;
  }

  /** The name and its aliases. */
  List<String> spellings() {
    return List.of(name);
  }

  /** The parameters that it reads, of those that only some losses do. */
  public List<Parameter<?>> parameters() {
    return List.of();
  }

  public final Kind kind() {
    return kind;
  }

  public final boolean hasClasses() {
    return kind == Kind.BINARY || kind == Kind.MULTICLASS;
  }

  public LabelRange labels(Parameters parameters) {
    return labels;
  }

  /** Whether a label is a time, and negative if it is censored. */
  public boolean hasCensoredLabels() {
    return false;
  }

  /** What tells its outputs apart; a lone output's name may be empty. */
  public List<String> outputNames(List<String> classes, Parameters parameters) {
    return List.of("");
  }

  /** Whether predictions only put the rows in order, and are not in the labels' unit. */
  public boolean onlyOrders() {
    return kind == Kind.RANKING;
  }

  public final Link link() {
    return link;
  }

  /** Its form with another link, if it has one; else itself. */
  public Loss through(Link other) {
    return this;
  }

  /** The form that suits a new fit to this table. */
  Loss suiting(Parameters parameters, Profile profile, Header header) {
    return this;
  }

  /** The link that metrics see. */
  public Link metricLink() {
    return link;
  }

  public final String defaultMetric() {
    return metric;
  }

  /** The metrics that say how good a model is. */
  public List<String> usualMetrics(int outputs) {
    return outputs > 1 ? List.of(metric) : Stream.of(metric, "rmse", "mae").distinct().toList();
  }

  /** Whether it predicts a mean, which a single label can carry anywhere. */
  public boolean followsOutliers() {
    return false;
  }

  /** Whether a leaf under the usual min_child_weight has too few rows to take a step. */
  public boolean needsFullLeaves() {
    return false;
  }

  /** Refuses a way of fitting that it cannot serve. */
  public void checkUse(boolean linear, boolean custom) {}

  /** Refuses rows that it can learn nothing from. */
  public void checkRows(TrainingRows rows) {}

  /** The parameters, with those of its own that it takes from the rows unless they are given. */
  public Parameters completed(Parameters given, Supplier<TrainingRows> rows) {
    return given;
  }

  /**
   * About the hessian of a row, as far as the unit of the weights and labels decides it. The
   * defaults of lambda and min_child_weight follow it.
   */
  public double hessianUnit(TrainingRows rows) {
    return rows.totals().usualWeight() * labelUnit(rows);
  }

  /** The labels' part in {@link #hessianUnit}. */
  double labelUnit(TrainingRows rows) {
    return 1;
  }

  /** About the largest size of a margin. */
  public double marginSize(LabelTotals totals) {
    return kind == Kind.REGRESSION && link != Link.EXP
        ? Math.max(Math.abs(totals.min()), Math.abs(totals.max()))
        : 1;
  }

  /** By output, the margin that has the least loss when each row's offset is added to it. */
  abstract double[] bestConstant(TrainingRows rows);

  /** How trees descend it on these rows, from these margins before the first tree. */
  abstract Descent descent(TrainingRows rows, double[] start);

  /** The same for gblinear, which has no leaves to set from their rows. */
  Descent linearDescent(TrainingRows rows, double[] start) {
    return descent(rows, start);
  }

  /** Whether a row's gradient and a leaf's value need no rows but the drawn ones. */
  public final boolean growsOnASample() {
    return !onlyOrders() && !needsFullLeaves();
  }
}
