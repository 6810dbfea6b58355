package coppice.fit.boost;

import coppice.fit.metric.ScoreSketch;
import coppice.model.Distribution;
import coppice.model.RoundMetrics;
import coppice.model.Term;
import coppice.model.Tree;
import java.util.List;

/** A booster between two rounds, as a {@code Fit} drives it. */
public interface Rounds extends AutoCloseable {
  /** What the rounds so far have made. */
  record Ensemble(List<Double> baseMargins, List<Tree> trees, List<Term> terms) {}

  /** Boosts one round. {@code last} is whether no other can follow. */
  RoundMetrics round(boolean last);

  /**
   * Only a round whose number is a multiple of this, or the last, is measured and can be resumed
   * after.
   */
  default int roundsPerPass() {
    return 1;
  }

  /** The ensemble now. */
  Ensemble now();

  /** What a checkpoint must hold, beside a later ensemble, to bring this one back. */
  List<Double> weightsOf(Ensemble best);

  /** The earlier ensemble that had these weights. */
  Ensemble withWeights(List<Double> weights);

  /**
   * Summarises the scores of an ensemble that it has had, on the validation or the training rows.
   * No round may follow.
   */
  default List<Distribution> scores(Ensemble kept, ScoreSketch sketch, boolean validation) {
    return List.of();
  }

  @Override
  void close();
}
