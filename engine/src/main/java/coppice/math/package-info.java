/** Arithmetic and text that are the same in any order and on any JVM. Uses nothing. */
package coppice.math;
