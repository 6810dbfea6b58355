package coppice.fit.tree;

import coppice.fit.binning.BinScheme;
import coppice.fit.histogram.FeatureHistogram;
import coppice.fit.histogram.Histograms;
import coppice.fit.histogram.Quantizer;
import coppice.fit.objective.Step;
import coppice.model.Split;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Finds the best split of a vector tree's node. The gain is the sum of those of the projections,
 * which share their hessians.
 *
 * <p>Every threshold is tried. Categories have no one order, so each projection proposes its best
 * set, and the sum judges those. Candidates have the sums of the first projection. Alpha and the
 * monotone constraints apply to the leaves alone. An instance serves one thread.
 */
final class VectorSplitter {
  private final BinScheme scheme;
  private final TreeSettings settings;
  private final List<TreePlan> plans;
  private final Quantizer first;
  private final long leastHessian;
  private final Regularizer regularizer;

  /** That of a projection that proposes by itself. */
  private final Regularizer lenient;

  private final CategorySearch categories;
  private final FeatureHistogram view = new FeatureHistogram();
  private final LosingSums losing = new LosingSums();

  /** By projection: the size of 1 in a gradient sum, the node's sum, and that of the left child. */
  private final double[] units;

  private final double[] totals;
  private final long[] lefts;

  /**
   * By bin, for the threshold after it: the sum over the projections of the squared left sums, and
   * of the squared right ones.
   */
  private double[] leftSquares = {};

  private double[] rightSquares = {};

  private long[][] histograms = {};
  private long totalHessian;

  private double parentScore;
  private Candidate best = new Candidate(Sums.NONE, null, Sums.NONE, 0, 0);

  VectorSplitter(SplitContext search, List<TreePlan> plans) {
    scheme = search.scheme();
    settings = search.settings();
    this.plans = plans;
    first = plans.get(0).quantizer();
    regularizer = settings.regularizer().with(plans.get(0).meanHessian(), Step.NEWTON);
    lenient =
        new Regularizer(
            regularizer.lambda(),
            0,
            0,
            regularizer.minChildWeight(),
            1,
            0,
            regularizer.leastGain(),
            Step.NEWTON,
            1,
            0);
    categories = new CategorySearch(settings.categories());
    units = plans.stream().mapToDouble(plan -> 1 / plan.quantizer().gradientScale()).toArray();
    totals = new double[units.length];
    lefts = new long[units.length];
    leastHessian =
        Math.max(1, (long) Math.ceil(regularizer.minChildWeight() * first.hessianScale()));
  }

  Candidate search(NodeQuery node, FeatureSlice slice, long[][] sums) {
    histograms = sums;
    totalHessian = sums[0][1];
    double squares = 0;
    for (int p = 0; p < units.length; p++) {
      totals[p] = (double) sums[p][0] * units[p];
      squares += totals[p] * totals[p];
    }
    parentScore = squares / damped(totalHessian);
    best =
        new Candidate(
            new Sums(sums[0][0], totalHessian), null, Sums.NONE, 0, regularizer.leastGain());
    BitSet features = node.features();
    for (int f = features.nextSetBit(slice.firstFeature());
        f >= 0 && f < slice.endFeature() && totalHessian / 2 >= leastHessian;
        f = features.nextSetBit(f + 1)) {
      for (int p = 0; p < sums.length && scheme.storage(f) == BinScheme.Storage.SPARSE; p++) {
        Histograms.complete(
            sums[p], false, scheme.firstCell(f), scheme.bins(f), scheme.absentBin(f));
      }
      if (scheme.isCategorical(f) || settings.randomThresholds()) {
        judgeProposals(node, f);
      } else {
        scan(f, false);
        if (sums[0][2 * scheme.firstCell(f) + 1] > 0) {
          scan(f, true);
        }
      }
    }
    return best;
  }

  private double damped(long hessian) {
    return (double) hessian / first.hessianScale() + regularizer.lambda();
  }

  private boolean isChild(long hessian) {
    return hessian >= leastHessian
        && (regularizer.minChildRows() <= 1 || first.rowsOf(hessian) >= regularizer.minChildRows());
  }

