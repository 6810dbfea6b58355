/**
 * Losses: what they take as labels, their derivatives and their base scores. A new one is a
 * constant of {@link coppice.objective.Loss}, its {@code Derivatives} (a formula in {@code
 * PointLosses}, if each row stands alone), a case of {@link coppice.objective.Objective#of} and of
 * {@link coppice.objective.BaseMargins}, and a value of the parameter objective. Internal.
 */
package coppice.objective;
