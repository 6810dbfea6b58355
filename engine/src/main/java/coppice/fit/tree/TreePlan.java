package coppice.fit.tree;

import coppice.fit.histogram.Quantizer;
import java.io.Serializable;

/**
 * What one tree is grown from.
 *
 * @param output the {@link coppice.fit.objective.Channels channel} whose gradients it fits
 * @param seed for its draws of features
 * @param meanHessian that of an average row, which turns counts of rows into hessian sums
 * @param chanceGain the gain that setting one group of rows apart has by chance
 * @param squares the weighted sum of the squared targets, if there is an {@link ImpurityRule}
 * @param lightRows as {@link Quantizer#lightRows}
 */
public record TreePlan(
    int output,
    long seed,
    Quantizer quantizer,
    double meanHessian,
    double chanceGain,
    double squares,
    long lightRows)
    implements Serializable {}
