/** Losses: what they take as labels, their derivatives and their base scores. Uses {@code data}. */
package coppice.objective;
