/**
 * Losses. Each is a {@link coppice.objective.Loss} in a file of its own, with a line in {@link
 * coppice.objective.Losses}. Internal.
 */
package coppice.objective;
