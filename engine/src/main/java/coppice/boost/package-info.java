/** A whole fit or evaluation, from raw rows to the result. Uses every other training package. */
package coppice.boost;
