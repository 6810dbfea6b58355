/**
 * Linear models over the same shards as trees: gblinear's rounds, and logistic regression. Uses
 * {@code objective} and {@code metric}. Internal.
 */
package coppice.linear;
