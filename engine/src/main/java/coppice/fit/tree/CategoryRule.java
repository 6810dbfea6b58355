package coppice.fit.tree;

import java.io.Serializable;

/** How categorical splits are kept from overfitting; see the parameters of the same names. */
public record CategoryRule(
    int maxCatToOnehot, int maxCatThreshold, double catSmooth, double catPenalty)
    implements Serializable {}
