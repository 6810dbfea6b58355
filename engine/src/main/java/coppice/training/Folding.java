package coppice.training;

import coppice.base.annotation.Internal;
import coppice.error.BadInputException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a cross-validation divides the rows. The parameter seed decides what is random. Immutable.
 */
public final class Folding {
  private static final int MOST_FOLDS = 100;

  private final int folds;
  private final @Nullable String feature;
  private final boolean byTime;
  private final boolean hides;

  private Folding(int folds, @Nullable String feature, boolean byTime, boolean hides) {
    if (folds < 2 || folds > MOST_FOLDS) {
      throw new BadInputException(
          "the number of folds is " + folds + " but must be from 2 to " + MOST_FOLDS);
    }
    this.folds = folds;
    this.feature = feature;
    this.byTime = byTime;
    this.hides = hides;
  }

  /** Random folds of equal size, each with an equal part of every class. A query stays whole. */
  public static Folding stratified(int folds) {
    return new Folding(folds, null, false, false);
  }

  /** Random folds in which the rows that share a value of this feature stay together. */
  public static Folding byGroup(int folds, String feature) {
    return new Folding(folds, feature, false, false);
  }

  /**
   * Cuts the rows into {@code folds} + 1 parts in the order of this feature, a time or a number.
   * Each part but the first is predicted from all those before it.
   */
  public static Folding byTime(int folds, String feature) {
    return new Folding(folds, feature, true, false);
  }

  /** The same folds, of models that do not see the feature. */
  public Folding ignoringFeature() {
    return new Folding(folds, feature, byTime, true);
  }

  @Internal
  public int folds() {
    return folds;
  }

  @Internal
  public Optional<String> feature() {
    return Optional.ofNullable(feature);
  }

  @Internal
  public boolean isByTime() {
    return byTime;
  }

  @Internal
  public boolean ignoresFeature() {
    return hides;
  }
}
