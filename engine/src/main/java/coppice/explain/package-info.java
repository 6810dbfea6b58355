/** Why a row got its score: Shapley values. It uses the model and decoded rows. Internal. */
package coppice.explain;
