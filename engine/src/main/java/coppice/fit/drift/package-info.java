/** Compares a table with the rows that a model was trained on. Internal. */
package coppice.fit.drift;
