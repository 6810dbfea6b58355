/** Tells the user of what trains without an error, but is probably not meant. Internal. */
package coppice.fit.warning;