  /** With the missing values on the left, the threshold after bin 0 parts them from the others. */
  private void scan(int feature, boolean missingLeft) {
    int start = 2 * scheme.firstCell(feature);
    int bins = scheme.bins(feature);
    view.view(histograms[0], start, bins);
    int[] occupied = view.occupied();
    int from = !missingLeft && view.hessian(0) > 0 ? 1 : 0;
    int last = view.occupiedCount() - 1;
    if (leftSquares.length < bins) {
      leftSquares = new double[bins];
      rightSquares = new double[bins];
    }
    Arrays.fill(leftSquares, 0, last + 1, 0);
    Arrays.fill(rightSquares, 0, last + 1, 0);
    for (int p = 0; p < units.length; p++) {
      addSquares(p, start, occupied, from, last);
    }
    double bestGain = Math.max(best.merit(), Math.nextDown(regularizer.gamma()));
    double hessianUnit = 1 / first.hessianScale();
    double lambda = regularizer.lambda();
    double needed = parentScore + bestGain;
    int found = -1;
    long hessian = 0;
    for (int i = from; i < last; i++) {
      hessian += histograms[0][start + 2 * occupied[i] + 1];
      double left = (double) hessian * hessianUnit + lambda;
      double right = (double) (totalHessian - hessian) * hessianUnit + lambda;
      // The first test spares the divisions, and errs toward the second.
      if ((leftSquares[i] * right + rightSquares[i] * left) * (1 + 1e-12) >= needed * left * right
          && isChild(hessian)
          && isChild(totalHessian - hessian)) {
        double gain = leftSquares[i] / left + rightSquares[i] / right - parentScore;
        if (gain > bestGain) {
          bestGain = gain;
          needed = parentScore + gain;
          found = i;
        }
      }
    }
    if (found >= 0) {
      take(feature, missingLeft, occupied, from, found, bestGain);
    }
  }

  private void addSquares(int projection, int start, int[] occupied, int from, int to) {
    long[] sums = histograms[projection];
    double unit = units[projection];
    double total = totals[projection];

    long gradient = 0;
    for (int i = from; i < to; i++) {
      gradient += sums[start + 2 * occupied[i]];
      double left = (double) gradient * unit;
      leftSquares[i] = leftSquares[i] + left * left;
      rightSquares[i] = rightSquares[i] + (total - left) * (total - left);
    }
  }

  /**
   * As in {@link NumberSearch}, the threshold halves a gap, and missing values that the node never
   * saw join the heavier child.
   */
  private void take(
      int feature, boolean missingLeft, int[] occupied, int from, int last, double gain) {
    long gradient = 0;
    long hessian = 0;
    for (int i = from; i <= last; i++) {
      gradient += view.gradient(occupied[i]);
      hessian += view.hessian(occupied[i]);
    }
    double threshold =
        scheme.threshold(
            feature, occupied[last] == 0 ? 0 : (occupied[last] + occupied[last + 1] - 1) / 2);
    boolean defaultLeft = view.hessian(0) > 0 ? missingLeft : hessian > totalHessian - hessian;
    best =
        new Candidate(
            best.total(),
            Split.below(feature, threshold, defaultLeft),
            new Sums(gradient, hessian),
            gain,
            gain);
  }

  private void judgeProposals(NodeQuery node, int feature) {
    Split previous = null;
    for (int p = 0; p < units.length; p++) {
      BestSplit own =
          new BestSplit(node.of(plans.get(p)), lenient, histograms[p][0], histograms[p][1], losing);
      view.view(histograms[p], 2 * scheme.firstCell(feature), scheme.bins(feature));
      if (scheme.isCategorical(feature)) {
        categories.search(own, feature, view);
      } else {
        RandomThreshold.offer(own, scheme, 0, feature, view);
      }
      Candidate proposal = own.candidate();
      if (proposal.split() != null && !proposal.split().equals(previous)) {
        previous = proposal.split();
        judge(proposal.split(), proposal.gain() - proposal.merit());
      }
    }
  }

  /** {@code charge} is what the split has gained by chance in the projection that chose it. */
  private void judge(Split split, double charge) {
    int feature = split.feature();
    int lastLeft = split.isCategorical() ? 0 : scheme.lastLeftBin(feature, split.threshold());
    Arrays.fill(lefts, 0);
    long hessian = 0;
    for (int bin = 0, at = 2 * scheme.firstCell(feature);
        bin < scheme.bins(feature);
        bin++, at += 2) {
      if (histograms[0][at + 1] > 0
          && (bin == 0
              ? split.defaultLeft()
              : split.isCategorical() ? split.goesLeft(bin - 1) : bin <= lastLeft)) {
        hessian += histograms[0][at + 1];
        for (int p = 0; p < lefts.length; p++) {
          lefts[p] += histograms[p][at];
        }
      }
    }
    double gain = -parentScore;
    for (int p = 0; p < lefts.length; p++) {
      double left = (double) lefts[p] * units[p];
      gain +=
          left * left / damped(hessian)
              + (totals[p] - left) * (totals[p] - left) / damped(totalHessian - hessian);
    }
    if (gain - charge > best.merit()
        && gain >= regularizer.gamma()
        && isChild(hessian)
        && isChild(totalHessian - hessian)) {
      best = new Candidate(best.total(), split, new Sums(lefts[0], hessian), gain, gain - charge);
    }
  }
}
