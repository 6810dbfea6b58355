/**
 * Turns raw values into those that splits test, for training and scoring alike. Uses {@code model}
 * and {@code table}. Internal.
 */
package coppice.decode;
