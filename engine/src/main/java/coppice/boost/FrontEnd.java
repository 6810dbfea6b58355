package coppice.boost;

import coppice.formula.Design;
import coppice.model.Feature;
import coppice.model.Notations;
import java.util.List;
import java.util.Optional;

/**
 * What the caller of a {@link Learner} settles beside the parameters.
 *
 * @param classifies whether labels are classes even if they are numbers other than 0 and 1
 * @param thresholds those of the classes; empty if all are equal
 * @param notations how the table's columns are written
 */
public record FrontEnd(
    Design design,
    boolean classifies,
    Optional<Recipe> recipe,
    List<Double> thresholds,
    Notations notations) {
  public static final FrontEnd PLAIN = of(Design.PLAIN);

  /** For typed columns. */
  public FrontEnd(
      Design design, boolean classifies, Optional<Recipe> recipe, List<Double> thresholds) {
    this(design, classifies, recipe, thresholds, Notations.PLAIN);
  }

  public static FrontEnd of(Design design) {
    return new FrontEnd(design, false, Optional.empty(), List.of());
  }

  FrontEnd withMade(List<Feature> made) {
    return new FrontEnd(design.withMade(made), classifies, recipe, thresholds, notations);
  }

  public FrontEnd withNotations(Notations others) {
    return new FrontEnd(design, classifies, recipe, thresholds, others);
  }
}
