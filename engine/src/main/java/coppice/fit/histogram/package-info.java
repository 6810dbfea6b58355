/**
 * Integer sums of gradients and hessians by bin. A histogram is a {@code long[]} with two entries
 * for each cell of the {@link coppice.fit.binning.BinScheme}: the gradient sum, then the hessian
 * sum. Internal.
 */
package coppice.fit.histogram;
