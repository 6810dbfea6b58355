/**
 * Decides the bins of a table. {@link coppice.fit.binning.RowScan} reads the raw rows, a {@link
 * coppice.fit.binning.Profile} sketches them, and {@link coppice.fit.binning.BinPlanner} turns the
 * sketches into a {@link coppice.fit.binning.BinScheme}. Internal.
 */
package coppice.fit.binning;
