package coppice.model;

import coppice.base.annotation.Internal;
import coppice.read.value.Numbers;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The test at a branch. A missing value takes the default side, a number goes left if it is less
 * than the threshold, and a category's side depends on whether it is listed.
 */
public final class Split implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int feature;
  private final double threshold;
  private final @Nullable RoaringBitmap categories;
  private final boolean listedLeft;
  private final boolean defaultLeft;

  private Split(
      int feature,
      double threshold,
      @Nullable RoaringBitmap categories,
      boolean listedLeft,
      boolean defaultLeft) {
    this.feature = feature;
    this.threshold = threshold;
    this.categories = categories;
    this.listedLeft = listedLeft;
    this.defaultLeft = defaultLeft;
  }

  /** Sends numbers less than {@code threshold} left. */
  @Internal
  public static Split below(int feature, double threshold, boolean defaultLeft) {
    return new Split(feature, threshold, null, true, defaultLeft);
  }

  /**
   * Sends the categories at these positions of {@link Feature#categories} left, and the rest right.
   */
  @Internal
  public static Split among(int feature, int[] categories, boolean defaultLeft) {
    return new Split(feature, Double.NaN, set(categories), true, defaultLeft);
  }

  /** Sends the first {@code count} categories left, at a cost that does not grow with them. */
  @Internal
  public static Split amongFirst(int feature, int count, boolean defaultLeft) {
    RoaringBitmap first = RoaringBitmap.bitmapOfRange(0, count);
    first.runOptimize();
    return new Split(feature, Double.NaN, first, true, defaultLeft);
  }

  /** Sends the categories at these positions right, and the rest left. */
  @Internal
  public static Split outside(int feature, int[] categories, boolean defaultLeft) {
    return new Split(feature, Double.NaN, set(categories), false, defaultLeft);
  }

  private static RoaringBitmap set(int[] categories) {
    RoaringBitmap set = RoaringBitmap.bitmapOf(categories);
    set.runOptimize();
    return set;
  }

  /** The same test, in a schema that has its feature at another position. */
  @Internal
  public Split withFeature(int position) {
    return new Split(position, threshold, categories, listedLeft, defaultLeft);
  }

  /** The position of the tested feature in the schema. */
  public int feature() {
    return feature;
  }

  /** Whether this tests a set of categories. */
  public boolean isCategorical() {
    return categories != null;
  }

  /** The least number that goes right; NaN for a categorical split. */
  public double threshold() {
    return threshold;
  }

  /** The positions of the listed categories, ascending. */
  public int[] categories() {
    return categories == null ? new int[0] : categories.toArray();
  }

  /** n if the listed categories are exactly the first n, else 0. */
  @Internal
  public int listedFirst() {
    int count = categories == null ? 0 : categories.getCardinality();
    return categories != null && count > 0 && categories.last() == count - 1 ? count : 0;
  }

  /** Whether the listed categories are those that go left. */
  public boolean listedLeft() {
    return listedLeft;
  }

  /** Whether missing values go left. */
  public boolean defaultLeft() {
    return defaultLeft;
  }

  /** The side of a number, of a category's position, or of NaN for a missing value. */
  public boolean goesLeft(double value) {
    if (Double.isNaN(value)) {
      return defaultLeft;
    }
    return categories == null ? value < threshold : categories.contains((int) value) == listedLeft;
  }

  /** Whether this can test the feature. */
  boolean fits(Feature tested) {
    if (categories == null) {
      return !tested.isCategorical() && !Double.isNaN(threshold);
    }
    return tested.isCategorical()
        && !tested.isHashed()
        && (categories.isEmpty()
            || Integer.compareUnsigned(categories.last(), tested.categories().size()) < 0);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Split split
        && feature == split.feature
        && Double.compare(threshold, split.threshold) == 0
        && listedLeft == split.listedLeft
        && defaultLeft == split.defaultLeft
        && Objects.equals(categories, split.categories);
  }

  @Override
  public int hashCode() {
    return Objects.hash(feature, threshold, defaultLeft);
  }

  @Override
  public String toString() {
    return "Split[feature "
        + feature
        + (isCategorical()
            ? (listedLeft ? " in " : " not in ") + categories
            : " < " + Numbers.text(threshold))
        + ", missing "
        + (defaultLeft ? "left]" : "right]");
  }
}
