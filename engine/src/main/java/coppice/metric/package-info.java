/**
 * Metrics over all rows, from tallies that merge exactly. Uses {@code data} and {@code objective}.
 */
package coppice.metric;
