package coppice.fit.problem;

import coppice.fit.formula.Design;
import coppice.model.Feature;
import coppice.model.Notations;
import java.util.List;

/**
 * What the caller of a {@link Learner} settles beside the parameters.
 *
 * @param classifies whether labels are classes even if they are numbers other than 0 and 1
 * @param thresholds those of the classes; empty if all are equal
 * @param notations how the table's columns are written
 * @param hidesFoldColumn whether the table has the column that folds go by only for that
 */
public record FrontEnd(
    Design design,
    boolean classifies,
    BoostingMethod method,
    List<Double> thresholds,
    Notations notations,
    boolean hidesFoldColumn) {
  public static final FrontEnd PLAIN = of(Design.PLAIN);

  /** For typed columns. */
  public FrontEnd(
      Design design, boolean classifies, BoostingMethod method, List<Double> thresholds) {
    this(design, classifies, method, thresholds, Notations.PLAIN, false);
  }

  public static FrontEnd of(Design design) {
    return new FrontEnd(design, false, NewtonBoosting.INSTANCE, List.of());
  }

  public FrontEnd withMade(List<Feature> made) {
    return withDesign(design.withMade(made));
  }

  public FrontEnd withDesign(Design other) {
    return new FrontEnd(other, classifies, method, thresholds, notations, hidesFoldColumn);
  }

  public FrontEnd withNotations(Notations others) {
    return new FrontEnd(design, classifies, method, thresholds, others, hidesFoldColumn);
  }

  public FrontEnd hidingFoldColumn(boolean hides) {
    return new FrontEnd(design, classifies, method, thresholds, notations, hides);
  }
}
