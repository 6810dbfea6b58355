/**
 * Scores rows with a model. Supported API. Uses {@code model}, {@code table} and {@code decode}.
 */
package coppice.score;
