/** Measures a finished model on labelled rows. Internal. */
package coppice.fit.evaluation;
