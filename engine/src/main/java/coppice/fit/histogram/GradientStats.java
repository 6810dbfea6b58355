package coppice.fit.histogram;

import java.io.Serializable;

/** The sizes of the gradients and hessians of the rows that grow one tree. */
public record GradientStats(Magnitudes gradients, Magnitudes hessians) implements Serializable {
  public static GradientStats empty() {
    return new GradientStats(new Magnitudes(), new Magnitudes());
  }

  /** Counts each row's gradient and hessian, which alternate in {@code pairs}. */
  public void add(float[] pairs) {
    for (int i = 0; i < pairs.length - 1; i += 2) {
      gradients.add(pairs[i]);
      hessians.add(pairs[i + 1]);
    }
  }

  /** Counts those of the first {@code count} rows in {@code ids}. */
  public void add(float[] pairs, int[] ids, int count) {
    for (int i = 0; i < count; i++) {
      gradients.add(pairs[2 * ids[i]]);
      hessians.add(pairs[2 * ids[i] + 1]);
    }
  }

  public void add(GradientStats other) {
    gradients.add(other.gradients);
    hessians.add(other.hessians);
  }

  public boolean areFinite() {
    return gradients.areFinite() && hessians.areFinite();
  }

  /** About the hessian of an average row. */
  public double meanHessian() {
    return hessians.sum(h -> h) / (double) Math.max(1, hessians.count());
  }

  /** About the gain that setting one group of rows apart has by chance: var(G) / H. */
  public double chanceGain() {
    return gradients.sum(g -> g * g) / Math.max(hessians.sum(h -> h), Double.MIN_NORMAL);
  }
}
