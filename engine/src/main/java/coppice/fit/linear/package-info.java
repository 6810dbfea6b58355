/**
 * Linear models over the same shards as trees: gblinear's rounds, and logistic regression.
 * Internal.
 */
package coppice.fit.linear;
