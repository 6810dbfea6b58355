/**
 * The tables that commands read and write, and those of text. Nothing here needs Spark. Internal.
 */
package coppice.cli.table;
