/** R's model formulas, and the features that they make of a table's columns. Internal. */
package coppice.fit.formula;
