/** What a single raw value means: a number, a time, true or false, a word, or missing. Internal. */
package coppice.read.value;
