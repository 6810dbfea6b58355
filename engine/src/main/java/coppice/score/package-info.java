/** Scores rows with a model. Supported API. */
package coppice.score;
