/**
 * R's model formulas, and the features that they make of a table's columns. Uses {@code table} and
 * {@code decode}. Internal.
 */
package coppice.formula;
