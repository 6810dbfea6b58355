/** Calibrates probabilities, and sizes conformal intervals and sets. Internal. */
package coppice.fit.calibration;
