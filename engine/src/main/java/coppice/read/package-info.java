/**
 * What reads a table: the meaning of a raw value, and which column fills which input. A user's rows
 * are in {@link coppice.table}. Internal.
 */
package coppice.read;
