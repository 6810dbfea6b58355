/**
 * Metrics over all rows, from tallies that merge exactly. A new one is a case of {@link
 * coppice.fit.metric.MetricChoice}. Internal.
 */
package coppice.fit.metric;
