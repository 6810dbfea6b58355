package coppice.metric;

import java.io.Serializable;

/** A measure of a model on some rows. */
public interface Metric extends Serializable {
  String name();

  boolean higherIsBetter();

  /** Adds a block's rows to a tally that only this metric uses. */
  void add(ScoredBlock rows, Tally tally);

  double value(Tally tally);

  /** Roughly the most bytes of its tally. */
  default long tallyBytes() {
    return 1200;
  }
}
