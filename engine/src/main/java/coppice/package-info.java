/** The front door, {@link coppice.Coppice}. Supported API. */
package coppice;
