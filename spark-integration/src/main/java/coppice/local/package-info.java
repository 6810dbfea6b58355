/**
 * The parent of all in this module that needs no Spark: text files, edits to tables, the report,
 * and what Python and R call. Internal.
 */
package coppice.local;
