package coppice.fit.execution;

/**
 * How a round's trees grow. Every way gives the same trees.
 *
 * @param sampleLimit if not 0, the drawn rows come to the driver, unless they take more bytes than
 *     this
 * @param statisticsApart whether the metrics are too large to come with them, unmerged
 * @param slices if not 0, histograms are merged and searched away from the driver, in up to this
 *     many slices
 * @param earlyRoots whether a job costs enough for the gradients' job to sum the roots too
 */
public record TreeRoute(long sampleLimit, boolean statisticsApart, int slices, boolean earlyRoots) {
  public TreeRoute withoutSample() {
    return new TreeRoute(0, false, slices, earlyRoots);
  }
}
