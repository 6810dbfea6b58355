/**
 * Decides the bins of a table. {@link coppice.binning.RowScan} reads the raw rows, a {@link
 * coppice.binning.Profile} sketches them, and {@link coppice.binning.BinPlanner} turns the sketches
 * into a {@link coppice.binning.BinScheme}. Internal.
 */
package coppice.binning;
