package coppice.fit.problem;

import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.model.Term;
import coppice.model.Tree;
import java.util.List;

/**
 * The state of a fit between two rounds. Everything else follows from it and the rows.
 *
 * @param rounds those done, an initial model's included
 * @param baseMargins empty before the first round
 */
public record Progress(
    int rounds,
    List<Double> baseMargins,
    List<Tree> forest,
    List<Term> terms,
    List<RoundMetrics> history) {
  public static final Progress NONE = new Progress(0, List.of(), List.of(), List.of(), List.of());

  /** Where a fit that continues this model, or resumes from it, starts. */
  public static Progress after(Model model) {
    List<RoundMetrics> history = model.summary().history();
    int rounds = model.isLinear() ? history.size() : model.rounds();
    return new Progress(
        rounds,
        model.baseMargins(),
        model.trees(),
        model.terms(),
        history.stream().filter(metrics -> metrics.round() <= rounds).toList());
  }
}
