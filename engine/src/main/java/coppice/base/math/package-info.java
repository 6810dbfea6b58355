/**
 * Sums, hashes, sketches and functions that give the same bits in any order and on any JVM.
 * Internal.
 */
package coppice.base.math;
