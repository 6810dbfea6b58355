package coppice.model;

import coppice.base.annotation.Internal;
import java.util.List;
import java.util.stream.Stream;

/**
 * How far some rows are from those that a model was trained on.
 *
 * @param rows their number
 * @param threshold the shift from which an input or a score counts as shifted
 * @param features the inputs, the worst first: those that have shifted, and then by shift times
 *     reliance
 * @param scores the predictions of each label, or the predicted class
 */
public record Drift(long rows, double threshold, List<Shift> features, List<Shift> scores) {
  /**
   * The threshold unless another is given. A normal feature whose mean moves by 0.45 deviations
   * reaches it.
   */
  public static final double USUAL_THRESHOLD = 0.2;

  /** Shifted inputs that together have less of the reliance do not matter. */
  private static final double LEAST_RELIANCE = 0.01;

  /**
   * One input or score.
   *
   * @param shift the population stability index of its bins; of a time, which is expected to move
   *     on, only that of its missing values
   * @param shifted whether that is above the threshold, by more than chance explains
   * @param reliance an input's share of the gain of all splits; 1 for a score
   * @param bins in words; the last two are for the missing values and the unseen categories
   * @param before the training rows' share of each bin
   * @param now these rows' share of each bin
   */
  public record Shift(
      String name,
      double shift,
      boolean shifted,
      double reliance,
      List<String> bins,
      List<Double> before,
      List<Double> now) {
    /** Copies the lists. */
    @Internal
    public Shift {
      bins = List.copyOf(bins);
      before = List.copyOf(before);
      now = List.copyOf(now);
    }

    /** The share of these rows that lack it. */
    public double missing() {
      return now.get(now.size() - 2);
    }

    /** The same of the training rows. */
    public double missingBefore() {
      return before.get(before.size() - 2);
    }

    /** The share of these rows with a category that the model does not know. */
    public double unseen() {
      return now.get(now.size() - 1);
    }

    /** What the training rows led one to expect of that. */
    public double unseenBefore() {
      return before.get(before.size() - 1);
    }
  }

  /** Copies the lists. */
  @Internal
  public Drift {
    features = List.copyOf(features);
    scores = List.copyOf(scores);
  }

  /** Whether a score has shifted, or inputs that have 1% of the reliance. */
  public boolean hasMoved() {
    return Stream.concat(features.stream(), scores.stream())
            .filter(Shift::shifted)
            .mapToDouble(Shift::reliance)
            .sum()
        >= LEAST_RELIANCE;
  }
}
