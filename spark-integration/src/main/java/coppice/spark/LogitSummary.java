package coppice.spark;

import coppice.base.annotation.Internal;
import coppice.fit.dataset.Fitted;
import coppice.model.Model;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * What a logistic regression found.
 *
 * @param classes in the order of the probabilities; of two, the last is positive
 * @param coefficients by term, from "(Intercept)" on: one for a binomial model, else one for each
 *     class
 * @param objectiveHistory the penalised mean log loss after each iteration
 * @param converged false if the fit ran out of iterations, or the features separate the classes
 */
public record LogitSummary(
    List<String> classes,
    Map<String, List<Double>> coefficients,
    List<Double> objectiveHistory,
    boolean converged)
    implements Serializable {
  /** Only Coppice makes these. */
  @Internal
  public LogitSummary {}

  static LogitSummary of(Fitted fitted) {
    Model model = fitted.model();
    return new LogitSummary(
        model.schema().classes(),
        model.coefficients(),
        model.summary().history().stream()
            .flatMap(round -> round.training().values().stream().limit(1))
            .toList(),
        fitted.converged());
  }
}
