/** Writes a model for other runtimes, and its trees for people. Internal. */
package coppice.serve.exporter;
