/**
 * Raw rows as callers hand them in. Files of rows are read in the Spark module, by {@code
 * coppice.local.file}. Supported API.
 */
package coppice.table;
