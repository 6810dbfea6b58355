/** A trained model as immutable values. Supported API. */
package coppice.model;
