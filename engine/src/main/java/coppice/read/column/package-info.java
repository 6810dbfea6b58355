/** Matches a table's columns with a model's inputs, for every front end. Internal. */
package coppice.read.column;
