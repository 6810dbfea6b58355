package coppice.fit.metric;

import java.io.Serializable;
import java.util.List;

/** A measure of a model on some rows. */
public interface Metric extends Serializable {
  String name();

  boolean higherIsBetter();

  /** Adds the rows of some blocks to a tally that only this metric uses. */
  void add(List<ScoredBlock> blocks, Tally tally);

  double value(Tally tally);

  /** Roughly the most bytes of its tally. */
  default long tallyBytes() {
    return 1200;
  }
}
