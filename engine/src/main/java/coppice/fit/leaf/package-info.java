/**
 * What the rows at the leaves of a grown tree say, for losses that set their leaves anew. Internal.
 */
package coppice.fit.leaf;
