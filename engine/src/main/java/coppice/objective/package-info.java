/**
 * Losses: what they take as labels, their derivatives and their base scores. A new one is a
 * constant of {@link coppice.objective.Loss}, and a case of {@link coppice.objective.Objective#of}.
 * Internal.
 */
package coppice.objective;
