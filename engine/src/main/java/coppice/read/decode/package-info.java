/** Turns raw values into those that splits test, for training and scoring alike. Internal. */
package coppice.read.decode;
