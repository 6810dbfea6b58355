/**
 * Losses. Each is a {@link coppice.fit.objective.Loss} in a file of its own, with a line in {@link
 * coppice.fit.objective.Losses}. Internal.
 */
package coppice.fit.objective;
