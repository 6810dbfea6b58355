/**
 * Writes a model for other runtimes, and its trees for people. It uses no training code. Internal.
 */
package coppice.exporter;
