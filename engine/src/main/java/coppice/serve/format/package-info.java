/**
 * Models as files and as text. Files of rows are read in the Spark module, by {@code
 * coppice.local.file}. Internal.
 */
package coppice.serve.format;
