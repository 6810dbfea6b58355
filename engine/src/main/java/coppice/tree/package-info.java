/** The one tree grower: finds splits in histograms, a level at a time. Uses {@code histogram}. */
package coppice.tree;
