/** A trained model as immutable values. Supported API. Uses no training code. */
package coppice.model;
