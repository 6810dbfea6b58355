/** Bins a surveyed table, runs the rounds on it, and decides when they end. Internal. */
package coppice.fit.run;
