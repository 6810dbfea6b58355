package coppice.base.math;

/** Between the rule {@code x < threshold} in doubles and the rule {@code (float) x < threshold}. */
public final class FloatThresholds {
  /** Where the floats would go on, had they more exponents. */
  private static final double BEYOND = 0x1p128;

  private FloatThresholds() {}

  /**
   * The double threshold that divides all doubles as a float one does: the least that rounds to it.
   */
  public static double toDouble(float threshold) {
    if (!(threshold > Float.NEGATIVE_INFINITY)) {
      return threshold;
    }
    double halfway =
        (Math.max(-BEYOND, Math.nextDown(threshold)) + Math.min(BEYOND, threshold)) / 2;
    return (float) halfway == threshold ? halfway : Math.nextUp(halfway);
  }

  /** The float threshold that comes nearest to a double one. */
  public static float toFloat(double threshold) {
    // "At most 5" is stored as "less than the double after 5", and 5 itself must stay left.
    double below = Math.nextDown(threshold);
    boolean atMost = Double.isFinite(below) && (float) below == below;
    return atMost ? Math.nextUp((float) below) : (float) threshold;
  }
}
