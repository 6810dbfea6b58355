/** Models as files and as text. Uses {@code model}, and no training code. */
package coppice.format;
