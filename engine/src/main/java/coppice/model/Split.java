package coppice.model;

import coppice.base.Numbers;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The test at a branch. A missing value takes the default side; a number goes left if it is less
 * than the threshold; a category goes left if it is listed.
 */
public final class Split implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int feature;
  private final double threshold;
  private final @Nullable RoaringBitmap leftCategories;
  private final boolean defaultLeft;

  private Split(
      int feature, double threshold, @Nullable RoaringBitmap leftCategories, boolean defaultLeft) {
    this.feature = feature;
    this.threshold = threshold;
    this.leftCategories = leftCategories;
    this.defaultLeft = defaultLeft;
  }

  /** Sends numbers less than {@code threshold} left. */
  public static Split below(int feature, double threshold, boolean defaultLeft) {
    return new Split(feature, threshold, null, defaultLeft);
  }

  /** Sends the categories at these positions of {@link Feature#categories} left. */
  public static Split among(int feature, int[] leftCategories, boolean defaultLeft) {
    RoaringBitmap set = RoaringBitmap.bitmapOfUnordered(leftCategories);
    set.runOptimize();
    return new Split(feature, Double.NaN, set, defaultLeft);
  }

  /** The position of the tested feature in the schema. */
  public int feature() {
    return feature;
  }

  /** Whether this tests a set of categories. */
  public boolean isCategorical() {
    return leftCategories != null;
  }

  /** The least number that goes right; NaN for a categorical split. */
  public double threshold() {
    return threshold;
  }

  /** The positions of the categories that go left, ascending. */
  public int[] leftCategories() {
    return leftCategories == null ? new int[0] : leftCategories.toArray();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Split split
        && feature == split.feature
        && Double.compare(threshold, split.threshold) == 0
        && defaultLeft == split.defaultLeft
        && Objects.equals(leftCategories, split.leftCategories);
  }

  @Override
  public int hashCode() {
    return Objects.hash(feature, threshold, defaultLeft);
  }

  @Override
  public String toString() {
    return "Split[feature "
        + feature
        + (isCategorical() ? " in " + leftCategories : " < " + Numbers.text(threshold))
        + ", missing "
        + (defaultLeft ? "left]" : "right]");
  }

  /** Whether missing values go left. */
  public boolean defaultLeft() {
    return defaultLeft;
  }
}
