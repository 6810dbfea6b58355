/** Pieces of the lines that users read: their names and values, advice, and the log. Internal. */
package coppice.base.message;
