package coppice.boost;

import coppice.format.Checkpoint;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.model.Tree;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The state of a fit between two rounds. Everything else follows from it and the rows.
 *
 * @param rounds those done, an initial model's included
 * @param forest the trees now
 * @param best the trees as they were at the best round, if the fit stops early; else the forest
 */
record Progress(int rounds, List<Tree> forest, List<Tree> best, List<RoundMetrics> history) {
  static final Progress NONE = new Progress(0, List.of(), List.of(), List.of());

  /** Where a fit resumes. */
  static Progress at(Checkpoint checkpoint) {
    Model model = checkpoint.model();
    List<Tree> best =
        IntStream.range(0, checkpoint.bestWeights().size())
            .mapToObj(t -> model.trees().get(t).withWeight(checkpoint.bestWeights().get(t)))
            .toList();
    return new Progress(model.rounds(), model.trees(), best, model.summary().history());
  }

  /** Where a fit that continues this model starts. */
  static Progress after(Model model) {
    List<RoundMetrics> history =
        model.summary().history().stream()
            .filter(metrics -> metrics.round() <= model.rounds())
            .toList();
    return new Progress(model.rounds(), model.trees(), model.trees(), history);
  }
}
