/** Why a row got its score: Shapley values. Internal. */
package coppice.serve.explain;
